"""What an exercise asks, and what it says of a try. None of it may give the answer away."""

from mfbp.analysis.blocker import Solution
from mfbp.analysis.exercises import Verdict
from mfbp.model.arrays import NO_INDICES
from mfbp.model.elements import Elements
from mfbp.model.study import Question, Study
from mfbp.model.units import show_number
from mfbp.views.wording.phrases import counted, reached, target_of, the_flow

FOR_PRACTICE = (
    "This is for practice, not for exams: the solution is one click away, and the link holds the "
    "whole network."
)


def _goal(best: Solution) -> str:
    return reached(*target_of(best), best.blocked.network.unit)


def task(question: Question, best: Solution) -> str:
    """The question, without even the intact flow."""
    flow = the_flow(best.blocked.network, best)
    if best.budget is None:
        return f"Get {flow} {_goal(best)}, as cheaply as you can."
    means = f"a budget of {show_number(best.budget)}"
    if question.failures:
        means = f"at most {counted(question.failures, 'failure')}"
    return f"With {means}, get {flow} as low as you can."


def costs_matter(study: Study) -> bool:
    """Whether the student has to weigh costs, and not only count failures."""
    network, question = study.network, study.question
    if question.use_budget and question.failures:
        return False
    return not Elements(network, NO_INDICES).all_cost_one


def how_to_block(study: Study) -> str:
    """What can be chosen, and how."""
    question = study.question
    drawn = " or ".join(f"a {kind[:-1]}" for kind in question.fail if kind != "groups")
    sentences = [f"Click {drawn} to block it, and again to restore it."] if drawn else []
    if "groups" in question.fail:
        sentences.append("Choose shared-risk groups from the list.")
    if not ((question.use_budget and question.failures) or costs_matter(study)):
        sentences.append("Each costs 1.")
    return " ".join(sentences)


def feedback(question: Question, best: Solution, verdict: Verdict) -> str:
    """Whether a try is valid, and whether it is the best."""
    cost, ideal = show_number(verdict.cost), "the most harmful"
    valid = f"Valid, at a cost of {cost}"
    if best.budget is None:
        miss, ideal = f"That does not get the flow {_goal(best)}.", "the cheapest"
    elif question.failures:
        miss, valid = f"That is {cost} failures, which is too many.", "Valid"
    else:
        miss = f"That costs {cost}, which is over the budget."
    if not verdict.valid:
        return f"Not valid. {miss}"
    if verdict.best is None:
        return f"{valid}. Whether it is {ideal} was not proved in time."
    return f"{valid}, and {ideal}. Well done." if verdict.best else f"{valid}, but not {ideal}."
