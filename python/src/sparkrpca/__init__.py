"""Robust PCA for PySpark. The stages are in :mod:`sparkrpca.ml`; the mathematics is in the JVM."""

from sparkrpca._session import jar_path, session
from sparkrpca.datasets import render_street
from sparkrpca.images import show, to_numpy

__all__ = ["jar_path", "render_street", "session", "show", "to_numpy"]
