"""How results show themselves in a notebook. Users' text stays text."""

import base64
import html
import io
from collections.abc import Callable, Sequence
from typing import Any

from pyspark.sql import Row

_DOTS_PER_INCH = 80


def text(words: object) -> str:
    # Jupyter would typeset what lies between dollar signs.
    return f'<p class="tex2jax_ignore mathjax_ignore">{html.escape(str(words))}</p>'


def table(names: Sequence[str], rows: Sequence[Row]) -> str:
    def line(tag: str, cells: Sequence[Any]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(_cell(one))}</{tag}>' for one in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore">{line("th", names)}{body}</table>'


def picture(draw: Callable[[Any], None], kind: str = "png") -> str:
    """What a function draws on a matplotlib figure, as HTML."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        return text("Install matplotlib to see this drawn.")
    figure, file = Figure(layout="constrained"), io.BytesIO()
    draw(figure)
    figure.savefig(file, format=kind, dpi=_DOTS_PER_INCH)
    data = base64.b64encode(file.getvalue()).decode()
    return f'<img alt="a drawing of the result" src="data:image/{kind};base64,{data}">'


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_cell, value))
    return "" if value is None else f"{value:.5g}" if isinstance(value, float) else str(value)
