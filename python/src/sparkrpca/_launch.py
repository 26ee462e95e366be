"""What the session and the command give the JVM that they start."""

import contextlib
import os
from pathlib import Path

from sparkrpca._versions import SPARK

CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def environment(heap_share: float) -> dict[str, str]:
    """Variables for ``spark-submit``, which takes them only where nothing is configured."""
    added = {}
    if hasattr(os, "sysconf") and "SPARK_DRIVER_MEMORY" not in os.environ:
        # Spark's own default is 1 GB.
        added["SPARK_DRIVER_MEMORY"] = f"{max(1024, int(heap_share * _memory()) >> 20)}m"
    if SPARK < (4, 0):
        given = os.environ.get("SPARK_SUBMIT_OPTS", "")
        added["SPARK_SUBMIT_OPTS"] = f"{given} --add-modules=jdk.incubator.vector"
    return added


def _memory() -> int:
    """The machine's or the container's."""
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for file in CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # No such file, or no limit in it.
            memory = min(memory, int(Path(file).read_text()))
    return memory
