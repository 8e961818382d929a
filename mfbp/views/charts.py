"""The plotly charts: step curves and the heat map of pairs."""

import html
from collections import Counter
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from mfbp.analysis.frontier import Frontier, Step
from mfbp.analysis.pairs import Pairs
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.views import palette, wording
from mfbp.views.graphs import Scale

HEAT_MAP_NODES = 80
# With more steps than this, a marker on each would hide the curve.
_MARKED_STEPS = 80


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
    return figure


def _whole_ticks(axis: Any, largest: float) -> None:
    if largest <= 12:
        axis.update(dtick=1)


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


def target_chart(
    frontier: Frontier, counting: bool, target: Amount | None, chosen: int | None = None
) -> go.Figure:
    """ζ, or the cheapest cost, against every target Φ."""
    scale = Scale(frontier.steps[0].blocked.network)
    what = "flow" if frontier.offered is None else "traffic"
    figure = blank_figure(f"Target {what} Φ{scale.suffix}", "Failures" if counting else "Cost", 400)
    name = "ζ: fewest failures that reach Φ" if counting else "cheapest cost that reaches Φ"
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
        figure.add_trace(
            _guide(flows, tolerated, "ζ − 1: failures tolerated", palette.PROTECTED, "dash")
        )
    if counting:
        _whole_ticks(figure.layout.yaxis, float(frontier.steps[-1].cost))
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
    _whole_ticks(figure.layout.xaxis, end)
    if target is not None:
        mark_target(figure, scale.value(target), across=False)
    return figure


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


def pairs_chart(result: Pairs, network: Network) -> go.Figure:
    """Darker is weaker. Of many nodes, it shows those in the weakest pairs."""
    weakest = dict.fromkeys(name for pair in result.pairs for name in (pair.source, pair.sink))
    names = sorted(
        list(weakest)[:HEAT_MAP_NODES],
        key=lambda name: (len(name) if name.isdecimal() else 99, name.lower()),
    )
    place = {name: i for i, name in enumerate(names)}
    symmetric = network.table.symmetric
    top = max((pair.zeta or 0 for pair in result.pairs), default=0)
    # A pair that never fails is drawn one level above the strongest that does.
    never = {top + 1: "never"} if any(pair.zeta is None for pair in result.pairs) else {}
    cells = {}
    for position, pair in enumerate(result.pairs):
        if pair.source in place and pair.sink in place:
            cells[place[pair.sink], place[pair.source]] = position
            if symmetric:
                cells.setdefault((place[pair.source], place[pair.sink]), position)
    shown = [result.pairs[position] for position in cells.values()]
    x, y = [x for x, _ in cells], [y for _, y in cells]
    zetas = ["never" if pair.zeta is None else str(pair.zeta) for pair in shown]
    levels = list(range(0, top + 1 if never else max(4, top) + 1, max(1, top // 8)))
    figure = blank_figure("Sink", "Source", min(760, max(470, 150 + 12 * len(names))))
    figure.add_heatmap(
        x=x,
        y=y,
        z=[top + 1 if pair.zeta is None else pair.zeta for pair in shown],
        colorscale=palette.WEAK_TO_STRONG,
        zmin=0,
        zmax=max(4, top, *never),  # so that a low ζ looks weak also where all are low
        xgap=1,
        ygap=1,
        hoverinfo="skip",
        text=zetas,
        texttemplate="%{text}" if len(names) <= 16 else None,
        colorbar={
            "title": "ζ",
            "thickness": 12,
            "tickvals": [*levels, *never],
            "ticktext": [*map(str, levels), *never.values()],
        },
    )
    # A heat map reports no clicks, so invisible markers lie on its cells.
    figure.add_scatter(
        x=x,
        y=y,
        mode="markers",
        marker={"opacity": 0, "size": 14, "symbol": "square"},
        customdata=[[position] for position in cells.values()],
        hoverinfo="text",
        hovertext=[
            as_text(f"{wording.joined(p.source, p.sink, not symmetric)}: ζ = {z}")
            for p, z in zip(shown, zetas, strict=True)
        ],
    )
    axis = {
        "tickvals": list(range(len(names))),
        "ticktext": [as_text(name[:18]) for name in names],
        "tickfont": {"size": 12 if len(names) <= 25 else 9},
        "showgrid": False,
        "zeroline": False,
    }
    span = [-0.5, len(names) - 0.5]
    figure.update_layout(
        xaxis=axis | {"range": span}, yaxis=axis | {"range": span[::-1]}, showlegend=False
    )
    return figure


def trials_chart(
    network: Network, trials: Sequence[tuple[int, Counter[Amount]]], target: Amount
) -> go.Figure:
    """The flow left by every set of k failures; a bigger marker stands for more sets."""
    scale = Scale(network)
    figure = blank_figure("Failures k", f"Flow left{scale.suffix}", 400)
    for missed, name, color, symbol in (
        (False, "above the target", palette.SOURCE_SIDE, "circle"),
        (True, "at or below it", palette.BLOCKED, "x"),
    ):
        points = [
            (k, flow, n)
            for k, outcomes in trials
            for flow, n in outcomes.items()
            if (flow <= target) == missed and flow != UNLIMITED
        ]
        figure.add_scatter(
            x=[k for k, _, _ in points],
            y=[scale.value(flow) for _, flow, _ in points],
            name=name,
            mode="markers",
            cliponaxis=False,
            marker={
                "color": color,
                "symbol": symbol,
                "size": [min(24, 8 + n**0.5) for _, _, n in points],
            },
            hovertext=[
                as_text(f"{wording.counted(n, 'set')}: {show(flow, network.unit)} left")
                for _, flow, n in points
            ],
            hoverinfo="text",
        )
    _whole_ticks(figure.layout.xaxis, trials[-1][0])
    mark_target(figure, scale.value(target), across=False)
    return figure
