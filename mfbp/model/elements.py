"""Whatever can fail, and the one numbering of it: a network's links, its nodes, then its groups."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, overload

import numpy as np

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, quoted
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.attributes import KINDS, Kind
from mfbp.model.risks import Risk

if TYPE_CHECKING:
    from mfbp.model.network import Network

FAILURE_KINDS = tuple(f"{kind}s" for kind in KINDS)


def failure_kinds(fail: str | Iterable[str]) -> tuple[str, ...]:
    """What can fail, from "links,nodes" or a list of such words, in the standard order."""
    given = fail.split(",") if isinstance(fail, str) else fail
    words = [str(word).strip().lower() for word in given]
    kinds = {word if word.endswith("s") else f"{word}s" for word in words}
    if not kinds or not kinds <= set(FAILURE_KINDS):
        raise InputError(
            "What can fail must be one or more of links, nodes and groups, not "
            f"{quoted(','.join(words))}."
        )
    return tuple(kind for kind in FAILURE_KINDS if kind in kinds)


class Numbering:
    """An element's *position* is its number here. No other code does arithmetic on positions."""

    def __init__(self, network: "Network") -> None:
        self._network = network
        self._groups = tuple(network.groups)
        counts = (network.link_count, len(network.nodes), len(self._groups))
        self._starts = [0, *itertools.accumulate(counts)]

    def __len__(self) -> int:
        return self._starts[-1]

    def span(self, kind: Kind) -> slice:
        """Where the elements of one kind lie in an array that has an entry a position."""
        return slice(*self._starts[KINDS.index(kind) :][:2])

    def positions(self, kind: Kind) -> Ints:
        """The positions of all links, all nodes or all groups, in the network's order."""
        return np.arange(self.span(kind).start, self.span(kind).stop)

    def find(self, kind: Kind, names: Sequence[str]) -> Ints:
        """The positions of links by id, or of nodes or groups by name."""
        if kind == "link":
            return self._network.find_links(names)
        number = self._network.find_node if kind == "node" else self._find_group
        return np.array([self.span(kind).start + number(name) for name in names], dtype=np.int64)

    def _find_group(self, name: str) -> int:
        if name not in self._network.groups:
            raise InputError(self._network.unknown_group(name))
        return self._groups.index(name)

    def among(self, kind: Kind, positions: Sequence[int] | Ints) -> Ints:
        """Those positions that are of this kind, as numbers within that kind."""
        span, numbers = self.span(kind), np.asarray(positions, dtype=np.int64)
        return np.asarray(numbers[(numbers >= span.start) & (numbers < span.stop)] - span.start)

    def names(self, kind: Literal["node", "group"], positions: Sequence[int] | Ints) -> list[str]:
        """The names of the nodes, or the groups, among these positions."""
        names = self._network.nodes if kind == "node" else self._groups
        return [names[number] for number in self.among(kind, positions).tolist()]

    def kind(self, position: int) -> Kind:
        """What lies at a position."""
        return next(kind for kind in KINDS if position < self.span(kind).stop)

    def risks(self) -> list[Risk]:
        """Each node's risk and then each group's."""
        network = self._network
        return [*map(network.node_risk, network.nodes), *map(network.group_risk, self._groups)]

    def amounts(self, attribute: str) -> Amounts:
        """A numeric attribute that all kinds have, such as the cost, by position."""
        others = Amounts.of(getattr(risk, attribute) for risk in self.risks())
        return Amounts.joined(getattr(self._network.table, attribute), others)

    def protected(self) -> Mask:
        """The elements that are marked as never failing."""
        others = np.array([risk.protected for risk in self.risks()], dtype=bool)
        return np.concatenate([self._network.table.protected, others])

    def can_fail(self, kinds: Sequence[str]) -> Mask:
        """The unprotected elements of these kinds, as `failure_kinds` names them."""
        chosen = np.zeros(len(self), dtype=bool)
        for kind, plural in zip(KINDS, FAILURE_KINDS, strict=True):
            chosen[self.span(kind)] = plural in kinds
        return chosen & ~self.protected()

    def links_of(self, position: int) -> Ints:
        """The links that go down with one element."""
        kind, table = self.kind(position), self._network.table
        number = position - self.span(kind).start
        if kind == "node":
            return np.flatnonzero((table.tail == number) | (table.head == number))
        return np.array([number]) if kind == "link" else self._network.groups[self._groups[number]]

    def links_down(self, failed: Sequence[int] | Ints) -> Mask:
        """The links that are lost with these elements."""
        table, chosen = self._network.table, mask_of(failed, len(self))
        nodes = chosen[self.span("node")]
        down = chosen[self.span("link")] | nodes[table.tail] | nodes[table.head]
        for name in self.names("group", failed):
            down[self._network.groups[name]] = True
        return np.asarray(down)


@dataclass(frozen=True)
class Element:
    """A link, a node or a shared-risk group in a result.

    Attributes:
        kind: "link", "node" or "group".
        id: The link's id, or the name of the node or the group.
        cost: What its failure costs; in a `Hardening`, what protecting it costs.
        source: Where a link starts. This and the rest are None for a node or a group.
        target: Where a link ends.
        capacity: A link's capacity from its source to its target.
        directed: Whether a link is one-way.

    >>> Element("node", "Paris", 1).capacity is None
    True
    """

    kind: Kind
    id: str
    cost: Amount
    source: str | None = None
    target: str | None = None
    capacity: Amount | None = None
    directed: bool | None = None


ShownCost = Literal["own", "unit", "protection"]


class Elements(Sequence[Element]):
    """A read-only list of elements that builds each one when asked, as answers can hold 100,000."""

    def __init__(self, network: "Network", positions: Ints, costs: ShownCost = "own") -> None:
        self.network, self.positions, self._costs = network, positions, costs

    def __len__(self) -> int:
        return len(self.positions)

    @overload
    def __getitem__(self, index: int) -> Element: ...
    @overload
    def __getitem__(self, index: slice) -> "Elements": ...
    def __getitem__(self, index: int | slice) -> "Element | Elements":
        if isinstance(index, slice):
            return Elements(self.network, self.positions[index], self._costs)
        return next(iter(Elements(self.network, self.positions[[index]], self._costs)))

    def __iter__(self) -> Iterator[Element]:
        network, numbering = self.network, self.network.numbering
        links = network.links(numbering.among("link", self.positions))
        nodes = iter(numbering.names("node", self.positions))
        groups = iter(numbering.names("group", self.positions))
        for kind in map(numbering.kind, self.positions.tolist()):
            if kind == "link":
                link = next(links)
                cost = self._cost(link.cost, link.protection_cost)
                yield Element(
                    kind, link.id, cost, link.source, link.target, link.capacity, link.directed
                )
            else:
                name = next(nodes if kind == "node" else groups)
                risk = network.node_risk(name) if kind == "node" else network.group_risk(name)
                yield Element(kind, name, self._cost(risk.cost, risk.protection_cost))

    @property
    def own_cost(self) -> Amount:
        """What these failures cost by the network's own weights."""
        return self.network.numbering.amounts("cost").take(self.positions).total()

    @property
    def all_cost_one(self) -> bool:
        """Whether every failure in the network costs 1, so that a budget is a count."""
        costs = self.network.numbering.amounts("cost")
        return self._costs == "unit" or bool((costs.digits == 10**costs.places).all())

    def _cost(self, own: Amount, protection: Amount) -> Amount:
        return {"own": own, "unit": 1, "protection": protection}[self._costs]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"<{len(self)} elements>"
