"""How many failures a network survives, and where it is weak."""

from mfbp.analysis.blocker import Solution
from mfbp.analysis.critical import Ranking
from mfbp.analysis.frontier import Frontier
from mfbp.analysis.hardening import Hardening
from mfbp.analysis.pairs import Pairs
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.model.study import Wording
from mfbp.model.units import show, show_number
from mfbp.views.wording.names import element_name, element_names
from mfbp.views.wording.phrases import (
    a_flow,
    carrier,
    counted,
    drop,
    held,
    joined,
    pointing_at,
    reached,
    subject,
    target_of,
    terminals,
    the_flow,
    unproved,
)

_NO_NEED = "A need of 0 is always met. Ask for a flow above 0."
STEPS = "“Tolerated” is how many failures always leave more than that row's flow."


def tolerance(zeta: Amount | None, wording: Wording, value: Amount, unit: str) -> str:
    """What a proved ζ guarantees. None is a target that no failures reach."""
    keeps = held(wording, value, unit)
    if wording == "at_least" and not value:
        return _NO_NEED
    if zeta is None:
        return f"It keeps {keeps} whatever fails."
    if zeta == 0:
        return f"With nothing lost it is already {_missing(wording, value, unit)}."
    if zeta == 1:
        return f"One failure is enough to take it {reached(wording, value, unit)}."
    survived = "any single failure" if zeta == 2 else f"any {counted(zeta - 1, 'failure')}"
    return (
        f"It keeps {keeps} after {survived}; {show_number(zeta)} can take it "
        f"{reached(wording, value, unit)}."
    )


def _missing(wording: Wording, value: Amount, unit: str) -> str:
    if wording == "at_least":
        return f"short of {show(value, unit)}"
    return f"at or below {show(value, unit)}" if value else "at 0"


def resilience(counting: Solution, shown: Solution | None = None) -> str:
    """For a solution with unit costs. Where `shown` has other failures, these are named."""
    unit = counting.blocked.network.unit
    wording, value = target_of(counting)
    if counting.status != "time_limit" or counting.cost == 1:
        sentence = tolerance(counting.cost, wording, value, unit)
        if shown is not None and len(shown.blocked) == counting.cost == 1:
            return ""  # the verdict has just named that one failure
        if shown is None or not 0 < len(counting.blocked) < len(shown.blocked):
            return sentence
        price = show_number(counting.blocked.own_cost)
        return f"{sentence[:-1]}: {element_names(counting.blocked, 4)}, at a cost of {price}."
    return (
        f"It takes between {show_number(max(1, counting.bound or 0))} and "
        f"{counted(counting.cost or 0, 'failure')} to get it {reached(wording, value, unit)}; the "
        "exact number is not proved."
    )


def tolerated(zeta: Amount | None) -> str:
    return (
        "any number"
        if zeta is None
        else "none: already missed"
        if zeta == 0
        else show_number(zeta - 1)
    )


def flow_and_margin(solution: Solution, counting: bool) -> str:
    """What the network carries, and how many failures, or what cost, its target is away."""
    network = solution.blocked.network
    flow = a_flow(solution.max_flow, network.unit)
    start = f"{terminals(network) if solution.offered is None else 'The network'} carries {flow}."
    if not solution.max_flow:
        return f"{start[:-1]} even with nothing lost."
    if counting or not solution.blocked:
        return f"{start} {resilience(solution)}"
    price = show_number(solution.cost or 0)
    if solution.status != "optimal":
        price = (
            f"between {show_number(solution.bound)} and {price}"
            if solution.bound
            else f"at most {price}"
        )
    return f"{start} Getting it {reached(*target_of(solution), network.unit)} costs {price}."


def frontier_heading(frontier: Frontier, counting: bool) -> str:
    """What the rows of a frontier are. `counting` is for unit costs."""
    network = frontier.steps[0].blocked.network
    what = the_flow(network, frontier).removeprefix("the ")
    return f"The least {what} for each {'number of failures' if counting else 'cost'}."


def frontier_caveat(frontier: Frontier) -> str:
    """How far an unfinished frontier is proved; "" for a finished one."""
    if frontier.status == "optimal":
        return ""
    if frontier.offered is not None:
        reach = max((step.cost for step in frontier.steps if step.proved), default=0)
        counting = frontier.steps[0].blocked.all_cost_one
        far = counted(reach, "failure") if counting else f"a cost of {show_number(reach)}"
        return f"Not finished: the curve is proved up to {far}. What lies beyond is not known yet."
    proved = sum(step.proved for step in frontier.steps)
    return (
        f"Not finished: {counted(len(frontier.steps), 'step')} found so far, {proved:,} of them "
        "proved; more may lie between them. Every step shown is a real, checked set of failures."
    )


def hardening_verdict(result: Hardening) -> str:
    """What to protect, and what that guarantees."""
    network, (wording, value) = result.protected.network, target_of(result)
    if wording == "at_least" and not value:
        return _NO_NEED
    if result.status == "infeasible":
        state = _missing(wording, value, network.unit)
        return f"No protection can help: {subject(network, result)} is {state} with nothing lost."
    when = {0: "with nothing lost", 1: "after any single failure"}.get(
        result.failures, f"after any {counted(result.failures, 'failure')}"
    )
    name, keeps = carrier(network, result), f"keeps {held(wording, value, network.unit)} {when}"
    if not result.protected:
        return f"Nothing needs protecting: {name} already {keeps}."
    cost, least = show_number(result.cost or 0), show_number(result.bound or 0)
    advice = f"Protect {pointing_at(result.protected)}, at a cost of {cost}, and {name} {keeps}"
    if result.status == "optimal":
        return f"{advice}; nothing cheaper does."
    return f"{advice}. {unproved('cheapest', result.bound, f'it takes at least {least}')}"


def ranking_verdict(ranking: Ranking, network: Network) -> str:
    """The worst single failure, and for traffic the worst two."""
    what, finished = subject(network, ranking), ranking.status == "optimal"
    if not ranking.max_flow:
        return f"Even with nothing lost, {the_flow(network, ranking)} is 0."
    so_far = "" if finished else "so far "
    tried = "" if finished else "tried so far "
    single = f"No single failure {tried}lowers {the_flow(network, ranking)}."
    if ranking.losses:
        worst = ranking.losses[0]
        alike = sum(loss.remaining_flow == worst.remaining_flow for loss in ranking.losses) - 1
        others = f" (tied with {counted(alike, 'other')})" if alike else ""
        name = element_name(worst.element, network)
        change = drop(ranking.max_flow, worst.remaining_flow, network.unit)
        single = f"The worst single failure {so_far}is {name}{others}: it cuts {what} {change}."
    if not ranking.doubles:
        return single
    two = ranking.doubles[0]
    if ranking.losses and two.remaining_flow >= ranking.losses[0].remaining_flow:
        return f"{single} No two failures {tried}do worse."
    left = show(two.remaining_flow, network.unit)
    return f"{single} The worst two {so_far}({element_names(two.blocked)}) leave {left}."


def pairs_verdict(result: Pairs, symmetric: bool, unit: str = "") -> str:
    """The weakest pair, what fails there and what that leaves."""
    scope = counted(result.total, "pair")
    if result.status != "optimal":
        scope = f"the {counted(len(result.pairs), 'pair')} solved so far, out of {result.total:,}"
    if not result.pairs:
        return "No pair has been solved yet." if result.total else "There are no pairs to compare."
    worst = result.pairs[0]
    if worst.zeta is None:
        return f"Among {scope}, no failures can cut any down to its target."
    fate = f"it carries {show(worst.max_flow, unit)} with nothing lost, which misses its target"
    if not worst.max_flow:
        fate = "no path joins them"
    elif worst.zeta:
        fate = (
            f"{counted(worst.zeta, 'failure')} ({element_names(worst.blocked, 3)}) can cut it "
            f"{drop(worst.max_flow, worst.remaining_flow or 0, unit)}"
        )
    name = joined(worst.source, worst.sink, not symmetric)
    alike = sum(pair.zeta == worst.zeta for pair in result.pairs)
    ties = f" Of the {alike:,} pairs with ζ = {worst.zeta}, none keeps less." if alike > 1 else ""
    return f"Among {scope}, the weakest is {name}: {fate}.{ties}"
