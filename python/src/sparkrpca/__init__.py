"""Robust PCA for PySpark. The stages are in :mod:`sparkrpca.ml`; the mathematics is in the JVM."""

from sparkrpca import _versions  # noqa: F401

# isort: split
from sparkrpca import _errors
from sparkrpca._datasets import render_street
from sparkrpca._errors import InputError
from sparkrpca._images import show, to_numpy
from sparkrpca._session import jar_path, session

_errors.hook_classic()

__all__ = ["InputError", "jar_path", "render_street", "session", "show", "to_numpy"]
