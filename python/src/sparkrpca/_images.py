"""Image structs as numpy arrays and as pictures in a notebook."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
from pyspark.sql import DataFrame, Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# OpenCV's type numbers, which the struct's mode holds.
_DEPTHS = {0: "u1", 2: "<u2"}
_PLANAR = 1000


def to_numpy(image: Row) -> npt.NDArray[Any]:
    """A frame, background or mask as an array.

    Grey images and masks have the shape (height, width). Colour ones have (height, width, 3), in
    the order red, green, blue.
    """
    if image["mode"] >= _PLANAR:
        raise ValueError(
            "this image holds planes; read the frames without the option pixels=planes"
        )
    if image["mode"] < 0 or image["mode"] % 8 not in _DEPTHS:
        raise ValueError(f"mode {image['mode']} is not an image of 8 or 16 unsigned bits")
    values = np.frombuffer(image["data"], _DEPTHS[image["mode"] % 8])
    pixels = values.reshape(image["height"], image["width"], image["nChannels"])
    return (pixels[:, :, 0] if image["nChannels"] == 1 else pixels[:, :, 2::-1]).copy()


def show(
    rows: DataFrame | Iterable[Row], columns: Sequence[str] | None = None, limit: int = 4
) -> "Figure":
    """Draws a line of pictures for each row with matplotlib, and returns the figure.

    :param rows: A DataFrame, or rows collected from one.
    :param columns: The image columns to draw; by default all.
    :param limit: The most rows to draw.
    """
    try:
        from matplotlib import pyplot
    except ImportError as missing:
        raise ImportError("sparkrpca.show needs matplotlib: pip install matplotlib") from missing

    taken = rows.take(limit) if isinstance(rows, DataFrame) else list(rows)[:limit]
    if not taken:
        raise ValueError("there are no rows to show")
    names = columns or [name for name, value in taken[0].asDict().items() if _is_image(value)]
    if not names:
        raise ValueError("the rows have no image column")
    size = (3.4 * len(names), 2.8 * len(taken))
    figure, axes = pyplot.subplots(
        len(taken), len(names), figsize=size, squeeze=False, layout="constrained"
    )
    for row, line in zip(taken, axes, strict=True):
        for name, axis in zip(names, line, strict=True):
            axis.set_axis_off()
            title = f"{name}, frame {row['frame']}" if "frame" in row else name
            axis.set_title(title, fontsize=10, parse_math=False)
            if row[name] is not None:
                axis.imshow(_brightness(to_numpy(row[name])), cmap="gray", vmin=0, vmax=1)
    return figure


def _is_image(value: object) -> bool:
    return isinstance(value, Row) and "nChannels" in value


def _brightness(pixels: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """From 0 to 1. Deep footage seldom fills its range, so it is stretched."""
    low, high = (0, 255) if pixels.dtype == np.uint8 else (int(pixels.min()), int(pixels.max()))
    return np.asarray((pixels.astype(float) - low) / max(high - low, 1))
