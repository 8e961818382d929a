"""The blocker and interdiction solved as the plain compact ILP."""

from dataclasses import replace

import numpy as np

from mfbp.model.arrays import mask_of
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.cuts.problem import Outcome, Plan, Problem


def cheapest(problem: Problem, phi: int, control: Control, cutoff: int) -> Outcome:
    """min Σ r·x subject to Σ c·mu ≤ Φ, among plans that cost less than `cutoff`."""
    return _solve(problem, phi, cutoff - 1, control, blocker=True)


def least_flow(problem: Problem, budget: int, control: Control, cutoff: int) -> Outcome:
    """min Σ c·mu subject to Σ r·x ≤ budget, among plans that keep less than `cutoff`."""
    return _solve(problem, cutoff - 1, budget, control, blocker=False)


def _solve(problem: Problem, flow: int, cost: int, control: Control, blocker: bool) -> Outcome:
    # Imported here because most runs never need an ILP, and start-up time matters.
    from mfbp.solvers.cuts.model import cut_model
    from mfbp.solvers.highs import minimise
    from mfbp.solvers.rows import limit_sum

    if min(flow, cost) < 0:
        return Outcome(None, 0)
    # Leaving out what alone breaks a limit keeps a file's "infinite" 10**9 out of the model.
    too_wide = problem.capacity > flow
    problem = replace(
        problem,
        capacity=np.where(too_wide, 0, problem.capacity),
        unlimited=problem.unlimited | too_wide,
        protected=problem.protected | (problem.cost > cost),
    )
    try:
        # Handing a model to HiGHS takes about as long as building it, and cannot be interrupted.
        model = cut_model(problem, "blocker" if blocker else "interdiction", control.halved())
    except Interrupted:
        return Outcome(None, 0)

    def read() -> tuple[Plan, int]:
        side = mask_of(
            [v for v, gamma in model.gamma.items() if _is_one(gamma.value())], problem.nodes
        )
        blocked = np.array([e for e, x in model.x.items() if _is_one(x.value())], dtype=np.int64)
        plan = problem.plan(side, blocked)
        return plan, plan.cost if blocker else plan.flow

    if blocker:
        limit_sum(model.lp, model.kept_capacity, flow, "target")
        return Outcome(*minimise(model.lp, model.blocked_cost, read, control, cost + 1))
    limit_sum(model.lp, model.blocked_cost, cost, "budget")
    return Outcome(*minimise(model.lp, model.kept_capacity, read, control, flow + 1))


def _is_one(value: float | None) -> bool:
    return value is not None and value > 0.5
