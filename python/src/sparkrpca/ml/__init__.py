"""The Spark ML stages. Each has the name and the Params of its Java class."""

from sparkrpca.ml._batch import RobustPCA, RobustPCAModel, RobustPCASummary
from sparkrpca.ml._features import CompressiveSampler, FrameVectorizer
from sparkrpca.ml._online import ForegroundSeparator, OnlineRobustPCA
from sparkrpca.ml._tables import AnomalyFinder, IncidentFinder

__all__ = [
    "AnomalyFinder",
    "CompressiveSampler",
    "ForegroundSeparator",
    "FrameVectorizer",
    "IncidentFinder",
    "OnlineRobustPCA",
    "RobustPCA",
    "RobustPCAModel",
    "RobustPCASummary",
]
