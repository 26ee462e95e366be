"""What the online stages share."""

from pyspark.ml.param import TypeConverters
from pyspark.ml.wrapper import JavaTransformer
from pyspark.sql import SparkSession

from sparkrpca._session import through_connect
from sparkrpca.ml._batch import RemoteModels, RobustPCAModel
from sparkrpca.ml._shared import HasMethodSettings
from sparkrpca.ml._stage import Stage, getter, key_text, param, setter


class TrackingStage(JavaTransformer, HasMethodSettings, Stage):
    """Runs an online model for each key over the key's rows in order, batch or streaming.

    An output column named "" is left out.
    """

    inputCol = param("inputCol", TypeConverters.toString, "what is split")
    getInputCol = getter(inputCol)
    setInputCol = setter(inputCol)

    keyCol = param(
        "keyCol",
        TypeConverters.toString,
        'the keys, each with a model of its own; "" for one model over all rows',
    )
    getKeyCol = getter(keyCol)
    setKeyCol = setter(keyCol)

    sequenceCol = param(
        "sequenceCol",
        TypeConverters.toString,
        "the numbers, timestamps or dates that order a key's rows",
    )
    getSequenceCol = getter(sequenceCol)
    setSequenceCol = setter(sequenceCol)

    rankCol = param("rankCol", TypeConverters.toString, "the output of the model's rank")
    getRankCol = getter(rankCol)
    setRankCol = setter(rankCol)

    warmCol = param(
        "warmCol",
        TypeConverters.toString,
        "the output of whether the model has seen enough rows to be trusted",
    )
    getWarmCol = getter(warmCol)
    setWarmCol = setter(warmCol)

    changeLagCol = param(
        "changeLagCol",
        TypeConverters.toString,
        "the output of how many rows before a restart its change began",
    )
    getChangeLagCol = getter(changeLagCol)
    setChangeLagCol = setter(changeLagCol)

    problemCol = param(
        "problemCol", TypeConverters.toString, "the output of why a row that was kept has no answer"
    )
    getProblemCol = getter(problemCol)
    setProblemCol = setter(problemCol)

    method = param(
        "method",
        TypeConverters.toString,
        "the online method; one of online-irls, omwrpca, stoc, mwrpca, interval-pursuit, "
        "corpca, norst, grasta, omogmf",
    )
    getMethod = getter(method)
    setMethod = setter(method)

    detectChanges = param(
        "detectChanges", TypeConverters.toBoolean, "whether the model restarts at an abrupt change"
    )
    getDetectChanges = getter(detectChanges)
    setDetectChanges = setter(detectChanges)

    initialModelPath = param(
        "initialModelPath",
        TypeConverters.toString,
        "a saved RobustPCAModel from which each new key starts",
    )
    getInitialModelPath = getter(initialModelPath)
    setInitialModelPath = setter(initialModelPath)

    handleInvalid = param(
        "handleInvalid",
        TypeConverters.toString,
        "what becomes of duplicate, late and unusable rows; one of auto, error, skip, keep",
    )
    getHandleInvalid = getter(handleInvalid)
    setHandleInvalid = setter(handleInvalid)

    reorderRows = param(
        "reorderRows", TypeConverters.toInt, "on a stream, the most rows of a key held behind a gap"
    )
    getReorderRows = getter(reorderRows)
    setReorderRows = setter(reorderRows)

    reorderSeconds = param(
        "reorderSeconds", TypeConverters.toFloat, "on a stream, the longest that rows are held"
    )
    getReorderSeconds = getter(reorderSeconds)
    setReorderSeconds = setter(reorderSeconds)

    waitWhenQuiet = param(
        "waitWhenQuiet",
        TypeConverters.toBoolean,
        "whether rows stay held while their key sends nothing; the query then never idles",
    )
    getWaitWhenQuiet = getter(waitWhenQuiet)
    setWaitWhenQuiet = setter(waitWhenQuiet)

    idleSeconds = param(
        "idleSeconds",
        TypeConverters.toFloat,
        "on a stream, the silence after which a key's model is dropped; 0 for never",
    )
    getIdleSeconds = getter(idleSeconds)
    setIdleSeconds = setter(idleSeconds)

    @classmethod
    def readModel(
        cls, spark: SparkSession, checkpoint: str, key: str | int | None = None
    ) -> RobustPCAModel:
        """The model that a key had after the last finished micro-batch of a query with this stage.

        :param key: Text or a whole number; leave it out if the stage has no key column.
        """
        key = key_text(key)
        if through_connect():
            request = [(cls._own().__name__, checkpoint, key)]
            schema = "stage string, checkpoint string, key string"
            return RemoteModels().fit(spark.createDataFrame(request, schema))
        model = RobustPCAModel(cls._java_class().readModel(spark._jsparkSession, checkpoint, key))
        model._transfer_params_from_java()
        return model
