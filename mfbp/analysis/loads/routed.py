"""From a named network to a router over arrays."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, get_args

import numpy as np

from mfbp.analysis.loads.metrics import arc_metrics
from mfbp.analysis.loads.results import MetricName, RoutingName
from mfbp.errors import InputError, Remedy
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import NO_INDICES, Ints, Mask, mask_of
from mfbp.model.network import Network
from mfbp.model.study import Scenario
from mfbp.solvers.traffic.worst_loads import Router, Sweep

if TYPE_CHECKING:
    from mfbp.solvers.traffic.ecmp_kernel import Graph

# Destinations times link directions.
MAX_SIZE = {"ecmp": 20_000_000, "best": 1_000_000}


@dataclass(frozen=True, eq=False)
class Routed:
    """A network's arcs and demands, with the router that takes the demands over the arcs."""

    network: Network
    arcs: Arcs
    graph: "Graph"
    router: Router
    metrics: Amounts | None
    notes: tuple[str, ...]

    def up(self, failed: Ints) -> Mask:
        """The arcs that can be routed over once these elements have failed."""
        return self.arcs.routable & ~self.network.numbering.links_down(failed)[self.arcs.link]

    def sweep(self, failed: Ints, candidates: Ints) -> tuple[Sweep, Ints]:
        """The sweep over those candidates that take a working arc down, and their positions."""
        up, order = self.up(failed), self.arcs.in_link_order
        firsts = np.searchsorted(self.arcs.link[order], np.arange(self.network.link_count + 1))
        positions, taken = [], []
        for position in candidates.tolist():
            links = self.network.numbering.links_of(position).tolist()
            arcs = np.concatenate([NO_INDICES, *(order[firsts[x] : firsts[x + 1]] for x in links)])
            if up[arcs].any():
                positions.append(position)
                taken.append(arcs[up[arcs]])
        starts = np.cumsum([0, *map(len, taken)])
        sweep = Sweep(self.router, up, starts, np.concatenate([NO_INDICES, *taken]))
        return sweep, np.array(positions, dtype=np.int64)


def routed(
    network: Network, routing: RoutingName, metric: MetricName, scenario: Scenario
) -> Routed:
    """Check that the network can be routed this way, and set the router up."""
    _check(network, routing)
    from mfbp.solvers.traffic.ecmp import Ecmp, graph_of

    arcs = Arcs.of(network.table)
    closed = mask_of([network.index[name] for name in network.no_transit], len(network.nodes))
    source, target = network.demands.ends(network.index)
    graph = graph_of(closed, arcs.tail, arcs.head, source, target, network.demands.size.floats())
    if len(graph.destinations) * max(len(arcs), len(closed)) > MAX_SIZE[routing]:
        other_way = [Remedy("ECMP takes larger networks", "routing", "ecmp")]
        raise InputError(
            f"This is too large to route: {len(graph.destinations):,} destinations times "
            f"{max(len(arcs), len(closed)):,} link directions or nodes, where the limit is "
            f"{MAX_SIZE[routing]:,}.",
            *(other_way if routing == "best" else []),
        )
    if routing == "best":
        from mfbp.solvers.traffic.balancing import Balancer

        capacity = np.where(arcs.routable, arcs.capacity.floats(), np.inf)
        return Routed(network, arcs, graph, Balancer(graph, capacity), None, ())
    metrics, notes = arc_metrics(network, arcs, metric, scenario)
    return Routed(network, arcs, graph, Ecmp(graph, metrics.reduced()[0]), metrics, tuple(notes))


def _check(network: Network, routing: str) -> None:
    if routing not in get_args(RoutingName):
        raise InputError(f"There is no routing {quoted(routing)}. Choose ecmp or best.")
    if not network.demands:
        raise InputError(
            "This network has no demands, so its links have no loads.",
            Remedy("Give it a list or a matrix of demands", "demands"),
        )
    for row in np.flatnonzero(network.demands.size.unlimited).tolist():
        source, target, _ = network.demands[row]
        raise InputError(
            f"Demand {row + 1}, from {quoted(source)} to {quoted(target)}, is unlimited, so the "
            "loads on its paths are no numbers. Give it a size."
        )
