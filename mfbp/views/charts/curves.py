"""The step curves of a frontier."""

from collections.abc import Sequence

import plotly.graph_objects as go

from mfbp.analysis.frontier import Frontier, Step
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.units import show, show_number
from mfbp.views import palette, wording
from mfbp.views.charts.frame import as_text, blank_figure, mark_target, whole_ticks
from mfbp.views.parts import Scale

# With more steps than this, a marker on each would hide the curve.
_MARKED_STEPS = 80


def _finite_steps(frontier: Frontier) -> list[tuple[int, Step]]:
    return [(i, step) for i, step in enumerate(frontier.steps) if step.remaining_flow != UNLIMITED]


def _stairs(
    frontier: Frontier,
    name: str,
    color: str,
    flow_across: bool,
    scale: Scale,
    chosen: int | None = None,
    dash: str = "solid",
) -> go.Scatter:
    """A marker is a step and carries its position; an open one is not proved."""
    steps = _finite_steps(frontier)[:: -1 if flow_across else 1]
    flows = [scale.value(step.remaining_flow) for _, step in steps]
    costs = [float(step.cost) for _, step in steps]
    unit, size = frontier.steps[0].blocked.network.unit, 9 if len(steps) <= _MARKED_STEPS else 4
    hover = [
        as_text(
            f"{wording.kinds_of(step.blocked) or 'nothing'} lost, "
            f"{show(step.remaining_flow, unit)} left"
        )
        + ("" if step.cost == len(step.blocked) else f", cost {show_number(step.cost)}")
        + ("" if step.proved else " (not proved)")
        for _, step in steps
    ]
    return go.Scatter(
        x=flows if flow_across else costs,
        y=costs if flow_across else flows,
        name=as_text(name),
        mode="lines+markers",
        cliponaxis=False,
        line={"shape": "hv", "color": color, "width": 2.5, "dash": dash},
        marker={
            "size": [16 if index == chosen else size for index, _ in steps],
            "symbol": ["circle" if step.proved else "circle-open" for _, step in steps],
            "color": [palette.BLOCKED if index == chosen else color for index, _ in steps],
            "opacity": 1,
        },
        unselected={"marker": {"opacity": 1}},
        customdata=[[index] for index, _ in steps],
        hovertext=hover,
        hoverinfo="text",
    )


def _guide(x: list[float], y: list[float], name: str, color: str, dash: str) -> go.Scatter:
    line = {"shape": "hv", "color": color, "width": 2, "dash": dash}
    return go.Scatter(x=x, y=y, name=name, mode="lines", line=line, hoverinfo="skip")


def _name_the_chosen(figure: go.Figure, chosen: int | None) -> None:
    """A saved chart has only its legend to say what the large marker is."""
    if chosen is not None:
        marker = {"color": palette.BLOCKED, "size": 12}
        figure.add_scatter(x=[None], y=[None], name="step shown", mode="markers", marker=marker)


def target_chart(
    frontier: Frontier, counting: bool, target: Amount | None, chosen: int | None = None
) -> go.Figure:
    """ζ, or the cheapest cost, against every target Φ."""
    scale = Scale(frontier.steps[0].blocked.network)
    what = "flow" if frontier.offered is None else "traffic"
    figure = blank_figure(f"Target {what} Φ{scale.suffix}", "Failures" if counting else "Cost", 400)
    name = "ζ: failures needed" if counting else "cheapest cost"
    figure.add_trace(_stairs(frontier, name, palette.SOURCE_SIDE, True, scale, chosen))
    steps = [step for _, step in _finite_steps(frontier)][::-1]
    flows = [scale.value(step.remaining_flow) for step in steps]
    if frontier.status != "optimal":
        bounds = [scale.value(step.bound) for step in steps]
        costs = [float(step.cost) for step in steps]
        figure.add_trace(
            _guide(
                [*bounds, *flows[-1:]],
                [*costs, *costs[-1:]],
                "proved lower bound",
                palette.BASELINE,
                "dot",
            )
        )
    elif counting and len(steps) > 1:
        tolerated = [max(0.0, float(step.cost) - 1) for step in steps]
        figure.add_trace(_guide(flows, tolerated, "ζ − 1: tolerated", palette.PROTECTED, "dash"))
    if counting:
        whole_ticks(figure.layout.yaxis, float(frontier.steps[-1].cost))
    _name_the_chosen(figure, chosen)
    if target is not None:
        mark_target(figure, scale.value(target), across=True)
    return figure


def guarantee_chart(
    curves: Sequence[tuple[str, Frontier]],
    target: Amount | None,
    chosen: int | None = None,
    height: int = 400,
) -> go.Figure:
    """The flow left after the worst k failures. Of two curves, the first is the baseline."""
    scale = Scale(curves[0][1].steps[0].blocked.network)
    what = "Flow" if curves[0][1].offered is None else "Traffic"
    figure = blank_figure("Failures k", f"{what} guaranteed{scale.suffix}", height)
    for name, curve in curves[:-1]:
        figure.add_trace(_stairs(curve, name, palette.BASELINE, False, scale, dash="dash"))
    name, curve = curves[-1]
    figure.add_trace(_stairs(curve, name, palette.SOURCE_SIDE, False, scale, chosen))
    if curve.status != "optimal":
        steps = [step for _, step in _finite_steps(curve)]
        costs, bounds = [float(s.cost) for s in steps], [scale.value(s.bound) for s in steps]
        figure.add_trace(_guide(costs, bounds, "proved lower bound", palette.BASELINE, "dot"))
    end = max(float(curve.steps[-1].cost) for _, curve in curves) + 1
    for trace, (_, curve) in zip(figure.data, curves, strict=False):
        # The last step goes on only as far as more failures are proved to change nothing.
        reach = end if curve.up_to is None else min(end, float(curve.up_to))
        if trace.x and curve.status == "optimal" and reach > trace.x[-1]:
            line = trace.line
            tail = _guide([trace.x[-1], reach], [trace.y[-1]] * 2, "", line.color, line.dash)
            figure.add_trace(tail.update(showlegend=False))
    whole_ticks(figure.layout.xaxis, end)
    _name_the_chosen(figure, chosen)
    if target is not None:
        mark_target(figure, scale.value(target), across=False)
    return figure
