"""The most traffic that can be carried: an LP with one commodity a destination, checked both ways.

Each solve starts from shortest-path trees that avoid what is down. That basis is dual feasible, so
the dual simplex method only has to clear the overloads, and no answer depends on earlier ones.
"""

import math
import time
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np
from scipy.sparse import csc_array

from mfbp.errors import SolverError
from mfbp.model.arrays import Floats, Ints, Mask
from mfbp.solvers.control import Control
from mfbp.solvers.traffic.problem import NOISE, PRICE_STEPS, TOLERANCE, TrafficProblem, at_prices

# HiGHS's tolerances are absolute, so the traffic is scaled to about this many bits.
_SCALED_BITS = 22
# A small cost a hop breaks ties, which is much quicker and gives short routes.
_HOP_COST = 1e-4
_STATUSES = np.array(
    [getattr(highspy.HighsBasisStatus, name) for name in ("kLower", "kBasic", "kUpper")], object
)
_AT_ZERO, _BASIC, _AT_LIMIT = range(3)


@dataclass(frozen=True, eq=False)
class Routing:
    """One best routing. Floats are in the problem's units."""

    value: int | float  # the dual's exact value, rounded to a whole unit; `math.inf` if unlimited
    flows: Floats  # by destination and arc
    delivered: Floats  # by demand
    price: Ints  # by arc, in `PRICE_STEPS`: the dual, which is positive only on full arcs

    @property
    def load(self) -> Floats:
        """What each arc carries."""
        return np.asarray(self.flows.sum(axis=0))


class TrafficLp:
    """One model, solved again for each set of arcs that is down."""

    def __init__(self, problem: TrafficProblem) -> None:
        self.problem = problem
        self._factor = 2.0 ** (_SCALED_BITS - problem.scale.bit_length())
        self._size = problem.size.astype(float)
        self._flows = len(problem.destinations[0]) * problem.arcs
        self._balances = len(problem.destinations[0]) * problem.nodes
        self._matrix = _matrix(problem)
        self._length = _lengths(problem)
        self._highs = _load(self._matrix, self._size * self._factor)

    def solve(
        self, down: Mask, control: Control | None = None, capacity: Ints | None = None
    ) -> Routing:
        """The best routing without these arcs, under the problem's capacities or others.

        Raises `Interrupted` if `control` runs out first.
        """
        problem, highs = self.problem, self._highs
        capacity = np.where(down, 0, problem.capacity if capacity is None else capacity)
        room, up = capacity.astype(float), capacity > 0
        self._restrict(room, up)
        if not self._start_from_trees(up):
            flows = np.zeros((len(problem.destinations[0]), problem.arcs))
            return Routing(0, flows, np.zeros(len(self._size)), np.where(up, 0, PRICE_STEPS))
        columns = np.arange(self._flows, dtype=np.int32)
        hop_costs = np.resize(_HOP_COST * self._length, self._flows)
        # The costs a hop seldom change the value. Only where the dual shows that they may is the
        # LP solved on without them.
        for costs, steps, allowed in ((hop_costs, 12, NOISE), (0 * hop_costs, 0, TOLERANCE)):
            highs.changeColsCost(self._flows, columns, costs)
            highs.setOptionValue("simplex_strategy", 1 if steps else 4)  # dual, then primal
            values, duals = self._run(control)
            price = np.where(up, _as_prices(duals, steps), PRICE_STEPS)
            upper = problem.unpriced(price, ~down) + at_prices(capacity, price)
            if abs(upper - Fraction(values[self._flows :].sum())) <= allowed * problem.scale:
                return self._checked(values, room, upper, price)
        raise SolverError("The traffic LP failed its check: its routing and its dual disagree.")

    def _restrict(self, room: Floats, up: Mask) -> None:
        rows = np.arange(self._balances, self._balances + len(room), dtype=np.int32)
        limits = np.minimum(room, self.problem.scale * 2.0) * self._factor
        self._highs.changeRowsBounds(len(rows), rows, np.full(len(rows), -np.inf), limits)
        most = np.resize(np.where(up, np.inf, 0), self._flows)
        columns = np.arange(self._flows, dtype=np.int32)
        self._highs.changeColsBounds(self._flows, columns, np.zeros(self._flows), most)

    def _start_from_trees(self, up: Mask) -> bool:
        """Returns whether any demand has a path."""
        problem = self.problem
        _, first_arc = problem.trees(self._length, up)
        tree, node = np.nonzero(first_arc >= 0)
        routed = first_arc[problem.destinations[1], problem.source] >= 0
        columns = np.full(self._matrix.shape[1], _AT_ZERO)
        columns[tree * problem.arcs + first_arc[tree, node]] = _BASIC
        columns[self._flows :] = np.where(routed, _AT_LIMIT, _AT_ZERO)
        rows = np.full(self._matrix.shape[0], _BASIC)
        rows[tree * problem.nodes + node] = _AT_ZERO
        demands = np.arange(self._flows, len(columns), dtype=np.int32)
        sizes = np.where(routed, self._size * self._factor, 0)
        self._highs.changeColsBounds(len(demands), demands, np.zeros(len(demands)), sizes)
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = _STATUSES[columns].tolist(), _STATUSES[rows].tolist()
        basis.valid, basis.alien = True, False
        self._highs.clearSolver()
        self._highs.setBasis(basis)
        return bool(routed.any())

    def _run(self, control: Control | None) -> tuple[Floats, Floats]:
        """The columns' values in the problem's units, and the arcs' duals."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        # A callback each pivot would be slow, so a long solve comes up for air.
        pause = 0.5
        while True:
            started = time.monotonic()
            limit = math.inf if control is None else highs.getRunTime() + pause
            highs.setOptionValue("time_limit", limit)
            highs.run()
            if control is None or highs.getModelStatus() != statuses.kTimeLimit:
                break
            control.check()
            pause = min(1.2 * (time.monotonic() - started), max(control.seconds_left(), 0.05))
        if (status := highs.getModelStatus()) != statuses.kOptimal:
            raise SolverError(f"The LP solver HiGHS failed with status {status.name}.")
        solution = highs.getSolution()
        values = np.maximum(solution.col_value, 0) / self._factor
        return values, -np.array(solution.row_dual[self._balances :])

    def _checked(self, values: Floats, room: Floats, upper: Fraction, price: Ints) -> Routing:
        problem = self.problem
        flows, delivered = values[: self._flows].reshape(-1, problem.arcs), values[self._flows :]
        targets, place = problem.destinations
        balance = np.zeros((problem.nodes, len(targets)))
        np.add.at(balance, problem.tail, flows.T)
        np.subtract.at(balance, problem.head, flows.T)
        balance[problem.source, place] -= delivered
        np.add.at(balance, (problem.target, place), delivered)
        excess = np.concatenate([flows.sum(axis=0) - room, delivered - self._size])
        if np.abs(balance).sum() + excess[excess > 0].sum() > TOLERANCE * problem.scale:
            raise SolverError("The traffic LP failed its check: its routing does not fit.")
        return Routing(problem.finite(round(upper)), flows, delivered, price)


def _as_prices(duals: Floats, steps: int) -> Ints:
    """Duals as prices: rounded to `steps`, or else to a simple fraction only where one is close."""
    duals, simple = np.clip(duals, 0, 1), steps or 720720
    rounded = np.round(duals * simple)
    close = np.abs(duals * simple - rounded) < (1 if steps else 1e-4)
    prices = np.where(close, rounded * (PRICE_STEPS // simple), np.round(duals * PRICE_STEPS))
    return np.asarray(prices, dtype=np.int64)


def _lengths(problem: TrafficProblem) -> Floats:
    """Wide arcs are a little shorter, and no two are alike. The mean is 1."""
    width = np.clip(problem.capacity.astype(float) / problem.scale, 1e-4, 1)
    length = width**-0.25 * np.random.default_rng(0).uniform(1, 1.3, problem.arcs)
    return np.asarray(length / length.mean() if problem.arcs else length)


def _matrix(problem: TrafficProblem) -> csc_array:
    """Columns: flows by destination and arc, then demands. Rows: balances, then capacities."""
    targets, place = problem.destinations
    tree, arc = np.divmod(np.arange(len(targets) * problem.arcs), max(problem.arcs, 1))
    flow, demand = np.arange(len(arc)), len(arc) + np.arange(len(place))
    leaves, enters = (
        np.flatnonzero(end[arc] != targets[tree]) for end in (problem.tail, problem.head)
    )
    entries = (
        (tree[leaves] * problem.nodes + problem.tail[arc[leaves]], leaves, 1.0),
        (tree[enters] * problem.nodes + problem.head[arc[enters]], enters, -1.0),
        (place * problem.nodes + problem.source, demand, -1.0),
        (len(targets) * problem.nodes + arc, flow, 1.0),
    )
    rows, columns = (np.concatenate([entry[axis] for entry in entries]) for axis in (0, 1))
    values = np.concatenate([np.full(len(row), value) for row, _, value in entries])
    shape = (len(targets) * problem.nodes + problem.arcs, len(flow) + len(demand))
    return csc_array((values, (rows, columns)), shape=shape)


def _load(matrix: csc_array, sizes: Floats) -> highspy.Highs:
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = rows, columns = matrix.shape
    flows = np.zeros(columns - len(sizes))
    lp.col_cost_ = np.concatenate([flows, -np.ones(len(sizes))])
    lp.col_lower_, lp.col_upper_ = np.zeros(columns), np.concatenate([flows, sizes])
    lp.row_lower_ = lp.row_upper_ = np.zeros(rows)
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
    lp.a_matrix_.value_ = matrix.data
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_scale_strategy", 0)  # every entry is ±1 already
    highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex starts at no cost
    highs.passModel(lp)
    return highs
