"""The ``rpca`` command: the jar under pyspark's ``spark-submit``."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

import pyspark
from pyspark.find_spark_home import _find_spark_home

from sparkrpca import _launch, _versions
from sparkrpca._session import jar_path

HEAP_SHARE = 0.6


def main() -> None:
    arguments = sys.argv[1:]
    if arguments[:1] in (["bench"], ["reproduce"]):
        _fail(f"{arguments[0]} runs from a checkout: ./rpca {arguments[0]}", 2)
    try:
        _versions.require_installed_java()
    except RuntimeError as refusal:
        _fail(str(refusal), 1)
    given = shlex.split(os.environ.get("RPCA_JAVA_OPTS", ""))
    # spark-submit takes the heap only through its own flag.
    heaps = [flag[4:] for flag in given if flag.startswith("-Xmx")]
    logging = f"jar:{Path(jar_path()).as_uri()}!/sparkrpca/cli/log4j2.properties"
    flags = [
        f"-Dlog4j2.configurationFile={logging}",
        f"-Dsparkrpca.terminal={sys.stderr.isatty()}",
        *(flag for flag in given if not flag.startswith("-Xmx")),
    ]
    home = Path(_find_spark_home())
    submit = home / "bin" / ("spark-submit.cmd" if os.name == "nt" else "spark-submit")
    command = [str(submit), "--driver-java-options", shlex.join(flags)]
    if heaps:
        command += ["--driver-memory", heaps[-1]]
    if any(argument.startswith("kafka://") for argument in arguments):
        scala = "2.12" if any(home.glob("jars/spark-core_2.12-*")) else "2.13"
        connector = f"org.apache.spark:spark-sql-kafka-0-10_{scala}:{pyspark.__version__}"
        command += ["--packages", connector]
    command += [jar_path(), *arguments]

    os.environ.update(_launch.environment(HEAP_SHARE))
    os.environ.setdefault("SPARK_HOME", str(home))
    if not any(argument.startswith("--master") for argument in arguments):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)  # So that Ctrl-C and kill reach Spark itself.


def _fail(sentence: str, status: int) -> NoReturn:
    print(f"rpca: {sentence}", file=sys.stderr)
    sys.exit(status)
