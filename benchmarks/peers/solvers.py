"""PyPI's robust PCA solvers at their defaults.

solvers.py NAME MATRIX COLUMNS RANK SECONDS REPEATED OUT

Reads little-endian doubles row after row and writes the low-rank part alike. Prints the seconds
of three runs, or of one if it took REPEATED seconds or more, or "inf" if the solver was stopped
after SECONDS. Only rpca is told the rank.
"""

import contextlib
import io
import signal
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]


def load(name: str, rank: int) -> Callable[[Matrix], Matrix]:
    """Imports a solver, so that importing is not timed."""
    if name == "pyrpca":
        from pyrpca import rpca_pcp_ialm

        return lambda y: np.asarray(rpca_pcp_ialm(y, max(y.shape) ** -0.5)[0])
    if name == "sporco":
        from sporco.admm.rpca import RobustPCA as Admm

        return lambda y: np.asarray(Admm(y, max(y.shape) ** -0.5).solve()[0])
    if name == "tensorly":
        from tensorly.decomposition import robust_pca

        # It penalises both unfoldings, so twice the usual weight gives the same problem.
        return lambda y: np.asarray(robust_pca(y, reg_E=2 * max(y.shape) ** -0.5)[0])
    from rpca import RobustPCA

    def alternate(y: Matrix) -> Matrix:
        fitted = RobustPCA(n_components=rank).fit(y)
        return np.asarray(fitted.low_rank_ + fitted.mean_)

    return alternate


def stop(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    name, matrix, columns, rank, seconds, repeated, out = sys.argv[1:]
    solve = load(name, int(rank))
    y = np.fromfile(matrix, "<f8").reshape(-1, int(columns))
    signal.signal(signal.SIGALRM, stop)
    times: list[float] = []
    while not times or (len(times) < 3 and times[0] < int(repeated)):
        signal.alarm(int(seconds))
        started = time.perf_counter()
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                low_rank = solve(y)
        except TimeoutError:
            print("inf")
            return
        signal.alarm(0)
        times.append(time.perf_counter() - started)
    print(*times)
    low_rank.astype("<f8").tofile(out)


if __name__ == "__main__":
    main()
