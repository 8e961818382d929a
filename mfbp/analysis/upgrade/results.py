"""What `upgrade` returns."""

from dataclasses import dataclass, field
from typing import Literal

from mfbp.analysis.results import NOT_IN_JSON, OPTIONAL, Result
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.model.study import Scenario

Prices = Literal["column", "unit", "length"]


@dataclass(frozen=True)
class Purchase:
    """The modules to add to one link.

    Attributes:
        id: The link's id.
        source: Where it starts.
        target: Where it ends.
        modules: How many modules to add.
        cost: What they cost together.
        capacity: Today's capacity from the source to the target.
        new_capacity: That capacity with the modules. A two-way link's way back grows as much.
        new_route: Whether the link carries nothing today.
        suggested: Whether mfbp suggested the route from the coordinates, knowing no terrain.

    >>> import mfbp
    >>> line = mfbp.Network.from_links([("s", "t", 10)], source="s", sink="t")
    >>> mfbp.upgrade(line, at_least=25, failures=0, module=10).upgrades[0].new_capacity
    30
    """

    id: str
    source: str
    target: str
    modules: int
    cost: Amount
    capacity: Amount
    new_capacity: Amount
    new_route: bool
    suggested: bool


@dataclass(frozen=True)
class Upgrade(Result):
    """A plan, or the reason why there is none.

    Attributes:
        status: "optimal", "time_limit", or "infeasible" if no capacity can help.
        cost: The plan's price. None if there is no plan, or none was found in time.
        bound: No plan that holds costs less.
        upgrades: A `Purchase` for each link that gets modules.
        scenario: The plan as a `Scenario`. Its `applied(network)` is the upgraded network.
        failures: How many failures the plan survives.
        module: A module's capacity.
        cut: Failures that leave sites with no path. They are why a target is infeasible; under
            ECMP they are a warning, as such traffic loads no link.
        cut_off: Those sites.
        suggestions: If infeasible, candidate routes across the cut, as `Link`s of capacity 0.
        max_flow: For a flow target: today's flow, or today's carried traffic.
        phi: The target, if the flow has to stay above it.
        at_least: The target, if the flow has to reach it.
        worst_flow: What a fresh interdiction leaves of the upgraded network's flow. If infeasible,
            what the cut leaves whatever is bought.
        max_utilisation: Under ECMP: the utilisation that no link may pass. 1 is full.
        worst_utilisation: The highest that a fresh sweep finds in the upgraded network.
        offered: The sum of all demands, unless the question is about one pair.
        notes: What was assumed, as `Note`s.
        seconds: How long it took.

    >>> import mfbp
    >>> line = mfbp.Network.from_links([("s", "t", 10)], source="s", sink="t")
    >>> result = mfbp.upgrade(line, at_least=10, failures=1, module=10)
    >>> result.status, result.cut[0].id
    ('infeasible', '1')
    """

    status: Status
    cost: Amount | None
    bound: Amount | None
    upgrades: tuple[Purchase, ...]
    scenario: Scenario = field(metadata=NOT_IN_JSON)
    failures: int
    module: Amount
    cut: Elements
    cut_off: tuple[str, ...] = ()
    suggestions: tuple[Link, ...] = ()
    max_flow: Amount | None = field(default=None, metadata=OPTIONAL)
    phi: Amount | None = field(default=None, metadata=OPTIONAL)
    at_least: Amount | None = field(default=None, metadata=OPTIONAL)
    worst_flow: Amount | None = field(default=None, metadata=OPTIONAL)
    max_utilisation: Amount | None = field(default=None, metadata=OPTIONAL)
    worst_utilisation: float | None = field(default=None, metadata=OPTIONAL)
    seconds: float = field(default=0.0, compare=False)

    @property
    def network(self) -> Network:
        """Today's network, with every candidate route as a link of capacity 0."""
        return self.cut.network
