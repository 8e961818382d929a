"""What `loads` returns. Loads are floats, as equal splits make thirds."""

from dataclasses import dataclass, field
from typing import Literal

from mfbp.analysis.results import Result
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.status import Status

RoutingName = Literal["ecmp", "best"]
MetricName = Literal["file", "hops", "length", "inverse-capacity"]


@dataclass(frozen=True)
class LinkLoad:
    """One direction of one link.

    Attributes:
        id: The link's id.
        source: The node that this direction leaves.
        target: The node that it reaches.
        capacity: The capacity in this direction.
        metric: The metric that was routed by; None under the best routing or with no capacity.
        load: The traffic on it with no further failure, in the network's unit.
        utilisation: That load over the capacity. 1 is full; an unlimited link's is 0.
        worst_load: The highest load over all the failure sets.
        worst_utilisation: That load over the capacity.
        worst_failure: A smallest set that causes it; empty if no failure raises the load.

    >>> import mfbp
    >>> line = mfbp.Network.from_links([("a", "b", 10)], demands=[("a", "b", 4)])
    >>> mfbp.loads(line).links[0].utilisation
    0.4
    """

    id: str
    source: str
    target: str
    capacity: Amount
    metric: Amount | None
    load: float
    utilisation: float
    worst_load: float
    worst_utilisation: float
    worst_failure: Elements


@dataclass(frozen=True)
class Crossing:
    """One pair's traffic on one direction of a link.

    Attributes:
        source: Where the demand enters.
        target: Where it leaves.
        size: All that is offered between the two.
        toward: The end of the link that it runs to.
        load: How much of it crosses the link that way.

    >>> import mfbp
    >>> twins = mfbp.Network.from_links([("a", "b", 10)] * 2, demands=[("a", "b", 4)])
    >>> mfbp.loads(twins, link="1").crossings
    (Crossing(source='a', target='b', size=4.0, toward='b', load=2.0),)
    """

    source: str
    target: str
    size: float
    toward: str
    load: float


@dataclass(frozen=True)
class DemandPath:
    """One of a demand's paths.

    Attributes:
        nodes: The nodes along it, from the source to the target.
        links: The ids of the links between them.
        share: The share of the demand that takes it.
        load: That share, in the network's unit.

    >>> import mfbp
    >>> twins = mfbp.Network.from_links([("a", "b", 10)] * 2, demands=[("a", "b", 4)])
    >>> mfbp.loads(twins, demand=("a", "b")).paths[1]
    DemandPath(nodes=('a', 'b'), links=('2',), share=0.5, load=2.0)
    """

    nodes: tuple[str, ...]
    links: tuple[str, ...]
    share: float
    load: float


@dataclass(frozen=True)
class Loads(Result):
    """Every link's load in each direction.

    Attributes:
        status: "optimal" once every set is tried. Under "time_limit" the worst may be worse.
        routing: "ecmp" or "best".
        metric: Where the metrics came from; None under the best routing.
        failures: The most elements that fail together.
        offered: The sum of all demands.
        max_utilisation: The highest utilisation with no further failure. 1 is full.
        worst_utilisation: The highest over all the failure sets.
        worst_failure: A smallest set that causes it.
        unrouted: The traffic that has no path. It is left out of the loads.
        unrouted_at_failed_nodes: The part of that which starts or ends at a node that is down.
        worst_unrouted: The most that has none, over all the failure sets.
        worst_unrouted_failure: A smallest set that causes that.
        links: A `LinkLoad` for each direction of each link, in the network's order.
        failed: What the scenario has down throughout.
        sets_tried: How many failure sets were tried, not counting the empty one.
        sets: How many there are.
        crossings: The `Crossing`s of the link that was asked for, the largest first.
        paths: The `DemandPath`s of the demand that was asked for, largest first, 200 at most.
        notes: What was assumed, as `Note`s.
        seconds: How long it took.

    >>> import mfbp
    >>> line = mfbp.Network.from_links([("a", "b", 10)], demands=[("a", "b", 4)])
    >>> mfbp.loads(line, failures=1).worst_unrouted
    4.0
    """

    status: Status
    routing: RoutingName
    metric: MetricName | None
    failures: int
    max_utilisation: float
    worst_utilisation: float
    worst_failure: Elements
    unrouted: float
    unrouted_at_failed_nodes: float
    worst_unrouted: float
    worst_unrouted_failure: Elements
    links: tuple[LinkLoad, ...] = field(repr=False)
    failed: Elements
    sets_tried: int
    sets: int
    crossings: tuple[Crossing, ...] = field(default=(), repr=False)
    paths: tuple[DemandPath, ...] = field(default=(), repr=False)
    seconds: float = field(default=0.0, compare=False)

    @property
    def network(self) -> Network:
        """The network that was routed, with the scenario's new links and values."""
        return self.failed.network
