"""Image structs as numpy arrays and as pictures in a notebook."""

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
from pyspark.sql import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# OpenCV's type numbers, which the struct's mode holds.
_DEPTHS = {0: "u1", 2: "<u2"}
_PLANAR = 1000
# Red, green and blue from JPEG's luma, Cb and Cr.
_COLOURS = np.array([[1, 0, 1.402], [1, -0.344136, -0.714136], [1, 1.772, 0]])


def to_numpy(image: Row) -> npt.NDArray[Any]:
    """A frame, background or mask as an array.

    Grey images and masks have the shape (height, width). Colour ones have (height, width, 3), in
    the order red, green, blue.
    """
    if image["mode"] < 0 or image["mode"] % 8 not in _DEPTHS:
        raise ValueError(f"mode {image['mode']} is not an image of 8 or 16 unsigned bits")
    values = np.frombuffer(image["data"], _DEPTHS[image["mode"] % 8])
    if image["mode"] >= _PLANAR:
        return _from_planes(values, image["height"], image["width"])
    pixels = values.reshape(image["height"], image["width"], image["nChannels"])
    return (pixels[:, :, 0] if image["nChannels"] == 1 else pixels[:, :, 2::-1]).copy()


def show(rows: Any, columns: Sequence[str] | None = None, limit: int = 4) -> "Figure":
    """Draws a line of pictures for each row with matplotlib, and returns the figure.

    :param rows: A DataFrame, or rows collected from one. It may also be a result of ``separate``,
        ``incidents`` or ``decompose``, which is drawn as a notebook would draw it.
    :param columns: The image columns to draw; by default all.
    :param limit: The most rows to draw.
    """
    try:
        from matplotlib import pyplot
    except ImportError as missing:
        raise ImportError("sparkrpca.show needs matplotlib: pip install matplotlib") from missing

    figure = pyplot.figure(layout="constrained")
    try:
        if hasattr(rows, "_draw"):
            rows._draw(figure)
        elif hasattr(rows, "sparkSession"):
            unused = [f.name for f in rows.schema if columns and f.name not in [*columns, "frame"]]
            draw(figure, rows.drop(*unused).take(limit) if unused else rows.take(limit), columns)
        else:
            draw(figure, list(itertools.islice(rows, limit)), columns)
    except BaseException:
        pyplot.close(figure)
        raise
    return figure


def draw(figure: "Figure", rows: Sequence[Row], columns: Sequence[str] | None) -> None:
    if not rows:
        raise ValueError("there are no rows to show")
    names = columns or [name for name, value in rows[0].asDict().items() if _is_image(value)]
    if not names:
        raise ValueError("the rows have no image column")
    figure.set_size_inches(3.4 * len(names), 2.8 * len(rows))
    for row, line in zip(rows, figure.subplots(len(rows), len(names), squeeze=False), strict=True):
        for name, axis in zip(names, line, strict=True):
            axis.set_axis_off()
            title = f"{name}, frame {row['frame']}" if "frame" in row else name
            axis.set_title(title, fontsize=10, parse_math=False)
            if row[name] is not None:
                axis.imshow(_brightness(to_numpy(row[name])), cmap="gray", vmin=0, vmax=1)


def _from_planes(values: npt.NDArray[Any], height: int, width: int) -> npt.NDArray[Any]:
    top = np.iinfo(values.dtype).max
    luma = values[: height * width].reshape(1, height, width)
    half = values[height * width :].reshape(2, (height + 1) // 2, (width + 1) // 2)
    chroma = half.repeat(2, 1).repeat(2, 2)[:, :height, :width] - (top + 1) / 2
    colours = np.moveaxis(np.concatenate([luma, chroma]), 0, 2) @ _COLOURS.T
    return np.asarray(colours.round().clip(0, top), values.dtype)


def _is_image(value: object) -> bool:
    return isinstance(value, Row) and "nChannels" in value


def _brightness(pixels: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """From 0 to 1. Deep footage seldom fills its range, so it is stretched."""
    low, high = (0, 255) if pixels.dtype == np.uint8 else (int(pixels.min()), int(pixels.max()))
    return np.asarray((pixels.astype(float) - low) / max(high - low, 1))
