"""The compact model written out for one network, and its variables on the graph."""

from collections import defaultdict
from dataclasses import replace

from mfbp.analysis.lessons.models import Arc, CompactModel, Variables
from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.units import convert, show_number
from mfbp.views.graphs import Scale, result_drawing
from mfbp.views.scene import Drawing
from mfbp.views.tables import Cell, Table


def _short(value: float) -> str:
    return f"{round(value, 2):g}"


def _mu(arc: Arc) -> str:
    return f"μ{arc.position + 1}{'′' if arc.is_way_back else ''}"


def _term(factor: str, variable: str) -> str:
    return variable if factor == "1" else f"{factor} {variable}"


def model_drawing(
    model: CompactModel, routing: Routing, values: Variables, whole: bool, chosen: int | None = None
) -> Drawing:
    """Each link with its number and its non-zero variables, and each node with its γ."""
    drawing = result_drawing(routing, flows=False)
    kept: dict[int, float] = defaultdict(float)
    for arc in model.arcs:
        kept[arc.position] += values.mu.get(arc.number, 0)
    links = []
    for index, link in enumerate(drawing.links):
        x, mu = round(values.x.get(index, 0), 2), round(kept[index], 2)
        parts = [f"#{index + 1}", f"x={x:g}" if x else "", f"μ={mu:g}" if mu else ""]
        style = "path" if index == chosen else "blocked" if x else "kept" if mu else "plain"
        links.append(replace(link, caption=" ".join(filter(None, parts)), style=style))
    # In a small label γ looks like y, which is the flow, so the letter stays out of the picture.
    sides = {"1": "inside", "0": "outside"}
    nodes = [
        replace(node, caption=f"{node.name} [{gamma}]", style=sides.get(gamma, "plain"))
        for node in drawing.nodes
        for gamma in [_short(values.gamma[node.name])]
    ]
    legend = {
        "path": "the chosen row",
        "blocked": "x = 1: blocked" if whole else "x > 0",
        "kept": "μ = 1: kept" if whole else "μ > 0",
        "inside": "gamma = 1: in U",
        "outside": "gamma = 0",
    }
    key = "#link and its variables; node [its gamma]"
    return replace(drawing, links=links, nodes=nodes, caption_key=key, legend=legend)


def model_rows(model: CompactModel, values: Variables) -> tuple[Table, list[int]]:
    """The cut rows with their values, and the link that each row belongs to."""
    rows: list[tuple[Cell, ...]] = []
    owners = []
    for arc in model.arcs:
        terms = {} if arc.capacity == UNLIMITED else {_mu(arc): values.mu.get(arc.number, 0)}
        if not arc.link.protected:
            terms[f"x{arc.position + 1}"] = values.x.get(arc.position, 0)
        for start, end in arc.ways:
            row = " + ".join([*terms, f"gamma[{end}]"]) + f" − gamma[{start}] ≥ 0"
            added = " + ".join(map(_short, (*terms.values(), values.gamma[end])))
            rows.append((row, f"{added} − {_short(values.gamma[start])}"))
            owners.append(arc.position)
    return Table(("Row", "Its values"), rows), owners


def model_text(model: CompactModel) -> str:
    """The objective, and the rows that belong to no one link."""
    network, scale = model.network, Scale(model.network)

    def number(value: Amount) -> str:
        return show_number(convert(value, network.unit, scale.unit))

    paid = [arc for arc in model.arcs if not arc.link.protected and not arc.is_way_back]
    cost = " + ".join(_term(show_number(arc.link.cost), f"x{arc.position + 1}") for arc in paid)
    limited = [arc for arc in model.arcs if arc.capacity != UNLIMITED]
    kept = " + ".join(_term(number(arc.capacity), _mu(arc)) for arc in limited)
    target = f"{kept or 0} ≤ {number(model.limit)}{scale.suffix}"
    if model.limit != model.phi:
        reason = f"every flow is a multiple of {number(model.step)}"
        target += f"  (Φ = {number(model.phi)}, rounded down: {reason})"
    way_back = "; μ′ is a link's way back" if any(arc.is_way_back for arc in limited) else ""
    lines = [
        f"minimise  {cost or 0}",
        f"with      {target}",
        *(f"and       gamma[{s}] − gamma[{t}] ≥ 1" for s in network.sources for t in network.sinks),
        "and       the rows in the table",
        f"where     every x, μ and gamma is 0 or 1{way_back}",
    ]
    return "\n".join(lines)
