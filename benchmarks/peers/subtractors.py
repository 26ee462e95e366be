"""OpenCV's background subtractors at their defaults, on one thread.

subtractors.py score SEQUENCE          a line per subtractor: its name, a tab, its F-measure
subtractors.py time BGR WIDTH HEIGHT   milliseconds a frame of MOG2, then of KNN
subtractors.py files FOLDER OUT        milliseconds a frame from image files to PNG masks
"""

import re
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[Any]
FOREGROUND, SHADOW = 255, 50
CLOSING = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7))


def numbered(folder: Path) -> dict[int, Path]:
    """A folder's images by the last number in their names, in order."""
    found = {int(n[-1]): p for p in folder.iterdir() if (n := re.findall(r"\d+", p.stem))}
    return dict(sorted(found.items()))


def read(path: Path, flags: int = cv2.IMREAD_COLOR) -> Picture:
    picture = cv2.imread(str(path), flags)
    if picture is None:
        sys.exit(f"cannot read {path}")
    return np.asarray(picture)


def objects(mask: Picture) -> Picture:
    """Counts the shadows that a subtractor marks as background."""
    return np.asarray(cv2.threshold(mask, FOREGROUND - 1, FOREGROUND, cv2.THRESH_BINARY)[1])


def cleaned(mask: Picture) -> Picture:
    return np.asarray(cv2.morphologyEx(cv2.medianBlur(mask, 5), cv2.MORPH_CLOSE, CLOSING))


def score(sequence: Path) -> None:
    mog2 = cv2.createBackgroundSubtractorMOG2()
    knn = cv2.createBackgroundSubtractorKNN()
    gsoc = cv2.bgsegm.createBackgroundSubtractorGSOC()
    truth = numbered(sequence / "groundtruth")
    hits: Counter[str] = Counter()
    errors: Counter[str] = Counter()
    for number, path in numbered(sequence / "input").items():
        frame = read(path)
        masks = {"MOG2": mog2.apply(frame), "KNN": knn.apply(frame), "GSOC": gsoc.apply(frame)}
        if number not in truth:
            continue
        masks = {name: objects(mask) for name, mask in masks.items()}
        masks |= {f"{name}, cleaned": cleaned(masks[name]) for name in ("MOG2", "KNN")}
        labels = read(truth[number], cv2.IMREAD_GRAYSCALE)
        present, absent = labels == FOREGROUND, labels <= SHADOW
        for name, mask in masks.items():
            marked = mask > 0
            hits[name] += int(np.count_nonzero(marked & present))
            errors[name] += int(np.count_nonzero(np.where(marked, absent, present)))
    for name in sorted(errors):
        print(f"OpenCV {name}\t{2 * hits[name] / max(1, 2 * hits[name] + errors[name])}")


def time_decoded(raw: Path, width: int, height: int) -> None:
    frames = np.fromfile(raw, np.uint8).reshape(-1, height, width, 3)
    for subtractor in (cv2.createBackgroundSubtractorMOG2(), cv2.createBackgroundSubtractorKNN()):
        start = time.perf_counter()
        for frame in frames:
            subtractor.apply(frame)
        print(1000 * (time.perf_counter() - start) / len(frames))


def time_files(folder: Path, out: Path) -> None:
    paths = numbered(folder).values()
    subtractor = cv2.createBackgroundSubtractorMOG2()
    start = time.perf_counter()
    for path in paths:
        cv2.imwrite(str(out / f"{path.name}.png"), objects(subtractor.apply(read(path))))
    print(1000 * (time.perf_counter() - start) / len(paths))


def main(arguments: list[str]) -> None:
    cv2.setNumThreads(1)
    match arguments:
        case ["score", sequence]:
            score(Path(sequence))
        case ["time", raw, width, height]:
            time_decoded(Path(raw), int(width), int(height))
        case ["files", folder, out]:
            time_files(Path(folder), Path(out))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
