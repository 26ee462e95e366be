"""The online stages."""

from collections.abc import Sequence

from pyspark import keyword_only
from pyspark.ml.param import TypeConverters

from sparkrpca.ml._stage import getter, param, setter
from sparkrpca.ml._tracking import TrackingStage


class OnlineRobustPCA(TrackingStage):
    """Splits rows, such as metrics over time, into their expected values and their anomalies.

    It needs no fitting and no clean rows to start from. ``explainParams()`` describes every
    argument.
    """

    standardize = param(
        "standardize",
        TypeConverters.toBoolean,
        "whether each feature has its own running centre, scale and noise",
    )
    getStandardize = getter(standardize)
    setStandardize = setter(standardize)

    lowRankCol = param(
        "lowRankCol", TypeConverters.toString, "the output of expected values, missing ones too"
    )
    getLowRankCol = getter(lowRankCol)
    setLowRankCol = setter(lowRankCol)

    sparseCol = param(
        "sparseCol", TypeConverters.toString, "the output of anomalies less their expected values"
    )
    getSparseCol = getter(sparseCol)
    setSparseCol = setter(sparseCol)

    scoreCol = param(
        "scoreCol",
        TypeConverters.toString,
        "the output of a row's largest residual, in deviations of noise",
    )
    getScoreCol = getter(scoreCol)
    setScoreCol = setter(scoreCol)

    changeCol = param(
        "changeCol",
        TypeConverters.toString,
        "the output of whether the model restarted at this row",
    )
    getChangeCol = getter(changeCol)
    setChangeCol = setter(changeCol)

    rowScoreCol = param(
        "rowScoreCol",
        TypeConverters.toString,
        "the output of how unusual a row and those just before it are",
    )
    getRowScoreCol = getter(rowScoreCol)
    setRowScoreCol = setter(rowScoreCol)

    incidentCol = param(
        "incidentCol",
        TypeConverters.toString,
        "the output of a flagged row's incident, counted from 1 for each key; else 0",
    )
    getIncidentCol = getter(incidentCol)
    setIncidentCol = setter(incidentCol)

    cellScoresCol = param(
        "cellScoresCol",
        TypeConverters.toString,
        "the output of each value's residual, in deviations of noise",
    )
    getCellScoresCol = getter(cellScoresCol)
    setCellScoresCol = setter(cellScoresCol)

    @keyword_only
    def __init__(
        self,
        *,
        inputCol: str = "features",
        keyCol: str = "",
        sequenceCol: str = "time",
        standardize: bool = True,
        lowRankCol: str = "lowRank",
        sparseCol: str = "sparse",
        scoreCol: str = "score",
        changeCol: str = "change",
        rankCol: str = "rank",
        warmCol: str = "warm",
        changeLagCol: str = "changeLag",
        problemCol: str = "",
        method: str = "online-irls",
        maxRank: int = 0,
        seed: int = 0,
        methodOptions: Sequence[str] = (),
        detectChanges: bool = True,
        initialModelPath: str = "",
        handleInvalid: str = "auto",
        reorderRows: int = 50,
        reorderSeconds: float = 10.0,
        waitWhenQuiet: bool = False,
        idleSeconds: float = 0.0,
        rowScoreCol: str = "rowScore",
        incidentCol: str = "incident",
        cellScoresCol: str = "",
    ) -> None:
        super().__init__()
        self._create(OnlineRobustPCA.__init__)


class ForegroundSeparator(TrackingStage):
    """Turns frames into foreground masks, tracks and events, with a model for each camera.

    It uses only the past, so a batch and a stream of the same frames give the same masks. The
    default columns are those of the ``frames`` source. ``explainParams()`` describes the rest.
    """

    sensitivity = param("sensitivity", TypeConverters.toFloat, "higher finds fainter things")
    getSensitivity = getter(sensitivity)
    setSensitivity = setter(sensitivity)

    holdFrames = param(
        "holdFrames", TypeConverters.toInt, "how long a thing that stops stays foreground"
    )
    getHoldFrames = getter(holdFrames)
    setHoldFrames = setter(holdFrames)

    minObjectSize = param(
        "minObjectSize",
        TypeConverters.toInt,
        "the least area reported, in pixels; 0 leaves it to the evidence",
    )
    getMinObjectSize = getter(minObjectSize)
    setMinObjectSize = setter(minObjectSize)

    workingSize = param(
        "workingSize",
        TypeConverters.toInt,
        "the longest side that frames are reduced to; 0 chooses it",
    )
    getWorkingSize = getter(workingSize)
    setWorkingSize = setter(workingSize)

    region = param(
        "region",
        TypeConverters.toListInt,
        "where to look: x, y, width and height of each rectangle",
    )
    getRegion = getter(region)
    setRegion = setter(region)

    maskCol = param(
        "maskCol", TypeConverters.toString, "the output of masks: grey images of 0 and 255"
    )
    getMaskCol = getter(maskCol)
    setMaskCol = setter(maskCol)

    backgroundCol = param(
        "backgroundCol", TypeConverters.toString, "the output of backgrounds, as images"
    )
    getBackgroundCol = getter(backgroundCol)
    setBackgroundCol = setter(backgroundCol)

    blobsCol = param(
        "blobsCol", TypeConverters.toString, "the output of patches of foreground, largest first"
    )
    getBlobsCol = getter(blobsCol)
    setBlobsCol = setter(blobsCol)

    foregroundShareCol = param(
        "foregroundShareCol",
        TypeConverters.toString,
        "the output of the share of pixels that are foreground",
    )
    getForegroundShareCol = getter(foregroundShareCol)
    setForegroundShareCol = setter(foregroundShareCol)

    sceneChangeCol = param(
        "sceneChangeCol",
        TypeConverters.toString,
        "the output of whether the model restarted at this frame",
    )
    getSceneChangeCol = getter(sceneChangeCol)
    setSceneChangeCol = setter(sceneChangeCol)

    timeCol = param(
        "timeCol",
        TypeConverters.toString,
        "the input of seconds or timestamps by which things are tracked, if there is one",
    )
    getTimeCol = getter(timeCol)
    setTimeCol = setter(timeCol)

    tracksCol = param(
        "tracksCol", TypeConverters.toString, "the output of the moving things in the frame"
    )
    getTracksCol = getter(tracksCol)
    setTracksCol = setter(tracksCol)

    eventsCol = param(
        "eventsCol",
        TypeConverters.toString,
        "the output of the events that ended at the frame, or are under way",
    )
    getEventsCol = getter(eventsCol)
    setEventsCol = setter(eventsCol)

    @keyword_only
    def __init__(
        self,
        *,
        inputCol: str = "image",
        keyCol: str = "stream",
        sequenceCol: str = "frame",
        sensitivity: float = 1.0,
        holdFrames: int = 1800,
        minObjectSize: int = 0,
        workingSize: int = 0,
        region: Sequence[int] = (),
        maskCol: str = "mask",
        backgroundCol: str = "",
        blobsCol: str = "blobs",
        foregroundShareCol: str = "foregroundShare",
        sceneChangeCol: str = "sceneChange",
        rankCol: str = "rank",
        warmCol: str = "warm",
        changeLagCol: str = "changeLag",
        problemCol: str = "",
        method: str = "online-irls",
        maxRank: int = 0,
        seed: int = 0,
        methodOptions: Sequence[str] = (),
        detectChanges: bool = True,
        initialModelPath: str = "",
        handleInvalid: str = "auto",
        reorderRows: int = 50,
        reorderSeconds: float = 10.0,
        waitWhenQuiet: bool = False,
        idleSeconds: float = 0.0,
        timeCol: str = "time",
        tracksCol: str = "tracks",
        eventsCol: str = "",
    ) -> None:
        super().__init__()
        self._create(ForegroundSeparator.__init__)
