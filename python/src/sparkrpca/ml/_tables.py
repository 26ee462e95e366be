"""Stages that judge a table of metrics as the decompose command does."""

from collections.abc import Sequence

from pyspark import keyword_only
from pyspark.ml.param import TypeConverters
from pyspark.ml.wrapper import JavaTransformer

from sparkrpca.ml._shared import HasMethodSettings
from sparkrpca.ml._stage import Stage, getter, param, setter


class _TableStage(JavaTransformer, HasMethodSettings, Stage):
    inputCols = param(
        "inputCols",
        TypeConverters.toListString,
        "the metrics; by default the numeric columns that label no rows",
    )
    getInputCols = getter(inputCols)
    setInputCols = setter(inputCols)

    timeCol = param(
        "timeCol",
        TypeConverters.toString,
        "the time of each row, or none; by default it is recognised",
    )
    getTimeCol = getter(timeCol)
    setTimeCol = setter(timeCol)

    keyCols = param(
        "keyCols",
        TypeConverters.toListString,
        "the keys whose rows are judged apart, or none; by default they are recognised",
    )
    getKeyCols = getter(keyCols)
    setKeyCols = setter(keyCols)

    trainCol = param(
        "trainCol",
        TypeConverters.toString,
        "a column that is true in the normal rows to judge the others against",
    )
    getTrainCol = getter(trainCol)
    setTrainCol = setter(trainCol)

    period = param(
        "period",
        TypeConverters.toInt,
        "the rows in a season, to judge each metric on its own; -1 to find it",
    )
    getPeriod = getter(period)
    setPeriod = setter(period)

    method = param(
        "method",
        TypeConverters.toString,
        "a batch solver or an online method; by default rairls, and online-irls on a stream",
    )
    getMethod = getter(method)
    setMethod = setter(method)


class AnomalyFinder(_TableStage):
    """Gives a row for each value that is off. :func:`sparkrpca.anomalies` calls it."""

    @keyword_only
    def __init__(
        self,
        *,
        inputCols: Sequence[str] = (),
        timeCol: str = "",
        keyCols: Sequence[str] = (),
        trainCol: str = "",
        period: int = 0,
        method: str = "",
        methodOptions: Sequence[str] = (),
        maxRank: int = 0,
        seed: int = 0,
    ) -> None:
        super().__init__()
        self._create(AnomalyFinder.__init__)


class IncidentFinder(_TableStage):
    """Gives a row for each incident. :func:`sparkrpca.incidents` calls it."""

    chartCol = param(
        "chartCol",
        TypeConverters.toString,
        "the output of a key's charts, at its strongest incident",
    )
    getChartCol = getter(chartCol)
    setChartCol = setter(chartCol)

    @keyword_only
    def __init__(
        self,
        *,
        inputCols: Sequence[str] = (),
        timeCol: str = "",
        keyCols: Sequence[str] = (),
        trainCol: str = "",
        period: int = 0,
        method: str = "",
        methodOptions: Sequence[str] = (),
        maxRank: int = 0,
        seed: int = 0,
        chartCol: str = "",
    ) -> None:
        super().__init__()
        self._create(IncidentFinder.__init__)
