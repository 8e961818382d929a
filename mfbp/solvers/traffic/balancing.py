"""The routing of all demands with the least highest utilisation.

Every routing to one destination is a mixture of trees. A small LP mixes the trees found so far, and
its prices for the arcs, taken as lengths, give the next ones. Any lengths also prove a lower bound:
the traffic times its distances, over the capacities times their lengths. Among the best routings, a
second round finds one with the least load in total, so that nothing takes a needless detour.
"""

import contextlib
from dataclasses import dataclass

import highspy
import numpy as np

from mfbp.errors import SolverError
from mfbp.model.arrays import Floats, Ints, Mask
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.traffic.ecmp_kernel import Graph, shortest_trees

# The highest utilisation is proved to within this share of itself.
TOLERANCE = 1e-7
# An arc that a tree could overfill many millions of times is never quite free, as no LP can weigh
# such a tree. Each such arc loosens the proof by this much.
_THIN_PRICE = 2e-8
_PRIMAL, _DUAL = 4, 1


@dataclass(frozen=True, eq=False)
class Balancer:
    """A router. `capacity` is positive for each arc, and may be infinite."""

    graph: Graph
    capacity: Floats
    failures_at_once = 1

    def flows(self, up: Mask, control: Control) -> tuple[Floats, float, bool]:
        """Each destination's flow on each arc, the traffic with no path, and whether it is best."""
        graph = self.graph
        flows, proved = shortest_trees(graph, 1 / self.capacity, up), True
        if (flows / self.capacity).any():
            flows, proved = _Mixture(graph, self.capacity, up, flows).balanced(control)
        else:
            flows = shortest_trees(graph, np.where(np.isinf(self.capacity), 1.0, len(up)), up)
        return flows, self._stranded(flows), proved

    def highest(self, up: Mask, floor: float, control: Control) -> tuple[float, float]:
        """The least highest utilisation, or `floor` if that is more; and the traffic with no path.

        This is much quicker than `flows`, as it ends at the first routing within `floor`.
        """
        flows = shortest_trees(self.graph, 1 / self.capacity, up)
        highest = float((flows.sum(axis=0) / self.capacity).max(initial=0))
        if highest > floor:
            mixture = _Mixture(self.graph, self.capacity, up, flows)
            highest *= mixture.highest(floor / highest, control)
        return max(highest, floor), self._stranded(flows)

    def loads_after(
        self, up: Mask, starts: Ints, failing: Ints, control: Control
    ) -> tuple[Floats, Floats]:
        """Each arc's load and the traffic with no path, after one further failure."""
        up = up.copy()
        up[failing[starts[0] : starts[1]]] = False
        flows, stranded, proved = self.flows(up, control)
        if not proved:
            raise Interrupted
        return flows.sum(axis=0, keepdims=True), np.array([stranded])

    def _stranded(self, flows: Floats) -> float:
        """The demands whose source sends nothing toward their destination."""
        graph = self.graph
        sending = np.zeros((len(flows), len(graph.no_transit)), dtype=bool)
        rows, arcs = np.nonzero(flows)
        sending[rows, graph.tail[arcs]] = True
        destination = np.repeat(np.arange(len(flows)), np.diff(graph.demand_start))
        return float(graph.demand_size[~sending[destination, graph.demand_source]].sum())


class _Mixture:
    """The LP. Column 0 is the highest utilisation and the others are trees' shares.

    A row for each arc keeps its utilisation below column 0, and one for each destination makes its
    shares add up to 1. Utilisations count in multiples of the first routing's highest.
    """

    def __init__(self, graph: Graph, capacity: Floats, up: Mask, first: Floats) -> None:
        self.graph, self.up = graph, up
        self.per_load = 1 / capacity / (first.sum(axis=0) / capacity).max()
        thin = graph.demand_size.sum() * self.per_load * _THIN_PRICE > 0.1
        self.least_price = np.where(thin & up, _THIN_PRICE, 0)
        self.per_hop = 1 / first.sum()
        self.owners: list[int] = []
        self.trees: list[Floats] = []
        self.known: set[tuple[int, bytes]] = set()
        self.count, arcs = first.shape
        self.lp = lp = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("primal_feasibility_tolerance", 1e-10),
            ("dual_feasibility_tolerance", 1e-10),
            ("small_matrix_value", 1e-12),
        ):
            lp.setOptionValue(option, value)
        lower = np.concatenate([np.full(arcs, -np.inf), np.ones(self.count)])
        lp.addRows(len(lower), lower, np.maximum(lower, 0), 0, [], [], [])
        lp.addCol(1, 0, np.inf, arcs, np.arange(arcs, dtype=np.int32), np.full(arcs, -1.0))
        self.shares = np.ones(self.count)
        self._add(first, np.arange(self.count), 0)

    def balanced(self, control: Control) -> tuple[Floats, bool]:
        """The best flows found in time, and whether they are proved best."""
        try:
            bound = self._lower_the_highest(control)
            lowest = self._flows()
            # Where floating point spoils the second round, the first one's routing stands.
            with contextlib.suppress(SolverError):
                self._shorten(control)
        except Interrupted:
            return self._flows(), False
        return self._first_within(bound, self._flows(), lowest), True

    def highest(self, floor: float, control: Control) -> float:
        """The least highest utilisation, or any that a routing reaches at or below `floor`."""
        bound = self._lower_the_highest(control, floor)
        return self._peak(self._first_within(bound, self._flows()))

    def _peak(self, flows: Floats) -> float:
        return float((flows.sum(axis=0) * self.per_load).max())

    def _first_within(self, bound: float, *routings: Floats) -> Floats:
        for flows in routings:
            if self._peak(flows) * (1 - TOLERANCE - self.least_price.sum()) <= bound:
                return flows
        raise SolverError("The best routing failed its check: it is not as low as its bound.")

    def _lower_the_highest(self, control: Control, bound: float = 0.0) -> float:
        """Mix until the highest utilisation meets its lower bound, and give that bound."""
        while True:
            highest, weights, prices = self._solve(control)
            length = weights * self.per_load
            exact = shortest_trees(self.graph, length, self.up)
            bound = max(bound, (exact @ length).sum() / weights.sum())
            if highest * (1 - TOLERANCE / 10) <= bound:
                return bound
            # Most arcs have no price. Trees that also spare the busy ones are of use for longer.
            busy = (self._flows().sum(axis=0) * self.per_load / highest) ** 2 + 0.1
            careful = shortest_trees(self.graph, length + 1e-4 * busy * self.per_load, self.up)
            if not any(
                self._add(trees, np.flatnonzero(trees @ length < prices), 0)
                for trees in (careful, exact)
            ):
                return bound

    def _shorten(self, control: Control) -> None:
        """Keep the highest utilisation, and lower the total load."""
        highest = self.lp.getInfo().objective_function_value
        self.lp.changeColBounds(0, 0, highest * (1 + 1e-12))
        costs = np.append(0, np.sum(self.trees, axis=1) * self.per_hop)
        self.lp.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        while True:
            _, weights, prices = self._solve(control)
            length = weights * self.per_load + self.per_hop
            trees = shortest_trees(self.graph, length, self.up)
            if not self._add(trees, np.flatnonzero(trees @ length < prices - 1e-9), self.per_hop):
                return

    def _add(self, trees: Floats, destinations: Ints, per_hop: float) -> bool:
        """Add these destinations' trees, and say whether any was new."""
        before = len(self.trees)
        for owner in destinations.tolist():
            tree = trees[owner].copy()
            if (key := (owner, np.packbits(tree > 0).tobytes())) not in self.known:
                self.known.add(key)
                self.owners.append(owner)
                self.trees.append(tree)
                arcs = np.flatnonzero(tree * self.per_load)
                rows = np.append(arcs, len(tree) + owner).astype(np.int32)
                values = np.append(tree[arcs] * self.per_load[arcs], 1)
                self.lp.addCol(per_hop * tree.sum(), 0, np.inf, len(rows), rows, values)
        return len(self.trees) > before

    def _solve(self, control: Control) -> tuple[float, Floats, Floats]:
        """The LP's value, each arc's price, and what each destination's mixture costs."""
        control.check()
        self.lp.setOptionValue("time_limit", self.lp.getRunTime() + control.seconds_left())
        # The primal method goes on from the last mixture. If it stumbles, the dual starts afresh.
        for strategy in (_PRIMAL, _DUAL):
            self.lp.setOptionValue("simplex_strategy", strategy)
            self.lp.run()
            if self.lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                break
            control.check()
            self.lp.clearSolver()
        else:
            raise SolverError("The LP solver HiGHS failed on the best routing.")
        solution = self.lp.getSolution()
        self.shares = np.maximum(solution.col_value[1:], 0)
        weights, prices = np.split(np.array(solution.row_dual), [len(self.up)])
        weights = np.maximum(-weights, self.least_price)
        return self.lp.getInfo().objective_function_value, weights, prices

    def _flows(self) -> Floats:
        """The last mixture. Its shares are made to add up to 1, so it delivers all in any case."""
        flows, totals = np.zeros((self.count, len(self.up))), np.zeros((self.count, 1))
        for column in np.flatnonzero(self.shares).tolist():
            flows[self.owners[column]] += self.shares[column] * self.trees[column]
            totals[self.owners[column]] += self.shares[column]
        return flows / totals
