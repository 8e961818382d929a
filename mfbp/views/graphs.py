"""What to draw for a network and for a result."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from mfbp.analysis.routing import Routing
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.elements import Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import convert, display_unit, show, show_number
from mfbp.views import tooltips, wording
from mfbp.views.excerpt import Excerpt, around_the_cut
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
        """The amount in the picture's unit."""
        return float(convert(amount, self._stored, self.unit))

    def __call__(self, amount: Amount) -> str:
        if amount == UNLIMITED:
            return "∞"
        number = self.value(amount)
        return f"{number:,.0f}" if 10_000 <= number < 10**9 else f"{number:.4g}"


def network_drawing(network: Network, costs: bool = False) -> Drawing:
    """The whole network with its capacities, and no result."""
    parts = _parts(network, costs) if is_drawable(network) else _Parts(network, costs)
    nodes = [replace(node, style=network.roles.get(node.name, "plain")) for node in parts.nodes]
    return Drawing(nodes, parts.positions, list(parts.links), parts.key, parts.geographic)


def result_drawing(
    routing: Routing, flows: bool = True, costs: bool = False, idle_labels: bool = False
) -> Drawing:
    """The failures, the cut and the flow that remains.

    Without `flows`, labels give capacities alone. `idle_labels` also labels the idle links.
    """
    network, note = routing.network, ""
    if is_drawable(network):
        parts = _parts(network, costs)
    else:
        parts = _Parts(network, costs, around_the_cut(routing))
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


class _Parts:
    """A network's nodes and links drawn plainly: all that is the same for every answer."""

    def __init__(self, network: Network, costs: bool, excerpt: Excerpt | None = None) -> None:
        if excerpt is None:
            whole = placed(network)
            excerpt = Excerpt(
                np.arange(network.link_count), np.arange(len(network.nodes)), whole.positions
            )
            self.geographic = whole.geographic
        else:
            self.geographic = False
        self.link_numbers, self.node_numbers, self.positions = excerpt
        self.scale, self.costs = Scale(network), costs
        self.records = list(network.links(self.link_numbers))
        self.nodes = [_node(network, network.nodes[node]) for node in self.node_numbers.tolist()]
        self.links = [
            DrawnLink(
                link.id,
                link.source,
                link.target,
                "plain",
                self.capacity(link),
                tooltips.of_link(network, link),
                link.directed,
                link.protected,
            )
            for link in self.records
        ]
        both = " there ⇄ back" if any(map(_unequal_ways, self.records)) else ""
        assumed = "; ≈ assumed" if network.table.assumed.any() else ""
        self.key = f"capacity{both}{' (cost)' if costs else ''}{self.scale.suffix}{assumed}"

    def capacity(self, link: Link, way: Literal["ahead", "back", "both"] = "both") -> str:
        """A link's label: its capacity in one direction or both, and its cost if that is wanted."""
        text = self.scale(link.capacity)
        if _unequal_ways(link) and way != "ahead":
            back = self.scale(link.reverse_capacity)
            text = back if way == "back" else f"{text} ⇄ {back}"
        text = f"≈{text}" if link.assumed else text
        return f"{text} ({show_number(link.cost)})" if self.costs and not link.protected else text


@lru_cache(maxsize=32)
def _parts(network: Network, costs: bool) -> _Parts:
    return _Parts(network, costs)


def _unequal_ways(link: Link) -> bool:
    return not link.directed and link.reverse_capacity not in (None, link.capacity)


def _result_nodes(routing: Routing, parts: _Parts) -> list[DrawnNode]:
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
    routing: Routing, parts: _Parts, flows: bool, idle_labels: bool
) -> list[DrawnLink]:
    numbering, unit = routing.network.numbering, routing.network.unit
    failed = set(numbering.among("link", routing.failed.positions).tolist())
    groups = set(numbering.names("group", routing.failed.positions))

    def drawn(index: int, link: Link, plain: DrawnLink) -> DrawnLink:
        if routing.down[index]:
            causes = [] if index in failed else [name for name in link.groups if name in groups]
            if causes:
                caption = f"{plain.caption} · {causes[0]}"
                return _in_state(plain, "blocked", caption, f"down with {wording.listed(causes)}")
            if index in failed:
                return _in_state(plain, "blocked", plain.caption, "blocked")
            return _in_state(plain, "lost", "", "down with its node")
        kept, net = routing.kept_cut[index], routing.net[index]
        if not flows:
            return replace(plain, style="kept") if kept else plain
        if not net:
            caption = f"0/{plain.caption}" if kept or idle_labels else ""
            return _in_state(plain, "kept" if kept else "idle", caption, "carries 0")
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


def _in_state(link: DrawnLink, style: str, caption: str, state: str) -> DrawnLink:
    tooltip = f"{link.tooltip}\n{state}"
    return DrawnLink(
        link.id, link.start, link.end, style, caption, tooltip, link.arrow, link.protected
    )


def protection_drawing(protected: Elements) -> Drawing:
    """The network, with what is to be protected marked."""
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
    """The drawing with other styles for some links, by id, and some nodes, by name."""
    return replace(
        drawing,
        links=[replace(link, style=links.get(link.id, link.style)) for link in drawing.links],
        nodes=[replace(node, style=nodes.get(node.name, node.style)) for node in drawing.nodes],
    )


def _node(network: Network, name: str) -> DrawnNode:
    role = network.roles.get(name, "")
    caption = f"{name} ({role})" if role and name.lower() != role else name
    tooltip = tooltips.of_node(network, name, caption)
    return DrawnNode(name, "plain", caption, tooltip, bool(role), network.node_risk(name).protected)
