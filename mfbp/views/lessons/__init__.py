"""The pictures and tables of the Learn page."""

from dataclasses import replace

from mfbp.analysis.formulation import formulate, whole_units
from mfbp.analysis.lessons import Augmentation, Variables
from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import convert, show, show_number
from mfbp.views.graphs import Scale, restyled, result_drawing
from mfbp.views.scene import Drawing, DrawnLink
from mfbp.views.tables import Cell, Table

_REACH = {"inside": "the source can reach it", "outside": "out of reach"}


def path_text(step: Augmentation) -> str:
    links = [(step.routing.network.link(link), forward) for link, forward in step.path]
    ends = [(x.source, x.target) if forward else (x.target, x.source) for x, forward in links]
    return " → ".join([ends[0][0], *(end for _, end in ends)])


def undoes_flow(step: Augmentation) -> bool:
    net = step.routing.net
    return any(net[link] < 0 if forward else net[link] > 0 for link, forward in step.path)


def flow_drawing(step: Augmentation) -> Drawing:
    if not step.path:
        return result_drawing(step.routing)
    network = step.routing.network
    drawing = result_drawing(replace(step.routing, kept_cut=step.routing.down))
    roles = dict.fromkeys(network.nodes, "plain") | network.roles
    return restyled(drawing, {network.link(link).id: "path" for link, _ in step.path}, roles)


def residual_drawing(step: Augmentation) -> Drawing:
    """An arc for each direction in which a link can still take flow."""
    network, drawing = step.routing.network, flow_drawing(step)
    scale, arcs = Scale(network), []
    for index, link in enumerate(network.links()):
        directions = (
            (True, link.source, link.target, step.room_ahead),
            (False, link.target, link.source, step.room_back),
        )
        for forward, start, end, rooms in directions:
            if room := rooms[index]:
                style = (
                    "path"
                    if (index, forward) in step.path
                    else "plain"
                    if forward or not link.directed
                    else "back"
                )
                tooltip = f"{start} → {end}\nroom for {show(room, network.unit)}"
                arcs.append(
                    DrawnLink(f"{forward} {link.id}", start, end, style, scale(room), tooltip, True)
                )
    return replace(drawing, links=arcs, caption_key=f"room left{scale.suffix}", legend=_REACH)


def whole_solution(routing: Routing) -> Variables:
    """The 0–1 values that a checked answer gives the model's variables."""
    x, mu, gamma = (
        dict(enumerate(map(float, mask)))
        for mask in (routing.down, routing.kept_cut, routing.source_side)
    )
    return Variables(x, mu, gamma)


def _gamma(routing: Routing, values: Variables, name: str) -> float:
    network = routing.network
    merged = next((names[0] for names in (network.sources, network.sinks) if name in names), name)
    return values.gamma.get(network.index[merged], 0.0)


def model_drawing(routing: Routing, values: Variables, whole: bool, chosen: int | None) -> Drawing:
    """Each link with its number and its non-zero variables; each node with its γ."""
    drawing = result_drawing(routing, flows=False)
    links = []
    for index, link in enumerate(drawing.links):
        x, mu = round(values.x.get(index, 0), 2), round(values.mu.get(index, 0), 2)
        caption = " ".join(
            [f"#{index + 1}", *([f"x={x:g}"] if x else []), *([f"μ={mu:g}"] if mu else [])]
        )
        style = "path" if index == chosen else "blocked" if x else "kept" if mu else "plain"
        links.append(replace(link, caption=caption, style=style))
    nodes = [
        replace(
            node,
            caption=f"{node.name} γ={round(gamma, 2):g}",
            style="inside" if gamma > 0.995 else "outside" if gamma < 0.005 else "plain",
        )
        for node in drawing.nodes
        for gamma in [_gamma(routing, values, node.name)]
    ]
    legend = {
        "path": "the chosen row",
        "blocked": "x = 1: blocked" if whole else "x > 0",
        "kept": "μ = 1: kept" if whole else "μ > 0",
        "inside": "γ = 1: in U",
        "outside": "γ = 0",
    }
    return replace(
        drawing, links=links, nodes=nodes, caption_key="link number and variables", legend=legend
    )


def _modelled(network: Network) -> list[tuple[int, Link]]:
    """The links that can carry flow between the terminals, with their positions."""
    problem = formulate(network).problem
    return [
        (i, link) for i, link in enumerate(network.links()) if problem.tail[i] != problem.head[i]
    ]


def model_rows(routing: Routing, values: Variables) -> tuple[Table, list[int]]:
    """The cut rows with their values, and the link that each row belongs to."""
    rows: list[tuple[Cell, ...]] = []
    owners = []
    for index, link in _modelled(routing.network):
        terms = {f"μ{index + 1}": values.mu.get(index, 0)} if link.capacity != UNLIMITED else {}
        terms |= {} if link.protected else {f"x{index + 1}": values.x.get(index, 0)}
        ends = [(link.source, link.target), (link.target, link.source)][: 2 - link.directed]
        for start, end in ends:
            numbers = [
                f"{round(value, 2):g}" for value in (*terms.values(), _gamma(routing, values, end))
            ]
            row = " + ".join([*terms, f"γ[{end}]"]) + f" − γ[{start}] ≥ 0"
            rows.append(
                (
                    row,
                    f"{' + '.join(numbers)} − {round(_gamma(routing, values, start), 2):g}",
                )
            )
            owners.append(index)
    return Table(("Row", "Its values"), rows), owners


def model_text(network: Network, phi: Amount) -> str:
    """The objective and the rows that belong to no one link, as in the model that is solved."""
    formulation, scale = formulate(network), Scale(network)
    links = [(index + 1, link) for index, link in _modelled(network)]

    def number(value: Amount) -> str:
        return show_number(convert(value, network.unit, scale.unit))

    cost = " + ".join(f"{show_number(x.cost)} x{n}" for n, x in links if not x.protected)
    kept = " + ".join(f"{number(x.capacity)} μ{n}" for n, x in links if x.capacity != UNLIMITED)
    limit = formulation.flow(whole_units(phi, formulation.flow_unit))
    step = number(formulation.flow(1))
    rounding = f"  (Φ = {number(phi)}, rounded down: every flow is a multiple of {step})"
    lines = [
        f"minimise  {cost}",
        f"with      {kept or 0} ≤ {number(limit)}{scale.suffix}{rounding * (limit != phi)}",
        *(f"and       γ[{s}] − γ[{t}] ≥ 1" for s in network.sources for t in network.sinks),
        "and       the rows above",
    ]
    return "\n".join(lines)
