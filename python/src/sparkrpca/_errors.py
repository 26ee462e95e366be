"""Brings the jar's refusals out of the stack traces that PySpark wraps them in.

Most are raised by a DataFrame's action, long after any call into this package has returned. So the
function by which PySpark converts the JVM's exceptions is wrapped. All others pass unchanged.
"""

import functools
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions import captured

# What the jar throws, besides its own InputException, with a message that is fit to show.
REFUSALS = (
    "java.io.UncheckedIOException",
    "java.lang.IllegalArgumentException",
    "java.lang.UnsupportedOperationException",
)
MOST_CAUSES = 20
# Spark prints both schemas of an online stage's state when they differ, as only the input's can.
OUR_STATE = "StructField(state,BinaryType,true),StructField(held,"
OTHER_COLUMNS = (
    "the checkpoint was made when the stage's input had other columns; "
    "select those before the stage, or start a new checkpoint"
)


class InputError(Exception):
    """Data, a file or a setting that cannot be used. The message is one sentence on why.

    Each is also an instance of what PySpark would have raised, such as ``Py4JJavaError``.
    """

    __module__ = "sparkrpca"

    def __str__(self) -> str:
        return str(self.args[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, (str(self),)


class _Cause(NamedTuple):
    kind: str
    message: str | None
    thrown_by: str


def hook_classic() -> None:
    def plain(converted: Exception, thrown: Any) -> Exception:
        sentence = _sentence(_java_causes(thrown))
        if sentence is None:
            return converted
        unknown = isinstance(converted, captured.UnknownException)
        return _also(Py4JJavaError(sentence, thrown) if unknown else converted, sentence)

    _wrap(captured, plain)


def hook_connect() -> None:
    """Apart from the other, since PySpark's Connect client needs more packages."""
    from pyspark.sql.connect.client import core

    def plain(converted: Exception, _: Any, __: str, details: Any, *___: Any) -> Exception:
        sentence = _sentence(
            _Cause(
                error.error_type_hierarchy[0],
                error.message,
                error.stack_trace[0].declaring_class if error.stack_trace else "",
            )
            for error in (details.errors if details else ())
        )
        return converted if sentence is None else _also(converted, sentence)

    _wrap(core, plain)


def _wrap(module: ModuleType, plain: Any) -> None:
    convert = module.convert_exception
    if getattr(convert, "knows_sparkrpca", False):
        return

    def convert_plainly(*arguments: Any, **named: Any) -> Any:
        return plain(convert(*arguments, **named), *arguments)

    vars(convert_plainly)["knows_sparkrpca"] = True
    vars(module)["convert_exception"] = convert_plainly


def _java_causes(thrown: Any) -> Iterator[_Cause]:
    for _ in range(MOST_CAUSES):
        if thrown is None:
            return
        kind = thrown.getClass().getName()
        frames = thrown.getStackTrace() if kind in REFUSALS else []
        yield _Cause(kind, thrown.getMessage(), frames[0].getClassName() if len(frames) else "")
        thrown = thrown.getCause()


def _sentence(causes: Iterable[_Cause]) -> str | None:
    for kind, message, thrown_by in causes:
        if kind == "sparkrpca.InputException" or (
            kind in REFUSALS and thrown_by.startswith("sparkrpca.")
        ):
            return message
        if (message or "").count(OUR_STATE) > 1:
            return OTHER_COLUMNS
    return None


def _also(original: Exception, sentence: str) -> Exception:
    """An InputError that has the type and the fields of the original too."""
    kind: Any = type(original)
    error = Exception.__new__(_both(kind))
    vars(error).update(vars(original))
    error.args = (sentence,)
    return error


@functools.cache
def _both(original: type) -> type[Exception]:
    return type("InputError", (InputError, original), {"__module__": "sparkrpca"})
