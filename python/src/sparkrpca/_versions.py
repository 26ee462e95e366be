"""The Sparks and Javas that the jar runs on. Importing this refuses an older PySpark."""

import os
import re
import shutil
import subprocess

import pyspark

SPARK = tuple(int(part) for part in re.findall(r"\d+", pyspark.__version__)[:2])

if SPARK < (3, 5):
    raise ImportError(f"sparkrpca needs Spark 3.5 or later, and this is {pyspark.__version__}")


def require_java(version: str) -> None:
    """Refuses a Java, given as ``1.8.0`` or ``17``, that the jar or this Spark cannot run on."""
    major = int(re.findall(r"\d+", version.removeprefix("1."))[0])
    if major < 17:
        raise RuntimeError(
            f"sparkrpca needs Java 17 or later, and this is Java {major}; "
            "set JAVA_HOME to a newer one"
        )
    # The Hadoop of earlier Sparks calls Subject.getSubject, which these Javas refuse.
    if major >= 23 and SPARK < (4, 2):
        raise RuntimeError(
            f"Spark {pyspark.__version__} does not run on Java {major}; set JAVA_HOME to Java 17"
        )


def require_installed_java() -> None:
    """Refuses the Java that Spark's scripts would start, since they would fail obscurely."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=(home and f"{home}{os.sep}bin") or None)
    if java is None:
        where = f"in JAVA_HOME, {home}" if home else "on the PATH; install one or set JAVA_HOME"
        raise RuntimeError(f"sparkrpca needs Java 17 or later, and there is none {where}")
    told = subprocess.run([java, "-version"], capture_output=True, text=True, errors="replace")
    if version := re.search(r'version "(\d[^"]*)"', told.stderr):
        require_java(version[1])
