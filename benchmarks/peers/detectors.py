"""Scores the rows of labelled tables with the usual detectors: detectors.py OUT REFERENCE TEST...

For the n-th pair of gzipped CSV files, from 0, it writes OUT/n.csv with a column for each detector.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.covariance import LedoitWolf
from sklearn.ensemble import IsolationForest
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import StandardScaler

Array = NDArray[np.float64]

MAD_TO_SIGMA = 1.4826
NEIGHBOURS = 20
MOST_NEIGHBOUR_ROWS = 3000


def robust_z(reference: Array, rows: Array) -> Array:
    """The largest over the columns; one that mostly rests is measured in its plain deviation."""
    median = np.median(reference, axis=0)
    mad = MAD_TO_SIGMA * np.median(np.abs(reference - median), axis=0)
    return np.asarray(np.max(np.abs(rows - median) / np.where(mad > 0, mad, 1), axis=1))


def neighbour_distance(reference: Array, rows: Array) -> Array:
    count = min(len(reference), MOST_NEIGHBOUR_ROWS)
    drawn = np.random.default_rng(0).choice(reference, count, replace=False)
    search = NearestNeighbors(n_neighbors=NEIGHBOURS, algorithm="brute").fit(drawn)
    return np.asarray(search.kneighbors(rows)[0].max(axis=1))


def scores(reference: Array, rows: Array) -> dict[str, Array]:
    scaler = StandardScaler().fit(reference)
    reference, rows = scaler.transform(reference), scaler.transform(rows)
    return {
        "largest robust z-score": robust_z(reference, rows),
        "sum of squared z-scores": np.sum(rows**2, axis=1),
        "Mahalanobis distance": LedoitWolf().fit(reference).mahalanobis(rows),
        "Isolation Forest": -IsolationForest(random_state=0).fit(reference).score_samples(rows),
        "20th nearest neighbour": neighbour_distance(reference, rows),
    }


def main(out: str, *files: str) -> None:
    for number, pair in enumerate(zip(files[::2], files[1::2], strict=True)):
        found = scores(*(np.loadtxt(file, delimiter=",", skiprows=1, ndmin=2) for file in pair))
        table = np.column_stack(list(found.values()))
        path = Path(out, f"{number}.csv")
        np.savetxt(path, table, delimiter=",", header=",".join(found), comments="")


if __name__ == "__main__":
    main(*sys.argv[1:])
