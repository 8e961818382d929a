"""The one way in to every method, for the blocker and for interdiction."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from mfbp.model.arrays import NO_INDICES, Mask
from mfbp.solvers.control import Control
from mfbp.solvers.cuts import ilp
from mfbp.solvers.cuts.check import checked_blocker, checked_interdiction
from mfbp.solvers.cuts.groups import GroupSearch
from mfbp.solvers.cuts.problem import Flow, Outcome, Plan, Problem
from mfbp.solvers.cuts.search import Search
from mfbp.solvers.engine import Answer

_Ilp = Callable[[Problem, int, Control, int], Outcome]


def block(
    problem: Problem,
    phi: int,
    control: Control,
    method: str = "auto",
    *,
    cutoff: int | None = None,
    hints: Sequence[Mask] = (),
) -> Answer[Flow]:
    """The cheapest elements that leave a flow of at most `phi`.

    With a `cutoff`, only sets that cost less count, and "infeasible" means that there is none.
    `hints` are source sides of cuts worth trying first.
    """
    if problem.intact.value <= phi:
        return Answer("optimal", NO_INDICES, 0, problem.intact, 0)
    sides = [*hints, *_intact_cut(problem)]
    search = Search(problem, phi, control, cutoff)
    best = _first_plan(search, sides)
    if best is None and cutoff is None:
        if problem.floor.value > phi:
            return Answer("infeasible", NO_INDICES, 0, problem.intact, math.inf)
        sides.append(problem.floor.side)
        best = _first_plan(search, sides[-1:])

    if method == "auto" and not problem.groups:
        plan, bound = search.run(sides)
    elif method == "auto":
        ceiling = best.cost if best else search.cutoff
        plan, bound = GroupSearch(problem, phi, control, ceiling, blocker=True).run(sides)
    else:
        # One above the first plan, so that the ILP has to find its own answer.
        ceiling = best.cost + 1 if best else search.cutoff
        if method == "ilp":
            plan, bound = ilp.cheapest(problem, phi, control, ceiling)
        else:
            through = _bisect if problem.groups else _exchange
            plan, bound = through(ilp.least_flow, problem, phi, control, ceiling)

    plan = plan or best
    if plan is None:
        finished = bound >= search.cutoff
        return Answer(
            "infeasible" if finished else "time_limit", NO_INDICES, 0, problem.intact, bound
        )
    return checked_blocker(problem, plan.blocked, phi, bound, control)


def interdict(
    problem: Problem,
    budget: int,
    control: Control,
    method: str = "auto",
    *,
    hints: Sequence[Mask] = (),
    bound: int = 0,
) -> Answer[Flow]:
    """Elements within `budget` that leave the least flow, which is known to be at least `bound`."""
    ceiling = int(min(problem.intact.value, problem.beyond_any_flow))
    sides = [*hints, *_intact_cut(problem)]
    search = Search(problem.exchanged(), budget, control, ceiling)
    _first_plan(search, sides)
    if method == "auto" and not problem.groups:
        bound = search.run(sides, bound).bound
    blocked, plan = NO_INDICES, None
    if search.best is not None:
        # The search passes over what is free to block, as it does over what carries nothing.
        blocked = np.union1d(search.best.kept, problem.free)
        ceiling = search.best.cost + 1

    if method == "ilp":
        plan, bound = ilp.least_flow(problem, budget, control, ceiling)
    elif method == "blocker":
        through = _bisect if problem.groups else _exchange
        plan, bound = through(ilp.cheapest, problem, budget, control, ceiling)
    elif problem.groups:
        groups = GroupSearch(problem, budget, control, search.cutoff, blocker=False)
        plan, bound = groups.run(sides, bound)
    blocked = plan.blocked if plan else blocked
    least = bound if bound < problem.beyond_any_flow else math.inf
    return checked_interdiction(problem, blocked, budget, least, control)


def _intact_cut(problem: Problem) -> list[Mask]:
    return [problem.intact.side] if problem.intact.value < math.inf else []


def _first_plan(search: Search, sides: Sequence[Mask]) -> Plan | None:
    """A plan on one of these cuts, so that even a run with no time has an answer."""
    problem = search.problem
    for side in sides:
        search.offer(side)
    if search.best or not problem.groups:
        return search.best
    for side in sides:
        everything = problem.touching(problem.crossing(side)) & ~problem.protected
        plan = problem.plan(side, np.flatnonzero(everything))
        limited = not problem.unlimited[plan.kept].any()
        if limited and plan.flow <= search.phi and plan.cost < search.cutoff:
            return plan
    return None


def _exchange(other: _Ilp, problem: Problem, limit: int, control: Control, cutoff: int) -> Outcome:
    """Solve one problem as the other, with capacities and costs exchanged."""
    plan, bound = other(problem.exchanged(), limit, control, cutoff)
    # What the cut keeps there is what to block here.
    return Outcome(plan.exchanged() if plan else None, bound)


def _bisect(other: _Ilp, problem: Problem, limit: int, control: Control, cutoff: int) -> Outcome:
    """Solve one problem by bisection on the other: a group has no capacity to exchange."""
    best, low, high = None, 0, cutoff
    while low < high:
        middle = (low + high) // 2
        plan, bound = other(problem, middle, control.silent(), limit + 1)
        if plan is not None:
            best, high = plan, plan.flow if other is ilp.cheapest else plan.cost
        elif bound > limit:
            low = middle + 1
        else:
            break
        control.report(high if best else None, low)
    return Outcome(best, low)
