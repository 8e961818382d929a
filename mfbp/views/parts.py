"""What all pictures of one network share: its nodes and links drawn plainly, and its numbers."""

from functools import lru_cache
from typing import Literal

import numpy as np

from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.arrays import Mask
from mfbp.model.elements import Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import convert, display_unit, show_number
from mfbp.views import tooltips, wording
from mfbp.views.excerpt import Excerpt
from mfbp.views.layout import placed
from mfbp.views.scene import DrawnLink, DrawnNode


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
        self.factor = self.value(1)  # from the network's unit to the picture's
        self.suffix = f", in {self.unit}" if self.unit else ""

    def value(self, amount: Amount) -> float:
        """The amount in the picture's unit."""
        return float(convert(amount, self._stored, self.unit))

    def __call__(self, amount: Amount) -> str:
        return "∞" if amount == UNLIMITED else self.short(self.value(amount))

    @staticmethod
    def short(number: float) -> str:
        """A number that is in the picture's unit already."""
        return f"{number:,.0f}" if 999.95 <= number < 10**9 else f"{number:.4g}"


class Parts:
    """A network's nodes and links drawn plainly: all that is the same for every answer."""

    def __init__(self, network: Network, costs: bool, excerpt: Excerpt | None = None) -> None:
        if excerpt is None:
            laid_out = placed(network)
            excerpt = Excerpt(
                np.arange(network.link_count), np.arange(len(network.nodes)), laid_out.positions
            )
            self.geographic = laid_out.geographic
        else:
            self.geographic = False
        self.link_numbers, self.node_numbers, self.positions = excerpt
        self.scale, self.costs = Scale(network), costs
        self._all_assumed = bool(network.link_count and network.table.assumed.all())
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
        assumed = "; capacities are assumed" if self._all_assumed else assumed
        self.key = f"capacity{both}{' (cost)' if costs else ''}{self.scale.suffix}{assumed}"

    def capacity(self, link: Link, way: Literal["ahead", "back", "both"] = "both") -> str:
        """A link's label: its capacity in one direction or both, and its cost if that is wanted."""
        text = self.scale(link.capacity)
        if _unequal_ways(link) and way != "ahead":
            back = self.scale(link.reverse_capacity)
            text = back if way == "back" else f"{text} ⇄ {back}"
        text = f"≈{text}" if link.assumed and not self._all_assumed else text
        return f"{text} ({show_number(link.cost)})" if self.costs and not link.protected else text


@lru_cache(maxsize=32)
def whole(network: Network, costs: bool) -> Parts:
    """For a network that is small enough to draw. Kept, as each move of a slider needs it."""
    return Parts(network, costs)


def _unequal_ways(link: Link) -> bool:
    return not link.directed and link.reverse_capacity not in (None, link.capacity)


def failed_links(failed: Elements, parts: Parts, down: Mask) -> dict[int, DrawnLink]:
    """Each link that is down, by position, drawn to show whether it or something else failed."""
    numbering = failed.network.numbering
    themselves = set(numbering.among("link", failed.positions).tolist())
    groups = set(numbering.names("group", failed.positions))
    drawn = {}
    for place in np.flatnonzero(down[parts.link_numbers]).tolist():
        index, plain = int(parts.link_numbers[place]), parts.links[place]
        causes = [name for name in parts.records[place].groups if name in groups]
        if index in themselves:
            drawn[index] = in_state(plain, "blocked", plain.caption, "blocked")
        elif causes:
            caption, state = f"{plain.caption} · {causes[0]}", f"down with {wording.listed(causes)}"
            drawn[index] = in_state(plain, "blocked", caption, state)
        else:
            drawn[index] = in_state(plain, "lost", "", "down with its node")
    return drawn


def in_state(link: DrawnLink, style: str, caption: str, state: str) -> DrawnLink:
    """The link in another style, with its state as the last line of its tooltip."""
    tooltip = f"{link.tooltip}\n{state}"
    return DrawnLink(
        link.id, link.start, link.end, style, caption, tooltip, link.arrow, link.protected
    )


def _node(network: Network, name: str) -> DrawnNode:
    role = network.roles.get(name, "")
    caption = f"{name} ({role})" if role and name.lower() != role else name
    tooltip = tooltips.of_node(network, name, caption)
    return DrawnNode(name, "plain", caption, tooltip, bool(role), network.node_risk(name).protected)
