"""What an exercise asks, and what it says of a try. None of it may give the answer away."""

from mfbp.analysis.blocker import Solution
from mfbp.analysis.exercises import Verdict
from mfbp.model.units import show_number
from mfbp.views.wording.phrases import reached, target_of, the_flow

FOR_PRACTICE = (
    "This is for practice, not for exams: the solution is one click away, and the link holds the "
    "whole network."
)


def _goal(best: Solution) -> str:
    return reached(*target_of(best), best.blocked.network.unit)


def task(best: Solution) -> str:
    """The question, without even the intact flow."""
    flow = the_flow(best.blocked.network, best)
    if best.budget is not None:
        return f"Spend at most {show_number(best.budget)}, and get {flow} as low as you can."
    return f"Get {flow} {_goal(best)}, as cheaply as you can."


def feedback(verdict: Verdict, best: Solution) -> str:
    """Whether a try is valid, and whether it is the best."""
    cost = show_number(verdict.cost)
    if best.budget is None:
        miss, ideal = f"That does not get the flow {_goal(best)}.", "the cheapest"
    else:
        miss, ideal = f"That costs {cost}, which is over the budget.", "the most harmful"
    if not verdict.valid:
        return f"Not valid. {miss}"
    if verdict.best is None:
        return f"Valid, at a cost of {cost}. Whether it is {ideal} was not proved in time."
    if verdict.best:
        return f"Valid, and {ideal}, at a cost of {cost}. Well done."
    return f"Valid, at a cost of {cost}, but not {ideal}."
