"""What the operations return. All numbers are exact and in the network's own units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Literal, overload

import simplejson

from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.arrays import Ints
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.model.study import Scenario

Kind = Literal["link", "node", "group"]


@dataclass(frozen=True)
class Element:
    """A link, a node or a shared-risk group. Only a link has ends, a capacity and a direction."""

    kind: Kind
    id: str
    cost: Amount
    source: str | None = None
    target: str | None = None
    capacity: Amount | None = None
    directed: bool | None = None


class Elements(Sequence[Element]):
    """An immutable list of elements that builds each one when asked, as answers can hold 100,000.

    Positions count a network's links, then its nodes, then its groups.
    """

    def __init__(
        self, network: Network, positions: Ints, costs: Literal["own", "unit", "protection"] = "own"
    ) -> None:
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
        network = self.network
        links = network.links(self.positions[self.positions < network.link_count])
        for position in (self.positions - network.link_count).tolist():
            if position < 0:
                link = next(links)
                cost = self._cost(link.cost, link.protection_cost)
                yield Element(
                    "link", link.id, cost, link.source, link.target, link.capacity, link.directed
                )
            elif position < len(network.nodes):
                risk = network.node_risk(name := network.nodes[position])
                yield Element("node", name, self._cost(risk.cost, risk.protection_cost))
            else:
                risk = network.group_risk(
                    name := list(network.groups)[position - len(network.nodes)]
                )
                yield Element("group", name, self._cost(risk.cost, risk.protection_cost))

    def _cost(self, own: Amount, protection: Amount) -> Amount:
        return {"own": own, "unit": 1, "protection": protection}[self._costs]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"<{len(self)} elements>"


@dataclass(frozen=True)
class Solution:
    """A checked set of failures.

    `bound` limits what any answer could reach: the cost for `solve`, the remaining flow for
    `interdict`. `source_side` is U, what the sources still reach once the remaining flow is routed.
    """

    status: Status
    cost: Amount | None  # None if infeasible
    bound: Amount | None
    max_flow: Amount
    remaining_flow: Amount
    blocked: Elements
    source_side: tuple[str, ...]
    method: str
    phi: Amount | None = None  # with `at_least`, the largest flow that falls short of it
    at_least: Amount | None = None
    budget: Amount | None = None
    protected_flow: Amount | None = None  # if infeasible: the flow that no failure can touch
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Step:
    """One stair. Until the next stair's cost, no failures leave less than `bound`."""

    cost: Amount
    remaining_flow: Amount
    blocked: Elements
    proved: bool
    bound: Amount


@dataclass(frozen=True)
class Frontier:
    """The steps by rising cost. Under "time_limit" some may be unproved and others missing."""

    status: Status
    max_flow: Amount
    steps: tuple[Step, ...]
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Pair:
    """ζ for one pair of nodes: None if no failures reach the target, or none was found in time."""

    source: str
    sink: str
    max_flow: Amount
    zeta: int | None
    status: Status
    phi: Amount | None
    at_least: Amount | None = None


@dataclass(frozen=True)
class Pairs:
    """Weakest first. Under "time_limit" it holds the pairs that were reached."""

    status: Status
    pairs: tuple[Pair, ...]
    total: int
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Hardening:
    """What to protect. It is infeasible when even the intact network misses the target."""

    status: Status
    cost: Amount | None
    bound: Amount | None
    protected: Elements
    failures: int
    max_flow: Amount
    phi: Amount | None
    at_least: Amount | None = None
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Loss:
    element: Element
    lost_flow: Amount
    remaining_flow: Amount


@dataclass(frozen=True)
class Ranking:
    """The elements whose failure alone loses flow, worst first."""

    status: Status
    max_flow: Amount
    losses: tuple[Loss, ...]


@dataclass(frozen=True)
class Alternatives:
    """Minimal blocking sets, cheapest first."""

    status: Status
    solutions: tuple[Solution, ...]


@dataclass(frozen=True)
class Outlook:
    """How the network fares in one scenario. If that no longer fits it, `problem` says why."""

    scenario: Scenario
    curve: Frontier | None  # with unit costs
    zeta: int | None  # None if no failures reach the target
    problem: str = ""


@dataclass(frozen=True)
class Comparison:
    """The baseline first, then each scenario. Under "time_limit" a ζ may be too high."""

    status: Status
    target: Amount
    outlooks: tuple[Outlook, ...]


@dataclass(frozen=True)
class Report:
    status: Status
    verdict: str
    html: str = field(repr=False)


@dataclass(frozen=True)
class Progress:
    """News from a running operation: a value and its bound, or a count and the result so far."""

    best: Amount | None = None
    bound: Amount | None = None
    done: int | None = None
    total: int | None = None
    partial: Frontier | Pairs | None = None


# Keys that only some questions or elements have; the others stay, as null.
_OPTIONAL = {"at_least", "budget", "protected_flow", "source", "target", "capacity", "directed"}


def to_json(result: object) -> str:
    """Any result as JSON with exact numbers. An unlimited amount is the string "inf"."""
    return simplejson.dumps(_plain(result), use_decimal=True)


def _plain(value: Any) -> Any:
    if isinstance(value, str | int | float | None):
        return value
    if is_dataclass(value):
        items = ((field.name, getattr(value, field.name)) for field in fields(value))
        return {
            key: _plain(item) for key, item in items if item is not None or key not in _OPTIONAL
        }
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    return "inf" if value == UNLIMITED else value
