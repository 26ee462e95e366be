"""Recorded footage as DataFrames of masks, tracks and events, and pictures written back."""

import functools
import json
import operator
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from pyspark.sql import DataFrame, functions

from sparkrpca import _drawing, _images
from sparkrpca._session import current

PathLike = str | os.PathLike[str]
Moment = str | float | date | timedelta | None

_PICTURES = ["image", "background", "mask"]
# Showing a result must not separate a whole archive.
_PREVIEW_FRAMES = 300


@dataclass(frozen=True, eq=False)
class SeparatedVideo:
    """What :func:`separate` gives. Nothing is read until a query runs."""

    frames: DataFrame
    """A row for each frame, with its ``image``, ``background`` and ``mask``."""
    tracks: DataFrame
    """A row for each thing of an event in each frame."""
    events: DataFrame
    """A row for each event."""

    def at_peaks(self, limit: int = 4) -> DataFrame:
        """The frames that best show the first so many activity events."""
        activity = self.events.where("kind = 'activity'").orderBy("stream", "first_frame")
        return self._at(activity.select("stream", "peak_frame").take(limit))

    def _at(self, places: Sequence[Sequence[Any]]) -> DataFrame:
        stream, frame = functions.col("stream"), functions.col("frame")
        tests = [(stream == place[0]) & (frame == place[1]) for place in places]
        return self.frames.where(functools.reduce(operator.or_, tests, functions.lit(False)))

    def _draw(self, figure: Any) -> None:
        first = self.frames.select("stream", "frame", "foreground_share").take(_PREVIEW_FRAMES)
        fullest = sorted(first, key=lambda row: -row.foreground_share)[:1]
        _images.draw(figure, self._at(fullest).collect(), _PICTURES)

    def _repr_html_(self) -> str:
        words = f"Of the first {_PREVIEW_FRAMES} frames, this has the most foreground."
        return _drawing.picture(self._draw, "jpeg") + _drawing.text(words)


def separate(
    path: PathLike | Sequence[PathLike], start: Moment = None, end: Moment = None, **options: Any
) -> SeparatedVideo:
    """Footage as the ``separate`` command sees it: lazy DataFrames of frames, tracks and events.

    :param path: A video, a folder of images, or a folder, glob or list of those.
    :param start: Where to start: a wall-clock time, or an offset such as 90 or ``"1h30m"``.
    :param end: Where to stop.
    :param options: Those of the source ``separated``, such as ``join_files=True``,
        ``sensitivity=2`` or ``region=[0, 0, 320, 200]``.
    """
    paths = [path] if isinstance(path, str | os.PathLike) else path
    given = {"start": start, "end": end, **options}
    texts = {_option(name): _text(value) for name, value in given.items() if value is not None}
    texts["paths"] = json.dumps([os.fspath(one) for one in paths])
    spark = current()
    frames, tracks, events = (
        spark.read.format("separated").options(**texts).option("table", table).load()
        for table in ("frames", "tracks", "events")
    )
    return SeparatedVideo(frames, tracks, events)


def write_frames(
    rows: DataFrame,
    folder: PathLike,
    column: str | None = None,
    *,
    encoding: str = "png",
    fps: float | None = None,
    overwrite: bool = False,
) -> None:
    """Writes an image column as ``<stream>/<frame>.png``, or as ``<stream>.mp4``.

    :param column: Such as ``mask``; by default the only image column.
    :param encoding: ``png``, ``jpg`` or ``mp4``.
    :param fps: A video's frame rate; by default its frames keep their times.
    :param overwrite: Whether the folder may hold files. Those of the same names are replaced.
    """
    given = {"column": column, "encoding": encoding, "fps": fps}
    writer = rows.write.format("frames").mode("overwrite" if overwrite else "error")
    writer.options(**{name: str(value) for name, value in given.items() if value is not None})
    writer.save(os.fspath(folder))


def _option(name: str) -> str:
    """Spark's options ignore case, so hold_frames is holdFrames. Hadoop's have dots."""
    return name if "." in name else name.replace("_", "")


def _text(value: Any) -> str:
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        value = [f"{name}={one}" for name, one in value.items()]
    return ",".join(map(_text, value)) if isinstance(value, list | tuple) else str(value)
