"""Robust PCA of an array or a pandas DataFrame, moved to the JVM and back in bulk."""

import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import numpy.typing as npt
from pyspark.sql import SparkSession, functions
from pyspark.sql.types import BinaryType

from sparkrpca import _drawing
from sparkrpca._session import current, java_class, through_connect

T = TypeVar("T")
Values = npt.NDArray[np.float64]

_JAVA_CLASS = "sparkrpca.sql.PackedDecomposition"
_FUNCTION = "sparkrpca_decompose"
# Both parts come back in one Java array, or in one of Connect's messages of 128 MiB.
_MOST_VALUES = 130_000_000
_MOST_VALUES_THROUGH_CONNECT = 8_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Decomposition(Generic[T]):
    """Data as a low-rank part, a sparse part and noise. The parts have the input's type."""

    low_rank: T
    """The expected values, the missing ones too."""
    sparse: T
    """The outliers less their expected values, and 0 elsewhere."""
    rank: int
    converged: bool

    def __repr__(self) -> str:
        sparse = np.asarray(self.sparse)
        return (
            f"Decomposition of {' x '.join(map(str, sparse.shape))}: "
            f"rank {self.rank}, {np.count_nonzero(sparse)} outliers"
        )

    def _repr_html_(self) -> str:
        return _drawing.text(repr(self)) + _drawing.picture(self._draw)

    def _draw(self, figure: Any) -> None:
        figure.set_size_inches(8, 2.8)
        parts = {"low rank": self.low_rank, "sparse": self.sparse}
        for axis, (title, part) in zip(figure.subplots(1, 2), parts.items(), strict=True):
            values = np.asarray(part).reshape(len(np.asarray(part)), -1)
            reach = float(np.nanmax(np.abs(values), initial=0)) or 1
            shown = axis.imshow(values, aspect="auto", cmap="RdBu_r", vmin=-reach, vmax=reach)
            axis.set_title(title, fontsize=10)
            figure.colorbar(shown)


def decompose(
    data: Any,
    *,
    method: str = "rairls",
    max_rank: int = 0,
    standardize: bool = False,
    seed: int = 0,
    options: dict[str, float] | None = None,
) -> Decomposition[Any]:
    """Splits data that fits in memory into a low-rank and a sparse part, and finds the rank.

    :param data: A pandas DataFrame of numbers, or an array. Each row is a sample, and further axes,
        as of a stack of pictures, are its features. NaN is a missing value.
    :param method: A batch solver, such as ``rairls`` or ``pcp``.
    :param max_rank: A bound on the rank; 0 for 200.
    :param standardize: Whether each column gets its own centre and noise level, as metrics in
        different units need.
    :param options: The solver's own ``lambda``, ``mu``, ``maxIter`` or ``tol``.
    """
    values = _values(data)
    settings = {**(options or {}), "method": method, "maxRank": int(max_rank), "seed": int(seed)}
    lines = "\n".join(f"{name}={value}" for name, value in settings.items())
    spark = current()
    most = _MOST_VALUES_THROUGH_CONNECT if through_connect() else _MOST_VALUES
    if values.size > most:
        raise ValueError(
            f"decompose takes at most {most:,} values here, not {values.size:,}; "
            "fit RobustPCA to a Spark DataFrame instead"
        )
    arguments = (values.size // len(values), bool(standardize), lines)
    answer = (
        _by_query(spark, values, arguments) if through_connect() else _by_files(values, arguments)
    )
    rank, converged, mixed = answer[:3]
    if mixed:
        warnings.warn("the columns seem to be in mixed units; pass standardize=True", stacklevel=2)
    if not converged:
        warnings.warn("the solver stopped before it converged; raise maxIter", stacklevel=2)
    low_rank, sparse = (_like(data, part) for part in answer[3:].reshape(2, *values.shape))
    return Decomposition(low_rank, sparse, int(rank), bool(converged))


def _is_pandas(data: Any) -> bool:
    return hasattr(data, "columns") and hasattr(data, "iloc")


def _values(data: Any) -> Values:
    if hasattr(data, "sparkSession"):
        raise TypeError("for a Spark DataFrame use sparkrpca.anomalies, or the stage RobustPCA")
    if _is_pandas(data):
        others = [name for name, kind in data.dtypes.items() if kind.kind not in "biuf"]
        if others:
            raise TypeError(f"the columns {others} are not numeric; drop them, or use set_index")
        data = data.to_numpy(dtype=float, na_value=np.nan)
    if np.iscomplexobj(data):
        raise TypeError("the values are complex; give real numbers")
    values: Values = np.ma.filled(np.ma.asarray(data, dtype="<f8"), np.nan)
    if values.ndim < 2 or values.size == 0:
        raise ValueError(f"the data has the shape {values.shape}; give rows of one or more values")
    return np.ascontiguousarray(values)


def _like(data: Any, part: Values) -> Any:
    if _is_pandas(data):
        return type(data)(part, index=data.index, columns=data.columns)
    return part.astype(np.float32) if getattr(data, "dtype", None) == np.float32 else part


def _by_files(values: Values, arguments: tuple[int, bool, str]) -> Values:
    """Py4J would send the bytes as text."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        given, answer = Path(folder, "given"), Path(folder, "answer")
        values.tofile(given)
        java_class(_JAVA_CLASS).between(str(given), str(answer), *arguments)
        return np.fromfile(answer, "<f8")


def _by_query(spark: SparkSession, values: Values, arguments: tuple[int, bool, str]) -> Values:
    spark.udf.registerJavaFunction(_FUNCTION, _JAVA_CLASS, BinaryType())
    given = spark.createDataFrame([(values.tobytes(),)], "given binary")
    call = functions.call_udf(_FUNCTION, "given", *map(functions.lit, arguments))
    return np.frombuffer(given.select(call).collect()[0][0], "<f8").copy()
