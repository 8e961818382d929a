"""What to draw for a network and for a result."""

from collections.abc import Mapping
from dataclasses import replace

from mfbp.analysis.impact import Impact
from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED
from mfbp.model.elements import Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.views.excerpt import around_the_cut
from mfbp.views.impact import impact_drawing
from mfbp.views.layout import is_drawable
from mfbp.views.parts import Parts, failed_links, in_state, whole
from mfbp.views.parts import Scale as Scale
from mfbp.views.scene import Drawing, DrawnLink, DrawnNode


def network_drawing(network: Network, costs: bool = False) -> Drawing:
    """The whole network with its capacities, and no result."""
    parts = whole(network, costs) if is_drawable(network) else Parts(network, costs)
    nodes = [replace(node, style=network.roles.get(node.name, "plain")) for node in parts.nodes]
    return Drawing(nodes, parts.positions, list(parts.links), parts.key, parts.geographic)


def result_drawing(
    routing: Routing | Impact, flows: bool = True, costs: bool = False, idle_labels: bool = False
) -> Drawing:
    """The failures, the cut and the flow that remains; or for all traffic, what they do to that.

    Without `flows`, labels give capacities alone. `idle_labels` also labels the idle links.
    """
    if isinstance(routing, Impact):
        return impact_drawing(routing, costs)
    network, note = routing.network, ""
    if is_drawable(network):
        parts = whole(network, costs)
    else:
        parts = Parts(network, costs, around_the_cut(routing))
        in_cut = routing.down | routing.kept_cut
        note = (
            f"This network is too large to draw. Shown: {in_cut[parts.link_numbers].sum():,} of "
            f"the {in_cut.sum():,} links in the cut, and their neighbourhood."
        )
    flows = flows and routing.value != UNLIMITED
    return Drawing(
        _result_nodes(routing, parts),
        parts.positions,
        _result_links(routing, parts, flows, idle_labels),
        f"flow/{parts.key}" if flows else parts.key,
        parts.geographic,
        note,
    )


def _result_nodes(routing: Routing, parts: Parts) -> list[DrawnNode]:
    failed = set(routing.network.numbering.names("node", routing.failed.positions))
    inside = routing.source_side[parts.node_numbers].tolist()
    styles = ["inside" if within else "outside" for within in inside]
    if routing.value == UNLIMITED:
        styles = ["plain"] * len(inside)
    return [
        replace(node, style="failed" if node.name in failed else style)
        for node, style in zip(parts.nodes, styles, strict=True)
    ]


def _result_links(
    routing: Routing, parts: Parts, flows: bool, idle_labels: bool
) -> list[DrawnLink]:
    down, unit = failed_links(routing.failed, parts, routing.down), routing.network.unit

    def drawn(index: int, link: Link, plain: DrawnLink) -> DrawnLink:
        if index in down:
            return down[index]
        kept, net = routing.kept_cut[index], routing.net[index]
        if not flows:
            return replace(plain, style="kept") if kept else plain
        if not net:
            caption = f"0/{plain.caption}" if kept or idle_labels else ""
            return in_state(plain, "kept" if kept else "idle", caption, "carries 0")
        carried = routing.carried(index)
        start, end = (link.source, link.target) if net > 0 else (link.target, link.source)
        return DrawnLink(
            link.id,
            start,
            end,
            "kept" if kept else "flow",
            f"{parts.scale(carried)}/{parts.capacity(link, 'ahead' if net > 0 else 'back')}",
            f"{plain.tooltip}\ncarries {show(carried, unit)} toward {end}",
            True,
            link.protected,
        )

    return list(map(drawn, parts.link_numbers.tolist(), parts.records, parts.links))


def protection_drawing(protected: Elements, traffic: bool = False) -> Drawing:
    """The network, with what is to be protected marked. All `traffic` has no source or sink."""
    network = protected.network
    chosen = {
        kind: {e.id for e in protected if e.kind == kind} for kind in ("link", "node", "group")
    }
    drawing = network_drawing(network.between([], []) if traffic else network)

    def marked(drawn: DrawnLink, link: Link) -> DrawnLink:
        if link.id in chosen["link"]:
            return replace(drawn, style="protect")
        if groups := [group for group in link.groups if group in chosen["group"]]:
            return replace(drawn, style="protect group", caption=groups[0])
        return drawn

    drawing = replace(drawing, links=list(map(marked, drawing.links, network.links())))
    return restyled(drawing, {}, dict.fromkeys(chosen["node"], "protect"))


def restyled(drawing: Drawing, links: Mapping[str, str], nodes: Mapping[str, str]) -> Drawing:
    """The drawing with other styles for some links, by id, and some nodes, by name."""
    return replace(
        drawing,
        links=[replace(link, style=links.get(link.id, link.style)) for link in drawing.links],
        nodes=[replace(node, style=nodes.get(node.name, node.style)) for node in drawing.nodes],
    )
