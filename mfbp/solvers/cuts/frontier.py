"""Every non-dominated (cost, remaining flow) pair, as a staircase that is sound at any moment.

First come the corners of the convex hull, one minimum cut each. Each of those flows also bounds the
whole staircase from below. Then each gap between neighbours is closed by asking for the least flow
at one unit less than the dearer neighbour costs, starting from the neighbours' cuts.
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
from mfbp.solvers.cuts.check import checked_blocker
from mfbp.solvers.cuts.core import Core
from mfbp.solvers.cuts.lagrange import relax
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
        core, _ = Core.of(self.problem, int(first.flow), last.cost + 1)
        spans = deque([(first, last)])
        while spans and len(self._lines) < HULL_FLOWS and not self.control.expired():
            left, right = spans.popleft()
            multiplier = Fraction(right.cost - left.cost, int(left.flow - right.flow))
            p, q = multiplier.as_integer_ratio()
            relaxation = relax(core, multiplier, int(first.flow), last.cost + 1)
            self._lines.append((p, q, relaxation.value))
            for point in self._points:
                point.cheaper_leaves = max(point.cheaper_leaves, self._least_flow(point.cost - 1))
            if relaxation.value < q * left.cost + p * int(left.flow):
                arcs = core.leaving(relaxation.side)
                cheaper = times(core.cost[arcs], q) <= times(core.capacity[arcs], p)
                chosen = (cheaper | core.must_block[arcs]) & ~core.must_keep[arcs]
                blocked = core.origin[arcs[chosen]]
                cost = self.problem.cost_of(blocked)
                flow = (relaxation.value - q * cost) // p
                if flow <= first.flow and cost <= last.cost:
                    point = self._add(
                        checked_blocker(self.problem, blocked, flow, cost, self.control)
                    )
                    point.on_hull = True
                    for a, b in ((left, point), (point, right)):
                        if b.cost - a.cost > NARROW_GAP and a.flow > b.flow:
                            spans.append((a, b))
            yield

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
        cost, flow, points = answer.cost, answer.flow.value, self._points
        start = self._index(cost)
        for rival in points[max(0, start - 1) : start + 1]:
            if rival.cost <= cost and rival.flow <= flow:
                return rival
        end = start
        while end < len(points) and points[end].flow >= flow:
            end += 1
        inherited = [point.cheaper_leaves for point in points[start : start + 1]]
        least = max([self._least_flow(cost - 1), *inherited])
        point = _Point(cost, flow, answer.blocked.astype(np.int32), answer.flow.side, least)
        points[start:end] = [point]
        return point

    def _index(self, cost: int) -> int:
        return bisect.bisect_left(self._points, cost, key=lambda point: point.cost)

    def _least_flow(self, budget: int) -> int:
        bounds = (-((q * budget - value) // p) for p, q, value in self._lines)
        least = min(max(bounds, default=0), self._lines_hold_to + 1)
        return max(least, int(self.problem.floor.value))
