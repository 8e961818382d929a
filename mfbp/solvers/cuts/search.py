"""The fast exact blocker: Lagrangian bounds, a knapsack on each cut, contraction and branching.

docs/method.md gives the argument for each step.
"""

import hashlib
import heapq
import itertools
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import Ints, Mask, total
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.cuts import ilp
from mfbp.solvers.cuts.core import SINK, SOURCE, Core, fixing, merged_side
from mfbp.solvers.cuts.knapsack import QUICK_STATES, THOROUGH_STATES, pack
from mfbp.solvers.cuts.lagrange import Cut, Line, Relaxation, best_multiplier, relax
from mfbp.solvers.cuts.problem import Outcome, Plan, Problem

# Branching gives way to the ILP after this many nodes, and one more for every few arcs, since the
# ILP slows down with size much faster. A count, unlike a time, keeps answers repeatable.
MIN_BRANCHES = 40
ARCS_PER_BRANCH = 2
# A contraction that leaves less than this share of the nodes is worth a fresh bound.
WORTHWHILE_SHRINK = 0.8


class _Node(NamedTuple):
    bound: int
    order: int
    core: Core
    sides: list[Mask]
    multiplier: Fraction


class Search:
    """Finds the cheapest plan that keeps at most `phi`, among those cheaper than `cutoff`."""

    def __init__(self, problem: Problem, phi: int, control: Control, cutoff: int | None) -> None:
        self.problem, self.phi, self.control = problem, phi, control
        self.best: Plan | None = None
        self.cutoff = total(problem.cost) + 1 if cutoff is None else cutoff
        self._packed: dict[bytes, tuple[bool, int]] = {}  # whether proved, and with what effort
        self._order = itertools.count(1)
        self._bound = 0  # of the node in hand
        self._open: list[_Node] = []
        self._unsettled: list[_Node] = []

    @property
    def bound(self) -> int:
        waiting = [node.bound for node in self._open[:1] + self._unsettled]
        return min(self.cutoff, self._bound, *waiting)

    def offer(self, side: Mask) -> None:
        """Take the best division of this cut of the problem as the incumbent, if it is better."""
        self.offer_arcs(np.flatnonzero(self.problem.crossing(side)))

    def offer_arcs(self, arcs: Ints) -> None:
        self._divide(arcs, QUICK_STATES)

    def run(self, sides: Sequence[Mask], bound: int = 0) -> Outcome:
        """Search, starting from some cuts of the problem and a bound that is already known."""
        self._bound = bound
        try:
            if bound < self.cutoff:
                self._report()
                if (root := self._root(sides)) is not None:
                    self._search(root)
        except Interrupted:
            return Outcome(self.best, self.bound)
        return Outcome(self.best, self.cutoff)

    def contracted(self, sides: Sequence[Mask]) -> Core | None:
        """A core that holds every plan below the cutoff, not just the best; None for no plan."""
        root = self._root(sides)
        root = root and self._tighten(root, improve=False)
        return root.core if root else None

    def _root(self, sides: Sequence[Mask]) -> _Node | None:
        self.control.check()
        core, label = Core.of(self.problem, self.phi, self.cutoff)
        if core.nodes <= SINK:
            return None
        return _Node(
            self._bound, 0, core, [merged_side(side, label) for side in sides], Fraction(1)
        )

    def _search(self, start: _Node) -> None:
        root = self._expand(start)
        if root is None:
            return
        for _ in range(MIN_BRANCHES + len(root.core.tail) // ARCS_PER_BRANCH):
            if not self._open or self._open[0].bound >= self.cutoff:
                self._open = []
                break
            self._expand(heapq.heappop(self._open))
        if self._open or any(node.bound < self.cutoff for node in self._unsettled):
            bound = min(node.bound for node in self._open + self._unsettled)
            self._open, self._unsettled = [], []
            if (root := self._tighten(root._replace(bound=bound))) is not None:
                self._finish_with_ilp(root.core)

    def _expand(self, node: _Node) -> _Node | None:
        """Tighten a node and open its children. Returns it tightened, or None if it is done."""
        tight = self._tighten(node)
        if tight is None:
            return None
        pivot = _pivot(tight)
        if pivot is None:
            # Every cut of this node contains the arcs from source to sink, and one has no others.
            if not self._divide(
                tight.core.origin[tight.core.leaving(tight.sides[0])], THOROUGH_STATES
            ):
                self._unsettled.append(tight)
            return tight
        for terminal in (SOURCE, SINK):
            label = fixing(tight.core.nodes, pivot, terminal)
            child = tight._replace(
                order=-next(self._order),
                core=tight.core.merged(label),
                sides=[merged_side(side, label) for side in tight.sides],
            )
            heapq.heappush(self._open, child)
        return tight

    def _tighten(self, node: _Node, improve: bool = True) -> _Node | None:
        """Raise the bound and contract in turn. Returns None once nothing better can be inside."""
        self._bound = node.bound
        core, multiplier = node.core, node.multiplier
        cuts = self._cuts(core, node.sides)
        while True:
            self.control.check()
            rising = falling = None
            if cuts:
                multiplier, rising, falling = best_multiplier(cuts, self.cutoff)
            relaxation = relax(core, multiplier, self.phi, self.cutoff)
            self._bound = max(self._bound, relaxation.bound)
            converged = _converged(relaxation, rising, cuts)
            if improve and self._bound < self.cutoff:
                # The root's last cut is the likeliest to hold the optimum.
                effort = THOROUGH_STATES if converged and node.order == 0 else QUICK_STATES
                self._divide(core.origin[core.leaving(relaxation.side)], effort)
            self._report()
            if self._bound >= self.cutoff:
                return None

            sealed, label = relaxation.contraction(self.cutoff)
            nodes = int(label.max()) + 1
            if nodes <= SINK:
                return None
            shrunk = nodes < WORTHWHILE_SHRINK * core.nodes
            if not (shrunk or converged):
                cuts.append(Cut(core, relaxation.side, self.phi))
                continue
            active = [line.cut.side for line in (rising, falling) if line and line.cut]
            sides = [merged_side(side, label) for side in (relaxation.side, *active)]
            core = sealed.merged(label)
            if not shrunk or nodes == 2:
                return _Node(self._bound, node.order, core, sides, multiplier)
            cuts = self._cuts(core, sides)

    def _cuts(self, core: Core, sides: list[Mask]) -> list[Cut]:
        distinct = {side.tobytes(): side for side in sides}.values()
        cuts = [Cut(core, side, self.phi) for side in distinct]
        return [cut for cut in cuts if not cut.crosses_sealed]

    def _divide(self, arcs: Ints, states: int) -> bool:
        """Solve the knapsack on a cut's arcs. Returns whether its best division is now known."""
        arcs = np.sort(arcs)
        key = hashlib.blake2b(arcs.tobytes()).digest()
        proved, tried = self._packed.get(key, (False, 0))
        if not proved and tried < states:
            proved = self._pack(arcs, states)
            self._packed[key] = proved, states
        return proved

    def _pack(self, arcs: Ints, states: int) -> bool:
        problem = self.problem
        protected, unlimited = problem.protected[arcs], problem.unlimited[arcs]
        room = self.phi - total(problem.capacity[arcs[protected]])
        if room < 0 or (protected & unlimited).any():
            return True
        free = ~(protected | unlimited)
        needed = problem.cost_of(arcs[~protected]) - self.cutoff + 1
        packing = pack(
            problem.capacity[arcs[free]],
            problem.cost[arcs[free]],
            room,
            needed,
            states,
            self.control,
        )
        keep = protected.copy()
        keep[free] = packing.taken
        self._accept(arcs[~keep], arcs[keep])
        return packing.proved

    def _accept(self, blocked: Ints, kept: Ints) -> None:
        cost = self.problem.cost_of(blocked)
        if cost < self.cutoff:
            self.best = Plan(blocked, kept, cost, total(self.problem.capacity[kept]))
            self.cutoff = cost

    def _finish_with_ilp(self, core: Core) -> None:
        def report(best: int | None, bound: int) -> None:
            self._bound = max(self._bound, bound)
            self.control.report(self.cutoff if best is None else best, self.bound)

        control = Control(self.control.deadline, self.control.stopped, report)
        plan, bound = ilp.cheapest(core.as_problem(), self.phi, control, self.cutoff)
        if plan is not None:
            self._accept(core.origin[plan.blocked], core.origin[plan.kept])
        self._bound = max(self._bound, bound)
        if self._bound < self.cutoff:
            raise Interrupted

    def _report(self) -> None:
        self.control.report(self.best.cost if self.best else None, self.bound)


def _converged(relaxation: Relaxation, rising: Line | None, cuts: list[Cut]) -> bool:
    """Whether the flow found no cut below those that chose its λ."""
    if rising is None:
        return False
    expected = rising.at(*relaxation.multiplier.as_integer_ratio())
    return relaxation.scaled_bound >= expected or any(
        np.array_equal(cut.side, relaxation.side) for cut in cuts
    )


def _pivot(node: _Node) -> int | None:
    """The node to branch on, or None where the minimum cut has only source-to-sink arcs."""
    core = node.core
    arcs = core.leaving(node.sides[0])
    ends = np.concatenate([core.tail[arcs], core.head[arcs]])
    ends = ends[ends > SINK]
    if not len(ends):
        return None
    disputed = np.any(node.sides, axis=0) & ~np.all(node.sides, axis=0)
    degree = np.bincount(np.concatenate([core.tail, core.head]), minlength=core.nodes) * disputed
    if degree.any():
        return int(degree.argmax())
    return int(np.bincount(ends).argmax())
