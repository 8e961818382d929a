"""A tighter, leaner model for shared-risk groups, which finishes what branching leaves open.

In the plain model a path that runs along two links of one duct counts the duct twice, so half a
failure seems to cut it. Rows for short paths inside a group count each group once, which usually
lifts the LP bound to the optimum. Only the failures are integer: given them, the rest is a min cut.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np
from scipy.sparse import block_array, csr_array

from mfbp.model.arrays import Floats, Ints, largest
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.problem import Outcome, Plan, Problem
from mfbp.solvers.lean import SAFE_COEFFICIENT, make_lean

LONGEST_PATH = 3
PATHS_PER_ARC = 12
DIVING_LPS = 80
_Path = tuple[tuple[int, ...], int, int]  # its arcs, its start and its end
_Status = highspy.HighsModelStatus
_NOTHING_BETTER = (_Status.kInfeasible, _Status.kObjectiveBound)


def is_safe(problem: Problem) -> bool:
    """Whether the numbers are small enough for HiGHS to tell whole units apart."""
    return max(largest(problem.cost), largest(problem.capacity)) <= SAFE_COEFFICIENT


class GroupModel:
    """The best plan below `cutoff`. `limit` is Φ for the blocker, and else the budget."""

    def __init__(
        self, problem: Problem, limit: int, control: Control, cutoff: int, *, blocker: bool
    ) -> None:
        self.problem, self.limit, self.control, self.blocker = problem, limit, control, blocker
        self.best: Plan | None = None
        self.cutoff, self.bound, self._dives_left = cutoff, 0, DIVING_LPS
        most_cost, most_flow = (cutoff - 1, limit) if blocker else (limit, cutoff - 1)
        self._elements, covers = _useful_elements(problem, most_cost)
        self._highs = _load(problem, self._elements, covers, limit, most_flow, blocker)
        self._highs.cbSimplexInterrupt += self._poll
        self._highs.cbMipInterrupt += self._poll_bound

    def run(self) -> Outcome:
        """The LP, a dive from it, and branching if a gap is left.

        A gap remains only if time is up, or if HiGHS's answer does not hold in exact numbers.
        """
        highs = self._highs
        if (x := self._solve()) is None:
            infeasible = highs.getModelStatus() == _Status.kInfeasible
            return Outcome(None, self.cutoff if infeasible else 0)
        relaxed, lp = highs.getObjectiveValue(), highs.getLp()
        lower, upper = np.array(lp.col_lower_), np.array(lp.col_upper_)
        reduced_cost = np.array(highs.getSolution().col_dual)
        self._raise_bound(relaxed)
        if self._dive(x):
            self.bound = self.cutoff
        if self.bound < self.cutoff and not self.control.expired():
            # A plan is all zeros and ones, so a variable that is too dear to move stays put.
            slack = self.cutoff - 1 - relaxed + 1e-3 + 1e-6 * relaxed
            lower, upper = (
                np.where(reduced_cost < -slack, upper, lower),
                np.where(reduced_cost > slack, lower, upper),
            )
            highs.changeColsBounds(len(lower), np.arange(len(lower), dtype=np.int32), lower, upper)
            self._branch()
        return Outcome(self.best, min(self.bound, self.cutoff))

    def _dive(self, x: Floats) -> bool:
        """Branch depth first on the likeliest failure, for a few LPs. Returns whether that was all.

        The next LP starts from the last, which is far quicker than HiGHS's own branching.
        """
        highs, objective = self._highs, self._highs.getObjectiveValue()
        if _at_least(objective) >= self.cutoff:
            return True
        partial = np.where(x < 1 - 1e-6, x, 0)
        if partial.max(initial=0) < 1e-6:
            self._offer(x)
            return _at_least(objective) >= self.cutoff
        element, exhausted = int(partial.argmax()), True
        for value in (1, 0):
            if max(self.bound, _at_least(objective)) >= self.cutoff:
                break
            if not self._dives_left:
                exhausted = False
                break
            self._dives_left -= 1
            highs.changeColBounds(element, value, value)
            highs.setOptionValue("objective_bound", self.cutoff - 0.9)
            if (below := self._solve()) is not None:
                exhausted &= self._dive(below)
            else:
                exhausted &= highs.getModelStatus() in _NOTHING_BETTER
        highs.changeColBounds(element, 0, 1)
        return exhausted

    def _branch(self) -> None:
        highs, count = self._highs, len(self._elements)
        kinds = np.full(count, highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), kinds)
        highs.clearSolver()
        make_lean(highs, below=self.cutoff)
        # Branching has a clock of its own, where the LPs share one.
        highs.setOptionValue("time_limit", self.control.seconds_left())
        highs.run()
        info, status = highs.getInfo(), highs.getModelStatus()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            self._offer(np.array(highs.getSolution().col_value[: len(self._elements)]))
        if status == _Status.kInfeasible:
            self.bound = self.cutoff
        elif status == _Status.kOptimal:
            self._raise_bound(info.objective_function_value)

    def _solve(self) -> Floats | None:
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + self.control.seconds_left())
        highs.run()
        if highs.getModelStatus() != _Status.kOptimal:
            return None
        return np.array(highs.getSolution().col_value[: len(self._elements)])

    def _offer(self, x: Floats) -> None:
        problem = self.problem
        blocked = self._elements[x > 0.5]
        if (flow := problem.flow_after(blocked)).value < math.inf:
            plan = problem.plan(flow.side, blocked)
            value, used = (plan.cost, plan.flow) if self.blocker else (plan.flow, plan.cost)
            if value < self.cutoff and used <= self.limit:
                self.best, self.cutoff = plan, value
                self.control.report(value, min(self.bound, value))

    def _raise_bound(self, objective: float) -> None:
        if math.isfinite(objective):
            self.bound = max(self.bound, _at_least(objective))
            self.control.report(None, min(self.bound, self.cutoff))

    def _poll(self, event: Any) -> None:
        if self.control.expired():
            event.interrupt()

    def _poll_bound(self, event: Any) -> None:
        self._raise_bound(event.data_out.mip_dual_bound)
        self._poll(event)


def _at_least(objective: float) -> int:
    """The whole value that an LP's objective proves, whatever its rounding."""
    return math.ceil(objective - 1e-3 - 1e-6 * abs(objective))


def _useful_elements(problem: Problem, most_cost: int) -> tuple[Ints, csr_array]:
    """The elements worth failing, and a 0-1 matrix of the arcs that each takes down.

    A link is not, where a group of its own costs no more.
    """
    arcs, live = np.arange(problem.arcs), problem.tail != problem.head
    member = np.concatenate(problem.groups)
    group = problem.arcs + np.repeat(np.arange(len(problem.groups)), list(map(len, problem.groups)))
    usable = ~problem.protected & (problem.cost <= most_cost)
    outdone = usable[group] & (problem.cost[group] <= problem.cost[member])
    usable[member[outdone]] = False
    row, column = np.concatenate([arcs, member]), np.concatenate([problem.owners(arcs), group])
    keep = live[row] & usable[column]
    elements, column = np.unique(column[keep], return_inverse=True)
    shape = (problem.arcs, len(elements))
    return elements, csr_array((np.ones(len(column)), (row[keep], column)), shape=shape)


def _ways(problem: Problem, arcs: Ints) -> Iterator[_Path]:
    columns = (arcs, problem.tail[arcs], problem.head[arcs], problem.two_way[arcs])
    for arc, tail, head, two_way in zip(*(column.tolist() for column in columns), strict=True):
        if tail != head:
            yield (arc,), tail, head
            if two_way:
                yield (arc,), head, tail


def _paths(problem: Problem, groups: Ints) -> list[_Path]:
    """Every arc in each of its directions, and then the short paths inside these groups."""
    paths = dict.fromkeys(_ways(problem, np.arange(problem.arcs)))
    room = PATHS_PER_ARC * len(paths)
    for group in groups.tolist():
        onward: dict[int, list[tuple[int, int]]] = defaultdict(list)
        growing = list(_ways(problem, problem.groups[group]))
        for (arc,), start, end in growing:
            onward[start].append((arc, end))
        for _ in range(LONGEST_PATH - 1):
            if sum(len(onward[end]) for _, _, end in growing) > room // len(groups):
                break
            growing = [
                ((*arcs, arc), start, further)
                for arcs, start, end in growing
                for arc, further in onward[end]
                if further != start and arc not in arcs
            ]
            paths |= dict.fromkeys(growing)
    useless = problem.sink, problem.source
    return [path for path in paths if path[1] != useless[0] and path[2] != useless[1]]


def _load(
    problem: Problem, elements: Ints, covers: csr_array, limit: int, most_flow: int, blocker: bool
) -> highspy.Highs:
    """Columns: x by element, mu by arc, gamma by node. A row a path, and then the limit."""
    paths = _paths(problem, elements[elements >= problem.arcs] - problem.arcs)
    rows = np.arange(len(paths))
    arcs = np.fromiter((arc for path in paths for arc in path[0]), dtype=np.int64)
    of_path = np.repeat(rows, [len(path[0]) for path in paths])
    along = csr_array((np.ones(len(arcs)), (of_path, arcs)), shape=(len(paths), problem.arcs))
    ends = np.array([path[end] for end in (1, 2) for path in paths], dtype=np.int64)
    signs = np.repeat([-1.0, 1.0], len(paths))
    rise = csr_array((signs, (np.tile(rows, 2), ends)), shape=(len(paths), problem.nodes))
    x, mu, gamma = (np.zeros(size) for size in (len(elements), problem.arcs, problem.nodes))
    cost = np.concatenate([problem.cost[elements].astype(float), mu, gamma])
    flow = np.concatenate([x, problem.capacity.astype(float), gamma])
    objective, limited = (cost, flow) if blocker else (flow, cost)
    crossing = block_array([[((along @ covers) > 0).astype(float), along, rise]])
    matrix = block_array([[crossing], [csr_array(limited[np.newaxis])]], format="csr")

    keepable = ~problem.unlimited & (problem.capacity <= most_flow)
    nodes = np.arange(problem.nodes)
    lower = np.concatenate([x, mu, nodes == problem.source])
    upper = np.concatenate([x + 1, keepable, nodes != problem.sink])
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(len(lower), lower, upper)
    highs.changeColsCost(len(lower), np.arange(len(lower), dtype=np.int32), objective)
    least, most = np.append(0.0 * rows, -np.inf), np.append(np.full(len(rows), np.inf), limit)
    highs.addRows(
        len(most), least, most, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )
    return highs
