"""What a notebook waits for in a warm session, beside PyPI's rpca. Needs sparkrpca and rpca.

from_python.py [LONG_VIDEO]

Times include the transfer of arrays to the JVM and back. Only rpca is told the rank.
"""

import contextlib
import io
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from solvers import Matrix, load

import sparkrpca


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    started = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        result = work()
    return time.perf_counter() - started, result


def ours(seen: Matrix) -> Matrix:
    return np.asarray(sparkrpca.decompose(seen).low_rank)


def arrays() -> None:
    random = np.random.default_rng(0)
    print("| Array | Rank | Solver | Seconds, best of 3 | Error |\n| --- | --- | --- | --- | --- |")
    for rows, columns, rank in [(1000, 300, 5), (2000, 2000, 20)]:
        clean = random.normal(size=(rows, rank)) @ random.normal(size=(rank, columns))
        seen = clean + (random.random(clean.shape) < 0.05) * random.uniform(-50, 50, clean.shape)
        for name, solve in [("sparkrpca", ours), ("rpca", load("rpca", rank))]:
            runs = [timed(partial(solve, seen)) for _ in range(3)]
            best = min(seconds for seconds, _ in runs)
            error = np.linalg.norm(runs[0][1] - clean) / np.linalg.norm(clean)
            print(f"| {rows} x {columns} | {rank} | {name} | {best:.2f} | {error:.0e} |")


def one_frame(video: str) -> None:
    def take(path: str, where: str) -> None:
        frames = sparkrpca.session().read.format("frames").load(path)
        if len(frames.where(where).collect()) != 1:
            raise ValueError(f"{path} has no single frame where {where}")

    with tempfile.TemporaryDirectory() as folder:
        other = sparkrpca.render_street(folder, 50)
        for frame in range(5):
            take(other, f"frame = {frame}")
    print("\n| Query | Seconds |\n| --- | --- |")
    for frame in (45_000, 46_010, 30_020):
        which = "the first query, which indexes the file" if frame == 45_000 else "a later one"
        print(
            f"| frame {frame}, {which} | {timed(partial(take, video, f'frame = {frame}'))[0]:.2f} |"
        )


if __name__ == "__main__":
    sparkrpca.session(config={"spark.ui.showConsoleProgress": "false"})
    arrays()
    if sys.argv[1:]:
        one_frame(sys.argv[1])
