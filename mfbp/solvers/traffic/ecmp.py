"""Link loads as OSPF and IS-IS make them: shortest paths, split equally among the next hops."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mfbp.model.arrays import NO_INDICES, Floats, Ints, Mask, total, wide_enough
from mfbp.solvers.control import Control
from mfbp.solvers.traffic.ecmp_kernel import Graph, route

_NO_FAILURES = np.zeros(1, dtype=np.int64)
# Destinations times failures in one call of the kernel, which cannot be stopped: about 0.1 s.
_REPAIRS_AT_ONCE = 100_000
_LOADS_AT_ONCE = 1_000_000


def graph_of(
    no_transit: Mask, tail: Ints, head: Ints, source: Ints, target: Ints, size: Floats
) -> Graph:
    """Index arcs, which must be in the order of their tails, and demands for the kernel."""
    boundaries = np.arange(len(no_transit) + 1)
    in_arcs = np.argsort(head, kind="stable")
    travelling = np.flatnonzero((source != target) & (size > 0))
    demands = travelling[np.argsort(target[travelling], kind="stable")]
    destinations, firsts = np.unique(target[demands], return_index=True)
    return Graph(
        tail=tail.astype(np.int64),
        head=head.astype(np.int64),
        out_start=np.searchsorted(tail, boundaries),
        in_start=np.searchsorted(head[in_arcs], boundaries),
        in_arcs=in_arcs,
        no_transit=no_transit,
        destinations=destinations.astype(np.int64),
        demand_start=np.append(firsts, len(demands)),
        demand_source=source[demands].astype(np.int64),
        demand_size=size[demands],
    )


@dataclass(frozen=True, eq=False)
class Ecmp:
    """A router. `metric` is a positive integer of any size for each arc."""

    graph: Graph
    metric: Ints

    @property
    def failures_at_once(self) -> int:
        """How many failures `loads_after` takes without keeping a stop waiting."""
        by_time = _REPAIRS_AT_ONCE // (len(self.graph.destinations) + 1)
        return max(1, min(by_time, _LOADS_AT_ONCE // (len(self.metric) + 1)))

    def flows(self, up: Mask, control: Control) -> tuple[Floats, float, bool]:
        """Each destination's flow on each arc, the traffic with no path, and that it is final."""
        flows = np.zeros((len(self.graph.destinations), len(up)))
        _, stranded = self._route(up, _NO_FAILURES, NO_INDICES, flows)
        return flows, float(stranded[-1]), True

    def loads_after(
        self, up: Mask, starts: Ints, failing: Ints, control: Control
    ) -> tuple[Floats, Floats]:
        """Each arc's load and the traffic with no path, after each one of some further failures."""
        loads = np.zeros((1, len(up)))
        changes, stranded = self._route(up, starts, failing, loads)
        return changes + loads, stranded[:-1] + stranded[-1]

    @cached_property
    def _lengths(self) -> tuple[Ints, int]:
        """The metrics in a type that holds every distance, and a number beyond all of those."""
        far = total(self.metric) + 1
        return wide_enough(self.metric, far), far

    def _route(self, up: Mask, starts: Ints, failing: Ints, flows: Floats) -> tuple[Floats, Floats]:
        metric, far = self._lengths
        changes, stranded = np.zeros((len(starts) - 1, len(up))), np.zeros(len(starts))
        kernel = route.py_func if metric.dtype == object else route
        kernel(self.graph, metric, far, up, starts, failing, flows, changes, stranded)
        return changes, stranded
