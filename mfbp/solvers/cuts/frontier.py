"""Every non-dominated (cost, remaining flow) pair, as a staircase that is sound at any moment.

First come the corners of the convex hull, one minimum cut each. Each of those flows also bounds the
whole staircase from below, and knapsack tables prove the steps along most of the hull's edges. Each
gap that is left is closed by asking for the least flow at one unit less than the dearer neighbour
costs, starting from the neighbours' cuts.
"""

import bisect
import heapq
import itertools
import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, Mask, times
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.check import checked_blocker, checked_step
from mfbp.solvers.cuts.core import Core
from mfbp.solvers.cuts.edge_steps import MOST_COSTS, steps_along
from mfbp.solvers.cuts.lagrange import Relaxation, relax
from mfbp.solvers.cuts.methods import block, interdict
from mfbp.solvers.cuts.problem import Flow, Problem
from mfbp.solvers.engine import Answer, Stair

HULL_FLOWS = 100
# A gap this narrow closes in fewer solves than the hull would save.
NARROW_GAP = 4


@dataclass(eq=False)
class _Point:
    cost: int
    flow: int | float
    blocked: Ints
    side: Mask
    cheaper_leaves: int | float = 0  # every cheaper set leaves at least this flow
    on_hull: bool = False


class Staircase:
    def __init__(self, problem: Problem, control: Control) -> None:
        self.problem, self.control = problem, control.silent()
        self._points = [_Point(0, problem.intact.value, NO_INDICES, problem.intact.side)]
        self._lines: list[tuple[int, int, int]] = []  # q·cost + p·flow ≥ value
        self._lines_hold_to = 0  # the largest flow that they speak about

    def refine(self) -> Iterator[None]:
        """Improve the staircase until it is exact or time is up, pausing after each improvement."""
        problem = self.problem
        if problem.floor.value == problem.intact.value:
            return
        ends = [int(problem.floor.value)]
        if problem.intact.value == math.inf:
            ends.append(problem.beyond_any_flow - 1)
        for phi in ends:
            self._add_cheapest(block(problem, phi, self.control), phi)
        yield
        if not problem.groups:
            yield from self._trace_hull()
        yield from self._close_gaps()

    def stairs(self) -> list[Stair]:
        for left, right in itertools.pairwise(self._points):
            self._apply_lines(left, right)
        after = [point.cheaper_leaves for point in self._points[1:]] + [self.problem.floor.value]
        stairs = []
        for point, bound in zip(self._points, after, strict=True):
            cheapest = point.cost == 0 or point.cheaper_leaves > point.flow
            proved = point.on_hull or (cheapest and bound >= point.flow)
            blocked = point.blocked
            stairs.append(Stair(point.cost, point.flow, blocked, proved, min(bound, point.flow)))
        return stairs

    def _trace_hull(self) -> Iterator[None]:
        finite = [point for point in self._points if point.flow < math.inf]
        first, last = finite[0], finite[-1]
        if last.cost - first.cost <= NARROW_GAP:
            return
        self._lines_hold_to = int(first.flow)
        core, label = Core.of(self.problem, int(first.flow), last.cost + 1)
        # What costs nothing could be needless in a table's plan.
        tabled = last.cost <= MOST_COSTS and not len(self.problem.free)
        spans = deque([(first, last)])
        while spans and (tabled or len(self._lines) < HULL_FLOWS) and not self.control.expired():
            left, right = spans.popleft()
            multiplier = Fraction(right.cost - left.cost, int(left.flow - right.flow))
            p, q = multiplier.as_integer_ratio()
            relaxation = relax(core, multiplier, int(first.flow), last.cost + 1)
            self._lines.append((p, q, relaxation.value))
            if relaxation.value >= q * left.cost + p * int(left.flow):
                if tabled:
                    self._fill_edge(relaxation, label, left, right)
            elif point := self._corner(relaxation, int(first.flow), last.cost):
                for a, b in ((left, point), (point, right)):
                    if b.cost - a.cost > NARROW_GAP and a.flow > b.flow:
                        spans.append((a, b))
            yield

    def _corner(self, relaxation: Relaxation, most_flow: int, most_cost: int) -> _Point | None:
        """The relaxation's own plan, which lies on the hull."""
        core, (p, q) = relaxation.core, relaxation.multiplier.as_integer_ratio()
        arcs = core.leaving(relaxation.side)
        cheaper = times(core.cost[arcs], q) <= times(core.capacity[arcs], p)
        blocked = core.origin[arcs[(cheaper | core.must_block[arcs]) & ~core.must_keep[arcs]]]
        cost = self.problem.cost_of(blocked)
        flow = (relaxation.value - q * cost) // p
        if flow > most_flow or cost > most_cost:
            return None
        point = self._add(checked_blocker(self.problem, blocked, flow, cost, self.control))
        point.on_hull = True
        return point

    def _fill_edge(self, relaxation: Relaxation, label: Ints, left: _Point, right: _Point) -> None:
        """Prove all the steps between two neighbours on the hull, where tables can."""
        steps = steps_along(relaxation, left.cost, right.cost, int(left.flow))
        before = left.flow
        for step in steps or ():
            side = step.side[label]
            blocked = checked_step(self.problem, side, step.blocked, step.cost, step.flow)
            point = self._insert(_Point(step.cost, step.flow, blocked.astype(np.int32), side))
            if left.cost < point.cost == step.cost:
                point.cheaper_leaves = max(point.cheaper_leaves, before)
            before = step.flow

    def _apply_lines(self, left: _Point, right: _Point) -> None:
        if right.cheaper_leaves < left.flow:
            right.cheaper_leaves = max(right.cheaper_leaves, self._least_flow(right.cost - 1))

    def _close_gaps(self) -> Iterator[None]:
        order = itertools.count()
        gaps: list[tuple[int, int, int]] = []

        def note_gap_before(index: int) -> None:
            if 0 < index < len(self._points):
                left, right = self._points[index - 1 : index + 1]
                heapq.heappush(gaps, (left.cost - right.cost, next(order), right.cost))

        for index in range(len(self._points)):
            note_gap_before(index)
        while gaps and not self.control.expired():
            index = self._index(heapq.heappop(gaps)[2])
            if not 0 < index < len(self._points):
                continue
            left, right = self._points[index - 1 : index + 1]
            self._apply_lines(left, right)
            if right.cheaper_leaves >= left.flow:
                continue
            hints = [point.side for point in (right, left) if point.flow < math.inf]
            known = int(right.cheaper_leaves)
            answer = interdict(self.problem, right.cost - 1, self.control, hints=hints, bound=known)
            right.cheaper_leaves = max(known, answer.bound)
            if answer.flow.value == right.flow:
                # A tie in flow: go straight to its least cost instead of creeping down to it.
                self._add(answer)
                phi = int(right.flow)
                point = self._add_cheapest(block(self.problem, phi, self.control, hints=hints), phi)
            else:
                point = self._add(answer)
            note_gap_before(self._index(point.cost))
            yield

    def _add_cheapest(self, answer: Answer[Flow], phi: int) -> _Point:
        point = self._add(answer)
        if answer.status == "optimal":
            beyond = phi + 1 if phi + 1 < self.problem.beyond_any_flow else math.inf
            point.cheaper_leaves = max(point.cheaper_leaves, beyond)
        return point

    def _add(self, answer: Answer[Flow]) -> _Point:
        """Insert a checked answer. Returns its point, or the one that is at least as good."""
        blocked = answer.blocked.astype(np.int32)
        return self._insert(_Point(answer.cost, answer.flow.value, blocked, answer.flow.side))

    def _insert(self, point: _Point) -> _Point:
        points, start = self._points, self._index(point.cost)
        for rival in points[max(0, start - 1) : start + 1]:
            if rival.cost <= point.cost and rival.flow <= point.flow:
                return rival
        end = start
        while end < len(points) and points[end].flow >= point.flow:
            end += 1
        if start < len(points):
            point.cheaper_leaves = points[start].cheaper_leaves
        points[start:end] = [point]
        return point

    def _index(self, cost: int) -> int:
        return bisect.bisect_left(self._points, cost, key=lambda point: point.cost)

    def _least_flow(self, budget: int) -> int:
        bounds = (-((q * budget - value) // p) for p, q, value in self._lines)
        least = min(max(bounds, default=0), self._lines_hold_to + 1)
        return max(least, int(self.problem.floor.value))
