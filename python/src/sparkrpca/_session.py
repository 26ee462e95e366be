"""Gets the jar into Spark."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from py4j.java_gateway import JavaClass, is_instance_of
from pyspark import SparkConf, SparkContext
from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession
from pyspark.sql.utils import is_remote

from sparkrpca import _errors, _launch, _versions

# Python needs memory too, for whatever is collected.
HEAP_SHARE = 0.25
ANY_CLASS = "sparkrpca.ml.RobustPCA"
# A property of the JVM, which may outlive a context and serve several Pythons.
ADDED = "sparkrpca.jar.added"
MODE_SETTINGS = ("spark.api.mode", "spark.master", "spark.remote")


def jar_path() -> str:
    """The path of the bundled jar, for the ``spark.jars`` setting of a session that you make."""
    here = Path(__file__).resolve().parent
    bundled = here / "spark-rpca.jar"
    in_checkout = here.parent.parent.parent / "app/target/spark-rpca.jar"
    for jar in (bundled, in_checkout):
        if jar.exists():
            return str(jar)
    raise FileNotFoundError(f"{bundled} is missing; install sparkrpca again with pip")


def session(
    master: str | None = None, config: Mapping[str, str] | None = None, *, remote: str | None = None
) -> SparkSession:
    """A SparkSession that has the jar.

    A running session, such as Zeppelin's, is given the jar and returned. A new one runs on this
    machine's cores, bound to loopback, unless ``master`` or Spark's own configuration names a
    cluster.

    :param master: Spark's master URL.
    :param config: More Spark settings, such as ``{"spark.driver.memory": "8g"}``.
    :param remote: The ``sc://`` URL of a Spark Connect server that has the jar, or ``local[*]`` to
        start one on this machine.
    """
    settings = dict(config or {})
    if master is not None:
        settings["spark.remote" if master.startswith("sc://") else "spark.master"] = master
    if remote is not None:
        settings["spark.remote"] = remote
    mode = settings.get("spark.api.mode", os.environ.get("SPARK_API_MODE", "")).lower()
    if (
        "spark.remote" in settings
        or "SPARK_REMOTE" in os.environ
        or is_remote()
        or mode == "connect"
    ):
        return _connect(settings)
    if SparkContext._active_spark_context is None:
        settings = _for_a_new_context(settings, settings.get("spark.master"))
    elif _give_to_driver():
        context = SparkContext._active_spark_context._jsc.sc()
        if Path(jar_path()).name not in context.listJars().mkString():
            context.addJar(_jar_uri())
    return SparkSession.builder.config(map=dict(settings)).getOrCreate()


def current() -> SparkSession:
    """The running session, or else a new one."""
    return SparkSession.getActiveSession() or session()


def through_connect() -> bool:
    """Whether this Python is a Spark Connect client, which must then be fit for the stages."""
    if is_remote():
        _prepare_connect()
    return is_remote()


def java_class(name: str) -> Any:
    """A class of the jar in the driver's JVM, or an error that says how to supply it."""
    if SparkContext._active_spark_context is None:
        raise RuntimeError("sparkrpca needs a running Spark; call sparkrpca.session() first")
    found = _find(name)
    if found is None:
        raise RuntimeError(
            "this SparkSession lacks the spark-rpca jar; call sparkrpca.session(), "
            f"or set spark.jars to {jar_path()} before Spark starts"
        )
    return found


def _find(name: str) -> Any:
    jvm: Any = SparkContext._jvm
    _versions.require_java(jvm.System.getProperty("java.specification.version"))
    found = getattr(jvm, name)
    return found if isinstance(found, JavaClass) else None


def _jar_uri() -> str:
    return Path(jar_path()).as_uri()


def _give_to_driver() -> bool:
    """Adds the jar if it is missing. Tells whether it came this way, so executors need it too."""
    jvm: Any = SparkContext._jvm
    if _find(ANY_CLASS) is not None:
        return jvm.System.getProperty(ADDED) is not None
    loader = jvm.Thread.currentThread().getContextClassLoader()
    if is_instance_of(SparkContext._gateway, loader, "org.apache.spark.util.MutableURLClassLoader"):
        loader.addURL(jvm.java.net.URL(_jar_uri()))
    if _find(ANY_CLASS) is None:
        raise RuntimeError(
            f"this Spark cannot take a jar once it runs; start it with --jars {jar_path()}, "
            "or with spark.jars set to that path"
        )
    jvm.System.setProperty(ADDED, "true")
    return True


def _for_a_new_context(settings: dict[str, str], master: str | None) -> dict[str, str]:
    """Starts the JVM with the jar, then adds what neither the caller nor Spark's files set."""
    if SparkContext._gateway is None and "PYSPARK_GATEWAY_PORT" not in os.environ:
        _versions.require_installed_java()
    own = {key: value for key, value in settings.items() if key != "spark.remote"}
    with _variables({**_launch.environment(HEAP_SHARE), "SPARK_REMOTE": None}):
        SparkContext._ensure_initialized(conf=SparkConf(loadDefaults=False).setAll([*own.items()]))
    configured = SparkConf()
    jars = settings.get("spark.jars", configured.get("spark.jars", ""))
    if _give_to_driver():
        settings = {**settings, "spark.jars": ",".join(filter(None, [jars, _jar_uri()]))}
    if not (master or configured.get("spark.master", "local")).startswith("local"):
        return settings
    local = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.ui.enabled": "false",
        # Spark's 200 would cost a stream 200 state stores in each micro-batch.
        "spark.sql.shuffle.partitions": str(os.cpu_count() or 2),
    }
    return {key: value for key, value in local.items() if not configured.contains(key)} | settings


@contextlib.contextmanager
def _variables(values: Mapping[str, str | None]) -> Iterator[None]:
    """Sets environment variables for a while. None unsets one."""

    def put(each: Mapping[str, str | None]) -> None:
        for name, value in each.items():
            os.environ.pop(name, None)
            if value is not None:
                os.environ[name] = value

    before = {name: os.environ.get(name) for name in values}
    put(values)
    try:
        yield
    finally:
        put(before)


def _connect(settings: dict[str, str]) -> SparkSession:
    _prepare_connect()
    url = settings.get("spark.remote", os.environ.get("SPARK_REMOTE"))
    if not is_remote() and not (url or "").startswith("sc://"):
        # PySpark starts the server. It would also send each setting as the client's, and warn.
        own = _for_a_new_context(settings, url or settings.get("spark.master"))
        settings = {key: own.pop(key) for key in MODE_SETTINGS if key in own}
        jvm: Any = SparkContext._jvm
        for key, value in own.items():
            jvm.System.setProperty(key, str(value))
    spark = SparkSession.getActiveSession() if is_remote() and url is None else None
    if spark is None:
        spark = SparkSession.builder.config(map=dict(settings)).getOrCreate()
    else:  # The builder would ask for its URL again.
        for key, value in settings.items():
            spark.conf.set(key, value)
    try:
        spark.sql("SELECT java_method('sparkrpca.shim.Sparks', 'version')")
    except AnalysisException as error:
        if "UNEXPECTED_CLASS_TYPE" in str(error):  # Or else the server forbids java_method.
            raise RuntimeError(
                "the Spark Connect server lacks the spark-rpca jar; "
                f"start it with --jars and a copy of {jar_path()}"
            ) from None
    return spark


def _prepare_connect() -> None:
    if _versions.SPARK < (4, 0):
        raise RuntimeError(
            "sparkrpca runs through Spark Connect from Spark 4.0 on; "
            "use a classic session, with neither SPARK_REMOTE nor spark.remote set"
        )
    _errors.hook_connect()
