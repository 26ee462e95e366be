"""Robust PCA for PySpark. The stages are in :mod:`sparkrpca.ml`; the mathematics is in the JVM."""

from sparkrpca import _versions  # noqa: F401

# isort: split
from sparkrpca import _errors
from sparkrpca._arrays import Decomposition, decompose
from sparkrpca._datasets import render_street
from sparkrpca._errors import InputError
from sparkrpca._images import show, to_numpy
from sparkrpca._metrics import anomalies, incidents
from sparkrpca._session import jar_path, session
from sparkrpca._video import SeparatedVideo, separate, write_frames

_errors.hook_classic()

__all__ = [
    "Decomposition",
    "InputError",
    "SeparatedVideo",
    "anomalies",
    "decompose",
    "incidents",
    "jar_path",
    "render_street",
    "separate",
    "session",
    "show",
    "to_numpy",
    "write_frames",
]
