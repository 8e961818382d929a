"""Availability against the flow needed, on a scale of nines."""

import itertools
import math
from collections.abc import Sequence

import plotly.graph_objects as go

from mfbp.analysis.availability import Level
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.views import palette
from mfbp.views.charts import as_text, blank_figure, mark_target
from mfbp.views.graphs import Scale
from mfbp.views.wording.availability import share_of_time, time_without

# The top of the scale, about 30 milliseconds a year. Anything better is drawn there.
_MOST_NINES = 9
_BAND = "rgba(47, 143, 208, 0.2)"


def _nines(unavailability: float) -> float:
    return -math.log10(max(unavailability, 10.0**-_MOST_NINES))


def availability_chart(
    levels: Sequence[Level],
    network: Network,
    target: Amount,
    goal: Amount | None = None,
    height: int = 400,
) -> go.Figure:
    """The line is what is proved. Where the proof leaves room, a band shows how much."""
    scale = Scale(network)
    figure = blank_figure(f"Flow needed{scale.suffix}", "Availability", height)
    steps = list(_without_gaps(levels))
    needs = [scale.value(end) for step in steps for end in (step.above, step.at_least)]
    least = [_nines(step.unavailability_high) for step in steps for _ in range(2)]
    most = [_nines(step.unavailability_low) for step in steps for _ in range(2)]
    if any(upper - lower > 0.02 for lower, upper in zip(least, most, strict=True)):
        figure.add_scatter(
            x=needs + needs[::-1],
            y=least + most[::-1],
            name="may be up to",
            mode="none",
            fill="toself",
            fillcolor=_BAND,
            hoverinfo="skip",
        )
    figure.add_scatter(
        x=needs,
        y=least,
        name="proved",
        mode="lines",
        line={"color": palette.SOURCE_SIDE, "width": 2.5},
        hovertext=[as_text(_described(step, network.unit)) for step in steps for _ in range(2)],
        hoverinfo="text",
    )
    mark_target(figure, scale.value(target), across=True)
    if goal is not None:
        most.append(_nines(float(1 - goal)))
        figure.add_shape(
            {"x0": 0, "x1": 1, "xref": "paper", "y0": most[-1], "y1": most[-1]},
            type="line",
            line={"color": palette.PROTECTED, "width": 1.5, "dash": "dash"},
            name="your goal",
            showlegend=True,
        )
    ticks = range(min(_MOST_NINES, math.floor(max(most, default=2)) + 1) + 1)
    figure.update_yaxes(
        range=[0, ticks[-1] + 0.2], tickvals=list(ticks), ticktext=list(map(_tick, ticks))
    )
    return figure


def _without_gaps(levels: Sequence[Level]) -> list[Level]:
    """The levels, and between them what their neighbours prove."""
    steps = []
    for lower, upper in itertools.pairwise([Level(0, 0, 0, 0), *levels]):
        if lower.at_least < upper.above:
            bounds = lower.unavailability_low, upper.unavailability_high
            steps.append(Level(lower.at_least, upper.above, *bounds))
        steps.append(upper)
    return steps


def _described(step: Level, unit: str) -> str:
    ends = step.unavailability_low, step.unavailability_high
    return f"up to {show(step.at_least, unit)}: {share_of_time(*ends)}, {time_without(*ends)}"


def _tick(nines: int) -> str:
    if nines > 5:
        return f"{nines}{'+' if nines == _MOST_NINES else ''} nines"
    return f"{100 - 100 / 10**nines:g}%"
