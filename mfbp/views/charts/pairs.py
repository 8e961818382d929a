"""The heat map of ζ for every pair."""

import plotly.graph_objects as go

from mfbp.analysis.pairs import Pairs
from mfbp.model.network import Network
from mfbp.views import palette, wording
from mfbp.views.charts.frame import as_text, blank_figure

HEAT_MAP_NODES = 80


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
        "ticktext": [as_text(name if len(name) <= 18 else f"{name[:17]}…") for name in names],
        "tickfont": {"size": 12 if len(names) <= 25 else 9},
        "showgrid": False,
        "zeroline": False,
    }
    span = [-0.5, len(names) - 0.5]
    figure.update_layout(
        xaxis=axis | {"range": span}, yaxis=axis | {"range": span[::-1]}, showlegend=False
    )
    return figure
