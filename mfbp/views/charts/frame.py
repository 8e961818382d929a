"""What every chart is made of."""

import html
from typing import Any

import plotly.graph_objects as go

from mfbp.views import palette


def as_text(text: str) -> str:
    """Escaped, as plotly reads tags in every label."""
    return html.escape(text, quote=False)


def blank_figure(x_title: str, y_title: str, height: int) -> go.Figure:
    """Axes and a legend, as every chart has them."""
    figure = go.Figure()
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 34, "b": 10},
        xaxis={
            "title": as_text(x_title),
            "rangemode": "tozero",
            "automargin": True,
            "ticklabelstandoff": 6,
        },
        yaxis={
            "title": as_text(y_title),
            "rangemode": "tozero",
            "automargin": True,
            "ticklabelstandoff": 6,
        },
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        showlegend=True,
        hovermode="closest",
        template="none",
    )
    # Numbers read as in the sentences: 2,000, not 2000 or 2k.
    for axis in (figure.layout.xaxis, figure.layout.yaxis):
        axis.update(separatethousands=True, exponentformat="power", minexponent=9)
    return figure


def whole_ticks(axis: Any, largest: float) -> None:
    """On a short axis, plotly would put ticks at halves of a failure."""
    if largest <= 12:
        axis.update(dtick=1)


def mark_target(figure: go.Figure, value: float, across: bool) -> None:
    """A dotted line at the target. `across` is for charts whose flow runs along the x axis."""
    at, span = ("x", "y") if across else ("y", "x")
    figure.add_shape(
        {f"{at}0": value, f"{at}1": value, f"{span}0": 0, f"{span}1": 1, f"{span}ref": "paper"},
        type="line",
        line={"color": palette.BLOCKED, "width": 1.5, "dash": "dot"},
        name="your target",
        showlegend=True,
    )
