"""An upgrade plan as a table and as a picture."""

from dataclasses import replace

import numpy as np

from mfbp.analysis.upgrade import Purchase, Upgrade
from mfbp.model import edits
from mfbp.model.elements import Elements
from mfbp.model.geography import link_lengths
from mfbp.model.units import show
from mfbp.views.graphs import network_drawing
from mfbp.views.loads import with_failures
from mfbp.views.scene import Drawing, DrawnLink
from mfbp.views.tables import Cell, Table
from mfbp.views.wording.phrases import counted


def upgrade_table(result: Upgrade) -> Table:
    """A row for each link that gets modules."""

    def kind(one: Purchase) -> str:
        if one.suggested:
            return "new route (suggested)"
        return "new route" if one.new_route else "existing link"

    rows: list[tuple[Cell, ...]] = [
        (x.source, x.target, x.modules, x.cost, x.capacity, x.new_capacity, kind(x), x.id)
        for x in result.upgrades
    ]
    headers = ("From", "To", "Modules", "Cost", "Capacity", "New capacity", "Kind", "Link id")
    return Table(headers, rows, ("Capacity", "New capacity"), result.network.unit)


def routes_table(result: Upgrade) -> Table:
    """The routes that are suggested across a cut, with their lengths where those are known."""
    network, routes = result.network, result.suggestions
    if not (routes and network.geographic):
        return Table(("Suggested route from", "To"), [(x.source, x.target) for x in routes])
    lengths = link_lengths(edits.add_links(network, routes))[network.link_count :]
    rows: list[tuple[Cell, ...]] = [
        (x.source, x.target, round(km)) for x, km in zip(routes, lengths.tolist(), strict=True)
    ]
    return Table(("Suggested route from", "To", "Great circle (km)"), rows)


def upgrade_drawing(result: Upgrade) -> Drawing:
    """The plan; or, where there can be none, the cut and the routes suggested across it."""
    network = result.network if result.offered is None else result.network.between([], [])
    if result.suggestions:
        network = edits.add_links(network, result.suggestions)
    bought = {one.id: one for one in result.upgrades}
    suggested = {route.id for route in result.suggestions}
    unbuilt = {x.id for x in network.links() if not x.capacity and not x.reverse_capacity}

    def marked(link: DrawnLink) -> DrawnLink:
        if one := bought.get(link.id):
            state = (
                f"add {counted(one.modules, 'module')}, to {show(one.new_capacity, network.unit)}"
            )
            return replace(
                link,
                style="new route" if one.new_route else "upgrade",
                caption=f"+{one.modules:,}{' (suggested)' if one.suggested else ''}",
                tooltip=f"{link.tooltip}\n{state}",
            )
        if link.id in suggested:
            return replace(link, style="new route", caption="")
        return replace(link, style="candidate" if link.id in unbuilt else "plain", caption="")

    drawing = network_drawing(network)
    drawing = replace(
        drawing,
        links=list(map(marked, drawing.links)),
        caption_key=f"modules of {show(result.module, network.unit)}" if bought else "",
    )
    if result.status != "infeasible":
        return drawing
    nodes = [replace(n, style="outside") if n.name in result.cut_off else n for n in drawing.nodes]
    legend = {"outside": "cut off", "new route": "suggested route"}
    # The suggested links come last among the links, which moves the nodes' and groups' positions.
    found = (network.numbering.find(one.kind, [one.id])[0] for one in result.cut)
    cut = Elements(network, np.fromiter(found, dtype=np.int64))
    return with_failures(replace(drawing, nodes=nodes, legend=legend), cut)
