"""What failures do to the traffic: who loses what, which links fill, which sites are cut off."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np

from mfbp.analysis.results import NOT_IN_JSON
from mfbp.model.amounts import Amount, difference
from mfbp.model.arrays import Floats, Ints, Mask, mask_of
from mfbp.model.elements import Elements
from mfbp.model.network import Network

if TYPE_CHECKING:
    from mfbp.analysis.traffic_arrays import TrafficArrays
    from mfbp.solvers.traffic.lp import Routing

Cause = Literal["failed node", "cut off", "congestion"]


@dataclass(frozen=True)
class Shortfall:
    """A pair whose traffic is not all carried.

    Attributes:
        source: Where the traffic enters.
        target: Where it leaves.
        offered: The pair's demands together.
        carried: How much of that gets through.
        cause: "failed node" if an end is down, "cut off" if no path is left, else "congestion".
            The first two are facts. How congestion's loss divides is one best routing of many.

    >>> Shortfall("a", "b", 10, 4, "congestion").lost
    6
    """

    source: str
    target: str
    offered: Amount
    carried: Amount
    cause: Cause

    @property
    def lost(self) -> Amount:
        """How much does not get through."""
        return difference(self.offered, self.carried)


@dataclass(frozen=True, eq=False)
class Impact:
    """The traffic after some failures.

    Attributes:
        offered: The sum of all demands.
        intact: What is carried with nothing lost.
        carried: What is carried after the failures.
        own_loss: The part of the loss that starts or ends at a failed node.
        cut_off: The working sites that the failures part from the bulk of the network.
        full_links: The `Element`s of the bottlenecks: full links that hold the rest back.
        shortfalls: The `Shortfall`s, largest loss first.

    >>> import mfbp
    >>> line = Network.from_links([("a", "b", 5), ("b", "c", 5)])
    >>> line = line.with_demands([("a", "b", 1), ("a", "c", 2)])
    >>> mfbp.solve(line, 1, traffic=True, least_flow=True).impact.cut_off
    ('a',)
    """

    offered: Amount
    intact: Amount
    carried: Amount
    own_loss: Amount
    cut_off: tuple[str, ...]
    full_links: Elements
    shortfalls: tuple[Shortfall, ...] = field(repr=False)
    failed: Elements = field(metadata=NOT_IN_JSON)
    down: Mask = field(repr=False, metadata=NOT_IN_JSON)  # by link
    # Row 0 runs from each link's source to its target, and row 1 back. In the network's unit.
    load: Floats = field(repr=False, metadata=NOT_IN_JSON)

    @property
    def network(self) -> Network:
        """The network before the failures."""
        return self.failed.network


def impact_of(
    network: Network,
    arrays: "TrafficArrays",
    failed: Ints,
    before: "Routing",
    after: "Routing",
    carried: Amount | None = None,
) -> Impact:
    """The impact of the failures at these positions. `carried` is its exact value, if known."""
    numbering = network.numbering
    down, failed_nodes = numbering.links_down(failed), numbering.among("node", failed)
    intact = arrays.amount(before.value)
    carried = arrays.amount(after.value) if carried is None else carried
    intact = max(intact, carried)
    arc_load = after.load
    load = np.zeros((2, network.link_count))
    load[arrays.backward.astype(int), arrays.link] = arc_load * float(arrays.unit)
    # Other links may be full in this routing too, but these are in every best one.
    full = np.unique(arrays.link[(after.price > 0) & (arc_load > 0)])
    return Impact(
        offered=arrays.offered,
        intact=intact,
        carried=carried,
        own_loss=min(
            arrays.delivered_at(failed_nodes, before.delivered), difference(intact, carried)
        ),
        cut_off=_cut_off(network, down, failed_nodes),
        full_links=Elements(network, full),
        shortfalls=_shortfalls(network, arrays, down, failed_nodes, after.delivered),
        failed=Elements(network, failed),
        down=down,
        load=load,
    )


def _shortfalls(
    network: Network, arrays: "TrafficArrays", down: Mask, failed_nodes: Ints, delivered: Floats
) -> tuple[Shortfall, ...]:
    problem = arrays.problem
    endless = delivered >= problem.beyond_any_flow
    lost = np.where(endless, 0, arrays.size.floats() / float(arrays.unit) - delivered)
    at_failed, has_path = arrays.touching(failed_nodes), problem.has_path(down[arrays.link])
    short = np.flatnonzero(lost > np.where(has_path, 0.5 + problem.noise, 0))

    def shortfall(demand: int) -> Shortfall:
        cause: Cause = "congestion" if has_path[demand] else "cut off"
        return Shortfall(
            network.nodes[arrays.source[demand]],
            network.nodes[arrays.target[demand]],
            arrays.size[demand],
            arrays.amount(delivered[demand]),
            "failed node" if at_failed[demand] else cause,
        )

    return tuple(map(shortfall, short[np.argsort(-lost[short], kind="stable")].tolist()))


def _cut_off(network: Network, down: Mask, failed_nodes: Ints) -> tuple[str, ...]:
    """Of each part of the intact network, the piece with the most nodes counts as the bulk."""
    from scipy.sparse.csgraph import connected_components

    from mfbp.solvers.flow import adjacency

    table, size = network.table, len(network.nodes)
    carrying = (table.capacity.floats() > 0) | (table.capacity_back.floats() > 0)
    part, piece = (
        connected_components(adjacency(size, table.tail[up], table.head[up]), directed=False)[1]
        for up in (carrying, carrying & ~down)
    )
    working = ~mask_of(failed_nodes, size)
    largest_first = np.argsort(-np.bincount(piece, working)[piece], kind="stable")
    bulk = piece[largest_first[np.unique(part[largest_first], return_index=True)[1]]]
    return tuple(network.nodes[node] for node in np.flatnonzero(working & ~np.isin(piece, bulk)))
