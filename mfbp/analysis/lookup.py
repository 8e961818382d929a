"""Answers read off a frontier that is already known, with no search."""

from dataclasses import replace

from mfbp.analysis.blocker import Solution
from mfbp.analysis.frontier import Frontier, Step, step_reaching
from mfbp.analysis.measure import Measure
from mfbp.analysis.measures import measure_of
from mfbp.analysis.targets import resolve
from mfbp.model.amounts import Numeric
from mfbp.model.units import typed_number


def solution_from(
    frontier: Frontier,
    phi: Numeric | None = None,
    *,
    at_least: Numeric | None = None,
    budget: Numeric | None = None,
) -> Solution | None:
    """What `solve(least_flow=True)` or `interdict` gives, or None if proved steps do not settle it.

    It costs one flow or one LP, for the cut or for who loses what.
    """
    if not frontier.max_flow:
        return None
    network = frontier.steps[0].blocked.network
    measure = measure_of(network, unit_costs=True, traffic=frontier.offered is not None)
    if budget is not None:
        allowed = typed_number(budget, "The budget")
        step = [step for step in frontier.steps if step.cost <= allowed][-1]
        beyond = frontier.up_to is not None and allowed > frontier.up_to
        if beyond or not _is_settled(step):
            return None
        return replace(_solution(frontier, step, measure), bound=step.bound, budget=allowed)
    target = resolve(measure, phi, at_least)
    if target.at_least is None:
        reaching = step_reaching(frontier, "phi", target.phi or 0)
    else:
        reaching = step_reaching(frontier, "at_least", target.at_least)
    if reaching is None or not reaching.proved:
        return None
    if not all(_is_settled(step) for step in frontier.steps if step.cost < reaching.cost):
        return None
    return replace(_solution(frontier, reaching, measure), phi=target.phi, at_least=target.at_least)


def _is_settled(step: Step) -> bool:
    return step.proved and step.bound == step.remaining_flow


def _solution(frontier: Frontier, step: Step, measure: Measure) -> Solution:
    left = step.remaining_flow
    return Solution(
        status="optimal",
        cost=step.cost,
        bound=step.cost,
        max_flow=frontier.max_flow,
        remaining_flow=left,
        blocked=step.blocked,
        method="auto",
        **measure.evidence_for(step.blocked.positions, left),
        **measure.result_fields,
    )
