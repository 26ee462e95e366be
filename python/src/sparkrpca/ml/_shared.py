"""Params that several stages have, with the same meaning."""

from pyspark.ml.param import Params, TypeConverters

from sparkrpca.ml._stage import getter, param, setter


class HasSeed(Params):
    seed = param("seed", TypeConverters.toInt, "the seed of every random choice")
    getSeed = getter(seed)
    setSeed = setter(seed)


class HasMethodSettings(HasSeed):
    """What goes with a stage's ``method``."""

    maxRank = param(
        "maxRank", TypeConverters.toInt, "a bound on the rank; 0 leaves it to the method"
    )
    getMaxRank = getter(maxRank)
    setMaxRank = setter(maxRank)

    methodOptions = param(
        "methodOptions",
        TypeConverters.toListString,
        "the method's own parameters, each as name=value",
    )
    getMethodOptions = getter(methodOptions)
    setMethodOptions = setter(methodOptions)
