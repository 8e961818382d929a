"""What to draw for a network and for a result."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.elements import Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import convert, display_unit, show, show_number
from mfbp.views import wording
from mfbp.views.excerpt import around_the_cut
from mfbp.views.layout import is_drawable, placed
from mfbp.views.scene import Drawing, DrawnLink, DrawnNode


class Scale:
    """Short numbers in one unit for all the labels of a picture. Tooltips have the exact ones."""

    def __init__(self, network: Network) -> None:
        capacities = network.table.capacity
        positive = np.flatnonzero(capacities.digits[:5000])
        typical = (
            capacities[positive[np.argsort(capacities.digits[positive])[len(positive) * 3 // 4]]]
            if len(positive)
            else 0
        )
        self._stored, self.unit = network.unit, display_unit(typical, network.unit)
        self.suffix = f", in {self.unit}" if self.unit else ""

    def value(self, amount: Amount) -> float:
        return float(convert(amount, self._stored, self.unit))

    def __call__(self, amount: Amount) -> str:
        if amount == UNLIMITED:
            return "∞"
        number = self.value(amount)
        return f"{number:,.0f}" if 10_000 <= number < 10**9 else f"{number:.4g}"


def network_drawing(network: Network, costs: bool = False) -> Drawing:
    """The whole network with its capacities, and no result."""
    network, scale = placed(network), Scale(network)
    nodes = [_node(network, name, network.roles.get(name, "plain")) for name in network.nodes]
    links = [
        _link(network, link, "plain", _capacity(link, scale, costs)) for link in network.links()
    ]
    return Drawing(
        nodes, network.positions, links, _capacity_key(network, scale, costs), network.geographic
    )


def result_drawing(routing: Routing, flows: bool = True, costs: bool = False) -> Drawing:
    """The failures, the cut and the flow that remains."""
    network, scale = placed(routing.network), Scale(routing.network)
    if is_drawable(network):
        links, nodes = np.arange(network.link_count), np.arange(len(network.nodes))
        positions, note = network.positions, ""
    else:
        links, nodes, positions = around_the_cut(routing)
        in_cut = routing.down | routing.kept_cut
        note = (
            f"This network is too large to draw. Shown: {in_cut[links].sum():,} of the "
            f"{in_cut.sum():,} links in the cut, and their neighbourhood."
        )
    failed, failed_nodes = (
        set(network.numbering.among(kind, routing.failed.positions).tolist())
        for kind in ("link", "node")
    )
    groups = set(network.numbering.names("group", routing.failed.positions))

    def node_style(node: int) -> str:
        if node in failed_nodes:
            return "failed"
        if routing.value == UNLIMITED:
            return "plain"
        return "inside" if routing.source_side[node] else "outside"

    def drawn(index: int, link: Link) -> DrawnLink:
        capacity = _capacity(link, scale, costs)
        if index in failed:
            return _link(network, link, "blocked", capacity, "blocked")
        if causes := [group for group in link.groups if group in groups]:
            return _link(
                network,
                link,
                "blocked",
                f"{capacity} · {causes[0]}",
                f"down with {wording.listed(causes)}",
            )
        if routing.down[index]:
            return _link(network, link, "lost", "", "down with its node")
        if not flows or routing.value == UNLIMITED:
            return _link(network, link, "kept" if routing.kept_cut[index] else "plain", capacity)
        carried = routing.carried(index)
        style = "kept" if routing.kept_cut[index] else "flow" if carried else "idle"
        start, end = (
            (link.target, link.source) if routing.net[index] < 0 else (link.source, link.target)
        )
        state = f"carries {show(carried, network.unit)}" + (f" toward {end}" if carried else "")
        return replace(
            _link(network, link, style, f"{scale(carried)}/{capacity}", state),
            start=start,
            end=end,
            arrow=link.directed or bool(carried),
        )

    key = _capacity_key(network, scale, costs)
    return Drawing(
        [_node(network, network.nodes[node], node_style(node)) for node in nodes.tolist()],
        positions,
        list(map(drawn, links.tolist(), network.links(links))),
        f"flow/{key}" if flows and routing.value != UNLIMITED else key,
        network.geographic and not note,
        note,
    )


def protection_drawing(protected: Elements) -> Drawing:
    network = protected.network
    chosen = {
        kind: {e.id for e in protected if e.kind == kind} for kind in ("link", "node", "group")
    }
    drawing = network_drawing(network)

    def marked(drawn: DrawnLink, link: Link) -> DrawnLink:
        if link.id in chosen["link"]:
            return replace(drawn, style="protect")
        if groups := [group for group in link.groups if group in chosen["group"]]:
            return replace(drawn, style="protect group", caption=groups[0])
        return drawn

    drawing = replace(drawing, links=list(map(marked, drawing.links, network.links())))
    return restyled(drawing, {}, dict.fromkeys(chosen["node"], "protect"))


def restyled(drawing: Drawing, links: Mapping[str, str], nodes: Mapping[str, str]) -> Drawing:
    return replace(
        drawing,
        links=[replace(link, style=links.get(link.id, link.style)) for link in drawing.links],
        nodes=[replace(node, style=nodes.get(node.name, node.style)) for node in drawing.nodes],
    )


def _capacity(link: Link, scale: Scale, costs: bool) -> str:
    text = f"{'≈' if link.assumed else ''}{scale(link.capacity)}"
    return f"{text} ({show_number(link.cost)})" if costs and not link.protected else text


def _capacity_key(network: Network, scale: Scale, costs: bool) -> str:
    assumed = "; ≈ assumed" if network.table.assumed.any() else ""
    return f"capacity{' (cost)' if costs else ''}{scale.suffix}{assumed}"


def _node(network: Network, name: str, style: str) -> DrawnNode:
    role = network.roles.get(name, "")
    caption = f"{name} ({role})" if role and name.lower() != role else name
    protected = network.node_risk(name).protected
    return DrawnNode(
        name, style, caption, caption + ("\nprotected" if protected else ""), bool(role), protected
    )


def _link(network: Network, link: Link, style: str, caption: str, state: str = "") -> DrawnLink:
    lines = [
        wording.link_title(link),
        f"capacity {show(link.capacity, network.unit)}{' (assumed)' if link.assumed else ''}",
        "protected" if link.protected else f"cost {show_number(link.cost)}",
        f"groups: {wording.listed(link.groups)}" if link.groups else "",
        state,
    ]
    tooltip = "\n".join(filter(None, lines))
    return DrawnLink(
        link.id, link.source, link.target, style, caption, tooltip, link.directed, link.protected
    )
