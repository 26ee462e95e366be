"""The ``rpca`` command: the jar under pyspark's ``spark-submit``."""

import contextlib
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pyspark
from pyspark.find_spark_home import _find_spark_home

from sparkrpca._session import jar_path

HEAP_SHARE = 0.6
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def main() -> None:
    arguments = sys.argv[1:]
    if arguments[:1] in (["bench"], ["reproduce"]):
        print(f"rpca: {arguments[0]} runs from a checkout: ./rpca {arguments[0]}", file=sys.stderr)
        sys.exit(2)
    given = shlex.split(os.environ.get("RPCA_JAVA_OPTS", ""))
    # spark-submit takes the heap only through its own flag.
    heaps = [*_default_heap(), *(flag[4:] for flag in given if flag.startswith("-Xmx"))]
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
        connector = f"org.apache.spark:spark-sql-kafka-0-10_2.13:{pyspark.__version__}"
        command += ["--packages", connector]
    command += [jar_path(), *arguments]

    os.environ.setdefault("SPARK_HOME", str(home))
    if not any(argument.startswith("--master") for argument in arguments):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)  # So that Ctrl-C and kill reach Spark itself.


def _default_heap() -> list[str]:
    """A share of the machine's or container's memory, if known; Spark's own default is 1 GB."""
    if not hasattr(os, "sysconf"):
        return []
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for file in CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # No such file, or no limit in it.
            memory = min(memory, int(Path(file).read_text()))
    return [f"{max(1024, int(HEAP_SHARE * memory) >> 20)}m"]
