"""Gets the jar into Spark."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from py4j.java_gateway import JavaClass
from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession
from pyspark.sql.utils import is_remote


def jar_path() -> str:
    """The path of the bundled jar, for the ``spark.jars`` setting of a session that you make."""
    here = Path(__file__).resolve().parent
    bundled = here / "spark-rpca.jar"
    in_checkout = here.parent.parent.parent / "app/target/spark-rpca.jar"
    for jar in (bundled, in_checkout):
        if jar.exists():
            return str(jar)
    raise FileNotFoundError(f"{bundled} is missing; install sparkrpca again with pip")


def session(master: str | None = None, config: Mapping[str, str] | None = None) -> SparkSession:
    """A SparkSession that has the jar.

    A running session, such as Zeppelin's, is returned if it has the jar. A new one runs on this
    machine's cores, bound to loopback, unless ``master`` or Spark's own configuration names a
    cluster.

    :param master: Spark's master URL.
    :param config: More Spark settings, such as ``{"spark.driver.memory": "8g"}``.
    """
    settings = dict(config or {})
    _refuse_connect("spark.remote" in settings or (master or "").startswith("sc://"))
    if master is not None:
        settings["spark.master"] = master
    if SparkContext._active_spark_context is None:
        settings = _with_defaults(settings)
    spark = SparkSession.builder.config(map=dict(settings)).getOrCreate()
    java_class("sparkrpca.ml.RobustPCA")
    return spark


def java_class(name: str) -> Any:
    """A class of the jar, or an error that says how to supply it."""
    _refuse_connect()
    context = SparkContext._active_spark_context
    if context is None:
        raise RuntimeError("sparkrpca needs a running Spark; call sparkrpca.session() first")
    found = getattr(context._jvm, name)
    if not isinstance(found, JavaClass):
        raise RuntimeError(
            "this SparkSession lacks the spark-rpca jar. Restart Python and use "
            f"sparkrpca.session(), or set spark.jars to {jar_path()} before Spark starts"
        )
    return found


def _refuse_connect(asked_for: bool = False) -> None:
    if asked_for or is_remote() or "SPARK_REMOTE" in os.environ:
        raise RuntimeError(
            "sparkrpca calls into the driver's JVM, so it does not run through Spark Connect; "
            "use a classic session, with neither SPARK_REMOTE nor spark.remote set"
        )


def _with_defaults(settings: dict[str, str]) -> dict[str, str]:
    """Starts the JVM with the jar, then adds what neither the caller nor Spark's files set."""
    jars = [settings.get("spark.jars", ""), Path(jar_path()).as_uri()]
    settings = {**settings, "spark.jars": ",".join(filter(None, jars))}
    SparkContext._ensure_initialized(conf=SparkConf(loadDefaults=False).setAll([*settings.items()]))
    configured = SparkConf()
    if not settings.get("spark.master", configured.get("spark.master", "local")).startswith(
        "local"
    ):
        return settings
    local = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        # Spark's 200 would cost a stream 200 state stores in each micro-batch.
        "spark.sql.shuffle.partitions": str(os.cpu_count() or 2),
    }
    return {key: value for key, value in local.items() if not configured.contains(key)} | settings
