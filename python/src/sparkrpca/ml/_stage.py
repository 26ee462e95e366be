"""What the wrappers share: Params with their getters and setters, and the link to Java."""

import inspect
import numbers
from collections.abc import Callable
from typing import Any, TypeVar, cast

from pyspark.ml.param import Param, Params
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaParams

from sparkrpca._session import java_class, through_connect

T = TypeVar("T")
S = TypeVar("S", bound="Stage")
P = TypeVar("P", bound=Params)


def param(name: str, converter: Callable[[Any], T], doc: str) -> Param[T]:
    return Param(Params._dummy(), name, doc, converter)


def getter(of: Param[T]) -> Callable[[Params], T]:
    def get(self: Params) -> T:
        return cast(T, self.getOrDefault(of.name))

    get.__doc__ = f"Gets {of.name}: {of.doc}."
    return get


def setter(of: Param[T]) -> Callable[[P, T], P]:
    def set_(self: P, value: T) -> P:
        return self._set(**{of.name: value})

    set_.__doc__ = f"Sets {of.name}: {of.doc}."
    return set_


def key_text(key: str | int | None) -> str | None:
    """A key as Spark casts it to text. Other types than these are cast otherwise than by str."""
    if isinstance(key, bool) or not isinstance(key, str | numbers.Integral | None):
        raise TypeError(f"the key {key!r} is not a whole number; give it as Spark casts it to text")
    return None if key is None else str(key)


class Stage(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    """A stage whose work is done by the Java class of the same name."""

    _input_kwargs: dict[str, Any]

    def setParams(self: S, **params: Any) -> S:
        """Sets Params by keyword, as the constructor does. None counts as not given."""
        return self._set(**{name: value for name, value in params.items() if value is not None})

    @classmethod
    def read(cls: type[S]) -> JavaMLReader[S]:
        """A reader of saved stages of this class."""
        if not through_connect():
            return _Reader(cls)
        # PySpark takes the Java class's name from the module's, so give it the public module.
        named: Any = type(cls._own().__name__, (cls._own(),), {"__module__": "sparkrpca.ml"})
        return cast(JavaMLReader[S], super(Stage, named).read())

    @classmethod
    def _own(cls) -> type:
        """This class, or the one of this package that a user's class extends."""
        return next(base for base in cls.__mro__ if base.__module__.startswith("sparkrpca."))

    @classmethod
    def _java_name(cls) -> str:
        return f"sparkrpca.ml.{cls._own().__name__}"

    @classmethod
    def _java_class(cls) -> Any:
        return java_class(cls._java_name())

    def _create(self, constructor: Callable[..., None]) -> None:
        """Makes the Java stage, with the constructor's defaults and the arguments it was given."""
        self._java_obj = self._java_name() if through_connect() else self._java_class()(self.uid)
        self._take_defaults(constructor)
        self.setParams(**self._input_kwargs)

    def _take_defaults(self, constructor: Callable[..., None]) -> None:
        for name, argument in inspect.signature(constructor).parameters.items():
            if name != "self":
                self._setDefault(**{name: self.getParam(name).typeConverter(argument.default)})

    def _set(self: S, **params: Any) -> S:
        super()._set(**params)
        if through_connect():
            # Connect cannot send an empty list, but the server knows the default.
            for of, default in self._defaultParamMap.items():
                if default == [] == self._paramMap.get(of):
                    del self._paramMap[of]
        return self


class _Reader(JavaMLReader[S]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return clazz._java_class()
