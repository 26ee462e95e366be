"""The anomalies and incidents of a DataFrame of metrics."""

import functools
import importlib
import warnings
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from pyspark.sql import DataFrame, Row, functions

from sparkrpca import _drawing

Names = str | Sequence[str] | None
Period = int | Literal["auto"] | None

# Columns of this module's own, named so as to meet no user's.
_TRAIN, _CHART = "sparkrpca_train", "sparkrpca_chart"
_LISTED, _CHARTED = 10, 4


def anomalies(
    df: DataFrame,
    metrics: Names = None,
    time: str | None = None,
    by: Names = None,
    *,
    train: DataFrame | None = None,
    period: Period = None,
    method: str | None = None,
) -> DataFrame:
    """A row for each value that is off: the keys, the time, metric, value, expected and score.

    A batch is judged now, as the ``decompose`` command judges a file, and whatever is left at None
    is recognised. A stream is judged row by row; if it has text columns, ``by`` must be given.

    :param metrics: The numeric columns to judge.
    :param time: The column of times.
    :param by: The keys, such as a host, whose rows are judged apart; ``[]`` for none.
    :param train: Normal rows with the same columns, to judge these against.
    :param period: The rows in a season, or ``"auto"``, to judge each metric on its own.
    :param method: A batch solver or an online method.
    """
    found = _judge(_stages().AnomalyFinder(), df, metrics, time, by, train, period, method)
    if not found.isStreaming:
        strongest = found.orderBy(functions.desc("score"))
        vars(found)["_repr_html_"] = lambda: _listing(strongest, _notes(found)[1:])
    return found


def incidents(
    df: DataFrame,
    metrics: Names = None,
    time: str | None = None,
    by: Names = None,
    *,
    train: DataFrame | None = None,
    period: Period = None,
    method: str | None = None,
) -> DataFrame:
    """A row for each run of unusual rows, the strongest first, with the columns to blame.

    It takes what :func:`anomalies` takes, but no stream. In a notebook, or by :func:`show`, the
    result draws those columns with their bands.
    """
    stage = _stages().IncidentFinder(chartCol=_CHART)
    charted = _judge(stage, df, metrics, time, by, train, period, method)
    found = charted.drop(_CHART)

    @functools.cache
    def charts() -> list[Row]:
        cells = charted.select(_CHART).dropna().take(_CHARTED)
        every = [chart for cell in cells for chart in cell[0]]
        return sorted(every, key=lambda chart: chart.incidents[0][0])[:_CHARTED]

    def draw(figure: Any) -> None:
        if not charts():
            raise ValueError("there are no incidents to show")
        _draw_charts(figure, charts())

    vars(found)["_draw"] = draw
    vars(found)["_repr_html_"] = lambda: (
        _listing(found, _notes(found)) + (_drawing.picture(draw) if charts() else "")
    )
    return found


def _stages() -> Any:
    """Imported late: pyspark.ml is slow to load, and the rpca command has no use for it."""
    return importlib.import_module("sparkrpca.ml")


def _judge(
    stage: Any,
    df: DataFrame,
    metrics: Names,
    time: str | None,
    by: Names,
    train: DataFrame | None,
    period: Period,
    method: str | None,
) -> DataFrame:
    if not hasattr(df, "sparkSession"):
        raise TypeError("give a Spark DataFrame; spark.createDataFrame makes one from pandas")
    stage.setParams(
        inputCols=_names(metrics),
        timeCol=time,
        keyCols=None if by is None else _names(by) or ["none"],
        period=-1 if period == "auto" else period,
        method=method,
    )
    if train is not None:
        normal = train.withColumn(_TRAIN, functions.lit(True))
        df = df.withColumn(_TRAIN, functions.lit(False)).unionByName(normal)
        stage.setTrainCol(_TRAIN)
    found: DataFrame = stage.transform(df)
    if not found.schema["score"].metadata.get("judgedAll", True):
        warnings.warn(" ".join(_notes(found)), stacklevel=3)
    return found


def _names(given: Names) -> list[str] | None:
    return None if given is None else [given] if isinstance(given, str) else list(given)


def _notes(found: DataFrame) -> list[str]:
    """The verdict, and then what was assumed, in the words of this module."""
    notes = found.schema["score"].metadata["notes"]
    return [note.replace("timeCol", "time=").replace("keyCols", "by=") for note in notes]


def _listing(rows: DataFrame, notes: list[str]) -> str:
    taken = rows.take(_LISTED + 1)
    if len(taken) > _LISTED:
        notes = [*notes, f"The {_LISTED} strongest are shown."]
    return _drawing.table(rows.columns, taken[:_LISTED]) + _drawing.text(" ".join(notes))


def _draw_charts(figure: Any, charts: list[Row]) -> None:
    dates: Any = importlib.import_module("matplotlib.dates")

    figure.set_size_inches(9, 0.4 + 1.7 * len(charts))
    for axis, chart in zip(figure.subplots(len(charts), squeeze=False)[:, 0], charts, strict=True):
        dated = chart.axis in ("date", "clock")
        # Matplotlib counts days from 1970, and the positions count seconds.
        unit = 86400 if dated else 1
        at, value, _, lower, upper, off = np.array(chart.points, dtype=float).T
        axis.fill_between(at / unit, lower, upper, color="C0", alpha=0.25, linewidth=0)
        axis.plot(at / unit, value, linewidth=0.8)
        axis.plot(at[off > 0] / unit, value[off > 0], ".", color="C3")
        for _, first, last in chart.incidents:
            axis.axvspan(first / unit, last / unit, color="C1", alpha=0.35, linewidth=2)
        if dated:
            ticks = dates.AutoDateLocator()
            axis.xaxis.set_major_locator(ticks)
            labels = dates.ConciseDateFormatter(ticks, show_offset=chart.axis == "date")
            axis.xaxis.set_major_formatter(labels)
        title = f"{chart.key}: {chart.metric}" if chart.key else chart.metric
        axis.set_title(title, fontsize=10, loc="left", parse_math=False)
