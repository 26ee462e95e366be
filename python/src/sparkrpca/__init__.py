"""Robust PCA for PySpark. The stages are in :mod:`sparkrpca.ml`; the mathematics is in the JVM."""

from sparkrpca._datasets import render_street
from sparkrpca._images import show, to_numpy
from sparkrpca._session import jar_path, session

__all__ = ["jar_path", "render_street", "session", "show", "to_numpy"]
