"""Every answer passes through here: an independent maximum flow, in exact integers."""

import math
import time

import numpy as np

from mfbp.errors import SolverError
from mfbp.model.arrays import Ints, Mask
from mfbp.model.status import Status
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.problem import Flow, Problem
from mfbp.solvers.engine import Answer
from mfbp.solvers.flow import reach

# How long needless elements are still weeded out after the time limit.
GRACE_SECONDS = 0.3


def checked_blocker(
    problem: Problem, blocked: Ints, phi: int, bound: int, control: Control
) -> Answer[Flow]:
    blocked = problem.canonical(blocked)
    flow = problem.flow_after(blocked)
    if flow.value > phi or problem.protected[blocked].any():
        raise SolverError("The solver's answer failed its check: the flow stays above the target.")
    # In a cheapest set, only what costs nothing can be needless.
    cheapest = problem.cost_of(blocked) == bound
    doubtful = blocked[problem.cost[blocked] == 0] if cheapest else blocked
    blocked, flow = _minimal(problem, blocked, flow, doubtful, phi, control)
    cost = problem.cost_of(blocked)
    return Answer(_status(cost, bound), blocked, cost, flow, bound)


def checked_interdiction(
    problem: Problem, blocked: Ints, budget: int, bound: int | float, control: Control
) -> Answer[Flow]:
    blocked = problem.canonical(blocked)
    if problem.cost_of(blocked) > budget or problem.protected[blocked].any():
        raise SolverError("The solver's answer failed its check: it costs more than the budget.")
    flow = problem.flow_after(blocked)
    if flow.value == problem.intact.value:
        blocked, flow = blocked[:0], problem.intact
    else:
        blocked, flow = _minimal(problem, blocked, flow, blocked, int(flow.value), control)
    return Answer(_status(flow.value, bound), blocked, problem.cost_of(blocked), flow, bound)


def checked_step(problem: Problem, side: Mask, blocked: Ints, cost: int, flow: int) -> Ints:
    """A frontier step whose flow is proved the least for its cost needs only its cut recounted."""
    plan = problem.plan(side, blocked)
    separates = side[problem.source] and not side[problem.sink]
    allowed = not problem.protected[blocked].any() and not problem.unlimited[plan.kept].any()
    if not (separates and allowed and (plan.cost, plan.flow) == (cost, flow)):
        raise SolverError("A step of the frontier failed its check: its cut does not add up.")
    return plan.blocked


def _status(value: int | float, bound: int | float) -> Status:
    if value < bound:
        raise SolverError("The solver's bound failed its check: a real answer lies below it.")
    return "optimal" if value == bound else "time_limit"


def _minimal(
    problem: Problem, blocked: Ints, flow: Flow, doubtful: Ints, ceiling: int, control: Control
) -> tuple[Ints, Flow]:
    """Restore doubtful elements, by halves, for as long as the flow stays within `ceiling`."""
    if not len(doubtful):
        return blocked, flow
    on_cut = problem.touching(problem.crossing(flow.side))[doubtful]
    batches = [doubtful[on_cut], doubtful[~on_cut]]
    needed = _plainly_needed(problem, blocked, flow, ceiling)
    give_up = math.inf
    while batches and time.monotonic() < give_up:
        if give_up == math.inf and control.expired():
            give_up = time.monotonic() + GRACE_SECONDS
        batch = batches.pop()
        batch = batch[~needed[batch]]
        if not len(batch):
            continue
        rest = np.setdiff1d(blocked, batch, assume_unique=True)
        trial = problem.flow_after(rest)
        if trial.value <= ceiling:
            blocked, flow = rest, trial
            needed |= _plainly_needed(problem, blocked, flow, ceiling)
        elif len(batch) > 1:
            batches.extend(np.array_split(batch, 2))
    return blocked, flow


def _plainly_needed(problem: Problem, blocked: Ints, flow: Flow, ceiling: int) -> Mask:
    """Arcs whose return would open one augmenting path wide enough to exceed `ceiling`."""
    spare = ceiling - int(flow.value)
    capacity = np.where(problem.down(blocked), 0, problem.finite_capacity)
    ahead = (capacity - flow.net > spare) | (problem.unlimited & (capacity > 0))
    back = np.where(problem.two_way, capacity, 0) + flow.net > spare
    tail, head = problem.tail, problem.head
    from_source = reach(problem.nodes, tail, head, ahead, back, problem.source)
    to_sink = reach(problem.nodes, tail, head, back, ahead, problem.sink)
    bridges = from_source[tail] & to_sink[head]
    bridges |= problem.two_way & from_source[head] & to_sink[tail]
    bridges &= problem.unlimited | (problem.capacity > spare)
    # An arc that a blocked group also holds down does not come back by itself.
    bridges &= ~problem.down(blocked[blocked >= problem.arcs])
    needed = np.zeros(len(problem.cost), dtype=bool)
    needed[problem.canonical(np.flatnonzero(bridges))] = True
    return needed
