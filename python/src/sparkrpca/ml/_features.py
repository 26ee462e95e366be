"""Stages that make Vectors."""

from pyspark import keyword_only
from pyspark.ml.param import TypeConverters
from pyspark.ml.wrapper import JavaTransformer

from sparkrpca.ml._shared import HasSeed
from sparkrpca.ml._stage import Stage, getter, param, setter


class FrameVectorizer(JavaTransformer, Stage):
    """Turns images into Vectors, row after row, with values from 0 to 255 at any bit depth.

    Mode ``grey`` gives luma, and ``colour`` luma, Cb and Cr one after another. Mode ``separator``
    gives what a :class:`ForegroundSeparator` sees, so that one can start from a model of these.
    """

    inputCol = param("inputCol", TypeConverters.toString, "the images")
    getInputCol = getter(inputCol)
    setInputCol = setter(inputCol)

    outputCol = param("outputCol", TypeConverters.toString, "the output of Vectors")
    getOutputCol = getter(outputCol)
    setOutputCol = setter(outputCol)

    mode = param(
        "mode", TypeConverters.toString, "which values to give; one of grey, colour, separator"
    )
    getMode = getter(mode)
    setMode = setter(mode)

    width = param(
        "width", TypeConverters.toInt, "the width to resize to; 0 to follow the height or keep it"
    )
    getWidth = getter(width)
    setWidth = setter(width)

    height = param(
        "height", TypeConverters.toInt, "the height to resize to; 0 to follow the width or keep it"
    )
    getHeight = getter(height)
    setHeight = setter(height)

    workingSize = param(
        "workingSize", TypeConverters.toInt, "in separator mode, the separator's workingSize"
    )
    getWorkingSize = getter(workingSize)
    setWorkingSize = setter(workingSize)

    @keyword_only
    def __init__(
        self,
        *,
        inputCol: str = "image",
        outputCol: str = "features",
        mode: str = "grey",
        width: int = 0,
        height: int = 0,
        workingSize: int = 0,
    ) -> None:
        super().__init__()
        self._create(FrameVectorizer.__init__)


class CompressiveSampler(JavaTransformer, HasSeed, Stage):
    """Replaces each Vector by fewer, seeded random measurements of it.

    :class:`OnlineRobustPCA` with the method ``corpca`` separates the rows from these alone.
    """

    inputCol = param(
        "inputCol", TypeConverters.toString, "the samples, as Vectors or arrays of numbers"
    )
    getInputCol = getter(inputCol)
    setInputCol = setter(inputCol)

    outputCol = param("outputCol", TypeConverters.toString, "the output of measurements")
    getOutputCol = getter(outputCol)
    setOutputCol = setter(outputCol)

    rate = param(
        "rate", TypeConverters.toFloat, "measurements for each entry, above 0 and at most 1"
    )
    getRate = getter(rate)
    setRate = setter(rate)

    operator = param(
        "operator",
        TypeConverters.toString,
        "how samples are measured; one of hadamard, gaussian, pixels",
    )
    getOperator = getter(operator)
    setOperator = setter(operator)

    @keyword_only
    def __init__(
        self,
        *,
        inputCol: str = "features",
        outputCol: str = "measurements",
        rate: float = 0.5,
        operator: str = "hadamard",
        seed: int = 0,
    ) -> None:
        super().__init__()
        self._create(CompressiveSampler.__init__)
