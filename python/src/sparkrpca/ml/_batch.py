"""Batch robust PCA."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from pyspark import keyword_only
from pyspark.ml.linalg import DenseMatrix, DenseVector
from pyspark.ml.param import Params, TypeConverters
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from pyspark.sql import DataFrame, SparkSession

from sparkrpca._session import through_connect
from sparkrpca.ml._stage import Stage, getter, key_text, param, setter


class RobustPCASummary(NamedTuple):
    """How the solver ended, and the lambda and mu that it used."""

    iterations: int
    converged: bool
    objective: float
    lambda_: float
    mu: float


class _RobustPCAParams(Params):
    """The Params of the estimator and its model. An output column named "" is left out."""

    inputCol = param(
        "inputCol",
        TypeConverters.toString,
        "the samples: Vectors or arrays, NaN or null if missing",
    )
    getInputCol = getter(inputCol)
    setInputCol = setter(inputCol)

    lowRankCol = param(
        "lowRankCol", TypeConverters.toString, "the output of expected values, missing ones too"
    )
    getLowRankCol = getter(lowRankCol)
    setLowRankCol = setter(lowRankCol)

    sparseCol = param(
        "sparseCol", TypeConverters.toString, "the output of outliers less their expected values"
    )
    getSparseCol = getter(sparseCol)
    setSparseCol = setter(sparseCol)

    coefficientsCol = param(
        "coefficientsCol", TypeConverters.toString, "the output of coordinates in the model's basis"
    )
    getCoefficientsCol = getter(coefficientsCol)
    setCoefficientsCol = setter(coefficientsCol)

    scoreCol = param(
        "scoreCol", TypeConverters.toString, "the output of a row's largest residual, in deviations"
    )
    getScoreCol = getter(scoreCol)
    setScoreCol = setter(scoreCol)

    inputCols = param(
        "inputCols", TypeConverters.toListString, "numeric columns to read in place of inputCol"
    )
    getInputCols = getter(inputCols)
    setInputCols = setter(inputCols)

    keyCol = param(
        "keyCol",
        TypeConverters.toString,
        'the keys, each with a model of its own; "" for one model over all rows',
    )
    getKeyCol = getter(keyCol)
    setKeyCol = setter(keyCol)

    cellScoresCol = param(
        "cellScoresCol",
        TypeConverters.toString,
        "the output of each value's residual, in deviations",
    )
    getCellScoresCol = getter(cellScoresCol)
    setCellScoresCol = setter(cellScoresCol)

    rowScoreCol = param(
        "rowScoreCol",
        TypeConverters.toString,
        "the output of how unusual a row is as a whole; it needs standardize",
    )
    getRowScoreCol = getter(rowScoreCol)
    setRowScoreCol = setter(rowScoreCol)

    problemCol = param(
        "problemCol", TypeConverters.toString, "with keyCol, the output of why a row has no answer"
    )
    getProblemCol = getter(problemCol)
    setProblemCol = setter(problemCol)

    scoreThreshold = param(
        "scoreThreshold",
        TypeConverters.toFloat,
        "the score above which a value is in the sparse part; 0 to choose it from the data",
    )
    getScoreThreshold = getter(scoreThreshold)
    setScoreThreshold = setter(scoreThreshold)

    solver = param(
        "solver",
        TypeConverters.toString,
        "the batch method; one of rairls, irls, pcp, wnnm, sl-half, sl-two-thirds",
    )
    getSolver = getter(solver)

    maxRank = param("maxRank", TypeConverters.toInt, "the bound on the rank; 0 for 200")
    getMaxRank = getter(maxRank)

    standardize = param(
        "standardize",
        TypeConverters.toBoolean,
        "whether each feature gets its own centre, noise level and tails",
    )
    getStandardize = getter(standardize)

    lowRankPenalty = param(
        "lowRankPenalty",
        TypeConverters.toFloat,
        "lambda of irls and rairls; 0 to choose it from the data",
    )
    getLowRankPenalty = getter(lowRankPenalty)

    sparsePenalty = param(
        "sparsePenalty",
        TypeConverters.toFloat,
        "mu of irls and rairls, and lambda of pcp; 0 to choose it from the data",
    )
    getSparsePenalty = getter(sparsePenalty)

    constraintPenalty = param(
        "constraintPenalty",
        TypeConverters.toFloat,
        "the first mu of pcp; 0 to choose it from the data",
    )
    getConstraintPenalty = getter(constraintPenalty)

    maxIter = param("maxIter", TypeConverters.toInt, "the bound on the iterations")
    getMaxIter = getter(maxIter)

    tol = param(
        "tol", TypeConverters.toFloat, "the relative tolerance; 0 to stop at the noise level"
    )
    getTol = getter(tol)

    seed = param("seed", TypeConverters.toInt, "the seed of every random choice")
    getSeed = getter(seed)


class RobustPCA(JavaEstimator["RobustPCAModel"], _RobustPCAParams, Stage):
    """Fits a low-rank model to rows that hold outliers and gaps, and finds its rank.

    For features in different units, such as a table of metrics, set ``standardize``. With
    ``keyCol`` each key gets a model of its own.
    ``explainParams()`` describes every argument.
    """

    setSolver = setter(_RobustPCAParams.solver)
    setMaxRank = setter(_RobustPCAParams.maxRank)
    setStandardize = setter(_RobustPCAParams.standardize)
    setLowRankPenalty = setter(_RobustPCAParams.lowRankPenalty)
    setSparsePenalty = setter(_RobustPCAParams.sparsePenalty)
    setConstraintPenalty = setter(_RobustPCAParams.constraintPenalty)
    setMaxIter = setter(_RobustPCAParams.maxIter)
    setTol = setter(_RobustPCAParams.tol)
    setSeed = setter(_RobustPCAParams.seed)

    @keyword_only
    def __init__(
        self,
        *,
        inputCol: str = "features",
        lowRankCol: str = "lowRank",
        sparseCol: str = "sparse",
        coefficientsCol: str = "coefficients",
        scoreCol: str = "score",
        solver: str = "rairls",
        maxRank: int = 0,
        standardize: bool = False,
        lowRankPenalty: float = 0.0,
        sparsePenalty: float = 0.0,
        constraintPenalty: float = 0.0,
        maxIter: int = 200,
        tol: float = 0.0,
        seed: int = 0,
        inputCols: Sequence[str] = (),
        keyCol: str = "",
        cellScoresCol: str = "",
        rowScoreCol: str = "",
        problemCol: str = "problem",
        scoreThreshold: float = 0.0,
    ) -> None:
        super().__init__()
        self._create(RobustPCA.__init__)

    def _create_model(self, java_model: Any) -> "RobustPCAModel":
        return RobustPCAModel(java_model)

    def _fit(self, dataset: DataFrame) -> "RobustPCAModel":
        model = super()._fit(dataset)
        for warning in model._attribute("warnings"):
            warnings.warn(warning, stacklevel=3)
        return model


class RemoteModels(JavaEstimator["RobustPCAModel"], Stage):
    """Makes a model on a Spark Connect server from one row; see the Java class."""

    def __init__(self) -> None:
        super().__init__(self._java_name())

    def _create_model(self, java_model: Any) -> "RobustPCAModel":
        return RobustPCAModel(java_model)


class RobustPCAModel(JavaModel, _RobustPCAParams, Stage):
    """Splits any rows, batch or streaming, into low-rank and sparse parts, and scores them."""

    def __init__(self, java_model: Any = None) -> None:
        super().__init__(java_model)
        if through_connect():
            self._take_defaults(RobustPCA.__init__)

    def keys(self) -> DataFrame:
        """Of a fit with ``keyCol``: each ``key`` as text, its ``rows`` and its ``rank``."""
        return self._ask("keys") if through_connect() else cast(DataFrame, self._call_java("keys"))

    def forKey(self, key: str | int | None) -> "RobustPCAModel":
        """Of a fit with ``keyCol``: the model of one key, given as text or a whole number."""
        key = key_text(key)
        if through_connect():
            return self._copyValues(RemoteModels().fit(self._ask("forKey", key))).setKeyCol("")
        self._transfer_params_to_java()
        one = RobustPCAModel(cast(Any, self._java_obj).forKey(key))
        one._transfer_params_from_java()
        return one

    @property
    def numFeatures(self) -> int:
        """The length of a row."""
        return cast(int, self._attribute("numFeatures"))

    @property
    def rank(self) -> int:
        """The number of components, which is 0 if nothing stands out of the noise."""
        return cast(int, self._attribute("rank"))

    @property
    def basis(self) -> DenseMatrix:
        """Orthonormal columns of ``numFeatures`` rows, strongest first."""
        return cast(DenseMatrix, self._attribute("basis"))

    @property
    def singularValues(self) -> DenseVector:
        """Of the low-rank part of the fitted rows, less the centre and over the scale."""
        return cast(DenseVector, self._attribute("singularValues"))

    @property
    def centre(self) -> DenseVector:
        """For each feature, its typical value; 0 unless standardised."""
        return cast(DenseVector, self._attribute("centre"))

    @property
    def scale(self) -> DenseVector:
        """For each feature, the deviation of its noise; 1 unless standardised."""
        return cast(DenseVector, self._attribute("scale"))

    @property
    def noise(self) -> float:
        """The deviation of the noise on one value, over the scale."""
        return cast(float, self._attribute("noise"))

    @property
    def threshold(self) -> float:
        """Values that score above this are the sparse part."""
        if not through_connect():
            self._transfer_params_to_java()
        return cast(float, self._attribute("threshold"))

    @property
    def absentFeatures(self) -> list[int]:
        """The features that had no value in any fitted row."""
        return list(self._attribute("absentFeatures"))

    @property
    def summary(self) -> RobustPCASummary:
        """How the solver ended."""
        if through_connect():
            return RobustPCASummary(*self._attribute("summary"))
        ended = cast(Any, self._java_obj).summary()
        fields = ("iterations", "converged", "objective", "lambda", "mu")
        return RobustPCASummary(*(getattr(ended, field)() for field in fields))

    def _attribute(self, name: str) -> Any:
        return self._ask(name).collect()[0][0] if through_connect() else self._call_java(name)

    def _ask(self, name: str, argument: str | None = None) -> DataFrame:
        """Connect lets nothing of a model be called but transform; see Java's RemoteAttributes."""
        request = SparkSession.active().createDataFrame([(argument,)], f"`sparkrpca:{name}` string")
        return self.transform(request)
