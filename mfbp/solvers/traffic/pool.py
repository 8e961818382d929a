"""The routings solved so far. Repairing them bounds what other failures leave, with no LP."""

from collections.abc import Sequence

import numpy as np

from mfbp.model.arrays import NO_INDICES, Floats, Ints
from mfbp.solvers.detours import arcs_between, scratch_for
from mfbp.solvers.traffic import kernels
from mfbp.solvers.traffic.lp import Routing
from mfbp.solvers.traffic.problem import TrafficProblem


class Pool:
    """`graph`, `routings` and `scratch` are what the compiled kernels take."""

    def __init__(self, problem: TrafficProblem) -> None:
        self._problem = problem
        nodes, arcs = problem.nodes, problem.arcs
        capacity = problem.capacity.astype(float)
        ways = arcs_between(nodes, problem.tail, problem.head, capacity, problem.noise / 1000)
        tail, head = ways.tail, ways.head
        self._turn_in, self._turn_out = _turns(problem)
        self.graph = kernels.Graph(
            ways,
            _starts([len(members) for members in problem.arcs_of]),
            np.concatenate([NO_INDICES, *problem.arcs_of]),
            problem.node_of.astype(np.int64),
            _starts(np.bincount(head[self._turn_in], minlength=nodes)),
            tail[self._turn_in],
            head[self._turn_out],
        )
        self.scratch = scratch_for(ways)
        widths = (arcs, nodes, len(self._turn_in))
        self._rows = [np.zeros(8), *(np.zeros((8, width)) for width in widths)]
        self.routings = kernels.Routings(*(rows[:0] for rows in self._rows))

    def add(self, routing: Routing) -> None:
        """Keep a routing. The first should be that of the intact network."""
        problem, count = self._problem, len(self.routings.value)
        if count == len(self._rows[0]):
            self._rows = [np.concatenate([rows, rows]) for rows in self._rows]
        sent = np.bincount(problem.source, routing.delivered, problem.nodes)
        row = (routing.delivered.sum(), routing.load, sent, self._passing(routing.flows))
        for rows, entry in zip(self._rows, row, strict=True):
            rows[count] = entry
        self.routings = kernels.Routings(*(rows[: count + 1] for rows in self._rows))

    def lower_bound(self, failed: Ints, enough: float = np.inf) -> float:
        """What is surely carried after these failures. It stops looking once that is `enough`."""
        failed = np.ascontiguousarray(failed, dtype=np.int64)
        return float(
            kernels.best_repair(self.graph, self.routings, self.scratch, 0, failed, enough)[0]
        )

    def _passing(self, flows: Floats) -> Floats:
        """The traffic on each turn: what enters a node leaves in the same shares as the rest."""
        if not len(self._turn_in):
            return np.zeros(0)
        leaving = np.zeros((self._problem.nodes, len(flows)))
        np.add.at(leaving, self._problem.tail, flows.T)
        share = flows / np.maximum(leaving[self._problem.tail].T, 1e-300)
        return np.asarray(np.einsum("dt,dt->t", flows[:, self._turn_in], share[:, self._turn_out]))


def _starts(sizes: Sequence[int] | Ints) -> Ints:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def _turns(problem: TrafficProblem) -> tuple[Ints, Ints]:
    """Each pair of an arc into a node that can fail and an arc out of it, by node."""
    entering, leaving = [NO_INDICES], [NO_INDICES]
    for node in np.unique(problem.node_of[problem.node_of >= 0]).tolist():
        into, out = (np.flatnonzero(end == node) for end in (problem.head, problem.tail))
        entering.append(np.repeat(into, len(out)))
        leaving.append(np.tile(out, len(into)))
    return np.concatenate(entering), np.concatenate(leaving)
