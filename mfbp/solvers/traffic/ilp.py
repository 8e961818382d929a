"""The compact model for carried traffic, in PuLP: the dual of the traffic LP, with failures.

x      the element fails
mu     the arc's price
gamma  a node's distance from a destination, at most 1; a failed arc is 1 long
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
import pulp

from mfbp.errors import SolverError
from mfbp.model.arrays import Ints, Mask, total
from mfbp.solvers import highs
from mfbp.solvers.control import Control
from mfbp.solvers.rows import Terms, Variable, limit_sum, weighted
from mfbp.solvers.traffic.problem import TrafficProblem
from mfbp.solvers.traffic.router import Router

# The traffic is scaled to this, which puts HiGHS's tolerances below ours.
_SCALED_TRAFFIC = 1e4
# HiGHS may count an x of this size as 0, and so lose that share of the traffic unnoticed.
_MARGIN = 1e-6


class Setting(Protocol):
    """What a question hands to the model."""

    router: Router
    cost: Ints
    protected: Mask
    control: Control


@dataclass(frozen=True)
class TrafficModel:
    """The rows that both questions share. What is carried is `carried` plus all the demands."""

    lp: pulp.LpProblem
    x: dict[int, Variable]
    carried: Terms

    def failed(self) -> Ints:
        """The elements that fail in the solver's answer."""
        return np.array([e for e, x in self.x.items() if (x.value() or 0) > 0.5], dtype=np.int64)

    def blocked_cost(self, cost: Ints) -> Terms:
        """Σ r·x."""
        return [(x, int(cost[element])) for element, x in self.x.items()]

    def carried_times(self, factor: float) -> pulp.LpAffineExpression:
        """Σ c·mu − Σ d·gamma, scaled."""
        return weighted([(variable, weight * factor) for variable, weight in self.carried])


def traffic_model(problem: TrafficProblem, can_fail: Mask, control: Control) -> TrafficModel:
    """Variables count from 1: x by element, mu by arc, gamma by destination and node."""
    lp = pulp.LpProblem("traffic_blocker", pulp.LpMinimize)
    arcs = np.flatnonzero(problem.capacity > 0).tolist()
    mu = {arc: lp.add_variable(f"mu_{arc + 1}", 0, 1) for arc in arcs}
    x, length = {}, defaultdict(list, {arc: [(mu[arc], 1)] for arc in arcs})
    for element in np.flatnonzero(can_fail).tolist():
        if members := [arc for arc in problem.arcs_of[element].tolist() if arc in mu]:
            x[element] = lp.add_variable(f"x_{element + 1}", cat=pulp.LpBinary)
            for arc in members:
                length[arc].append((x[element], 1))
    gamma: dict[tuple[int, int], Variable] = {}

    def distance(target: int, node: int) -> Variable:
        if (target, node) not in gamma:
            gamma[target, node] = lp.add_variable(f"gamma_{target + 1}_{node + 1}", 0, 1)
        return gamma[target, node]

    for target in problem.destinations[0].tolist():
        control.check()
        for arc in arcs:
            start, end = int(problem.tail[arc]), int(problem.head[arc])
            if start != target:
                onward = [] if end == target else [(distance(target, end), 1)]
                row = weighted([*length[arc], *onward, (distance(target, start), -1)])
                lp += row >= 0, f"way_{target + 1}_{arc + 1}"
    demands = zip(
        *(column.tolist() for column in (problem.source, problem.target, problem.size)), strict=True
    )
    carried = [(mu[arc], int(problem.capacity[arc])) for arc in arcs]
    carried += [(distance(target, source), -size) for source, target, size in demands]
    return TrafficModel(lp, x, carried)


def least_carried(
    setting: Setting, budget: int, on_bound: Callable[[float], None]
) -> tuple[Ints | None, bool]:
    """The worst failures within the budget that were found, and whether they are proved so."""
    problem, control = setting.router.problem, setting.control
    model = traffic_model(problem, ~setting.protected & (setting.cost <= budget), control.halved())
    factor, offered = _SCALED_TRAFFIC / problem.scale, total(problem.size)
    limit_sum(model.lp, model.blocked_cost(setting.cost), budget, "budget")
    model.lp.setObjective(model.carried_times(factor))

    def note(_: float, dual: float) -> None:
        if math.isfinite(dual):
            on_bound(dual / factor + offered - _MARGIN * problem.scale)

    run = highs.run_model(model.lp, control, note, integers="declared")
    if not run.found:
        return None, False
    failed = model.failed()
    carried = min(setting.router.route(failed).value, problem.scale)
    if run.finished and carried > run.objective / factor + offered + _MARGIN * problem.scale:
        raise SolverError("The ILP's answer failed its check: more is carried than it says.")
    return failed, run.finished


def cheapest(
    setting: Setting, limit: int, cutoff: int, report: Callable[[int | None, int], None]
) -> tuple[Ints | None, int]:
    """The cheapest set below `cutoff` that leaves about `limit` or less, and a lower bound."""
    problem, control = setting.router.problem, replace(setting.control, report=report)
    model = traffic_model(problem, ~setting.protected & (setting.cost < cutoff), control.halved())
    factor = _SCALED_TRAFFIC / problem.scale
    most = (setting.router.clears(limit) - total(problem.size)) * factor
    model.lp.addConstraint(model.carried_times(factor) <= most, "target")

    def read() -> tuple[Ints, int]:
        failed = model.failed()
        return failed, total(setting.cost[failed])

    objective = model.blocked_cost(setting.cost)
    return highs.minimise(model.lp, objective, read, control, cutoff, integers="declared")
