"""What failures do to all the traffic."""

from collections import Counter

from mfbp.analysis.blocker import Solution
from mfbp.analysis.impact import Impact
from mfbp.model.amounts import UNLIMITED, Amount, difference
from mfbp.model.network import Network
from mfbp.model.units import convert, display_unit, show, show_number
from mfbp.views.wording.phrases import (
    cost_doubt,
    counted,
    flow_doubt,
    listed,
    nothing_worse,
    pointing_at,
    reached,
    target_of,
    within_budget,
)

ONE_OF_MANY = "Another routing that carries as much may squeeze other demands."
BEST_ROUTING = (
    "Traffic may split and take any route, so this is the most that any routing could carry. "
    "Values are exact to a billionth of the offered traffic."
)


def part_of(part: Amount, whole: Amount, unit: str) -> str:
    """Two amounts in one unit: "440 of 2,490 Gb/s", or "all 2,490 Gb/s"."""
    if whole == UNLIMITED:
        return f"{show(part, unit)} of an unlimited demand"
    if part == whole != 0:
        return f"all {show(whole, unit)}"
    shown = display_unit(whole, unit)
    if shown == "Tb/s" and convert(whole, unit, shown) < 100:
        shown = "Gb/s"
    digits = (show_number(convert(value, unit, shown)) for value in (part, whole))
    return f"{' of '.join(digits)} {shown}".strip()


def intact_shortfall(intact: Amount, offered: Amount | None, unit: str) -> str:
    """Said first, where not all the traffic fits even with nothing lost."""
    if offered is None or intact >= offered or offered == UNLIMITED:
        return ""
    share = part_of(intact, offered, unit).replace(" of ", " of the ", 1)
    return f"Even with nothing lost, only {share} offered is carried."


def carried_now(impact: Impact) -> str:
    """What gets through after some failures, or with none."""
    unit = impact.network.unit
    if impact.carried == impact.offered:
        return "All the traffic is carried" + (
            "." if impact.offered == UNLIMITED else f": {show(impact.offered, unit)}."
        )
    return f"{part_of(impact.carried, impact.offered, unit)} is carried."


def traffic_verdict(solution: Solution) -> str:
    """For a solution that has failures, or a budget."""
    unit, blocked = solution.blocked.network.unit, solution.blocked
    intact, left = solution.max_flow, solution.remaining_flow
    effect = f"drops {part_of(difference(intact, left), intact, unit)}"
    if intact == UNLIMITED:
        effect = f"leaves {show(left, unit)} of an unlimited traffic"
    effect = f"Losing {pointing_at(blocked)} {effect}" if blocked else ""
    if solution.budget is not None:
        return _budget_verdict(solution, effect)
    goal = f"the carried traffic {reached(*target_of(solution), unit)}"
    if solution.status == "optimal":
        return f"{effect}; nothing cheaper takes {goal}."
    doubt = cost_doubt(solution, f"taking {goal}")
    return f"{effect}, at a cost of {show_number(solution.cost or 0)}. {doubt}"


def _budget_verdict(solution: Solution, effect: str) -> str:
    if solution.bound != solution.remaining_flow:
        found = effect or "No failures that drop traffic were found in time"
        return f"{found}. {flow_doubt(solution)}"
    if not effect:
        carried = show(solution.max_flow, solution.blocked.network.unit)
        return (
            f"No {within_budget(solution, 'drop', 'drops')} any traffic: {carried} stays carried."
        )
    doubt = "" if solution.status == "optimal" else " A cheaper set may do the same."
    return f"{effect}; {nothing_worse(solution, 'drop', 'drops')} more.{doubt}"


def who_loses(impact: Impact) -> list[str]:
    """Sentences on the failed nodes' own traffic, the sites cut off, and congestion."""
    unit, sentences = impact.network.unit, []
    if impact.own_loss:
        rest = difference(difference(impact.intact, impact.carried), impact.own_loss)
        own, there = show(impact.own_loss, unit), "starts or ends at a failed node"
        sentences.append(
            f"Of the loss, {own} {there}; others lose {show(rest, unit)}."
            if rest
            else f"The whole loss is traffic that {there}."
        )
    if impact.cut_off:
        sentences.append(f"Cut off: {listed(impact.cut_off, 12)}.")
    causes = Counter[str](one.cause for one in impact.shortfalls)
    parts = [
        f"{counted(causes[cause], 'demand')} {one if causes[cause] == 1 else many}"
        for cause, one, many in (
            ("failed node", "has an end that is down", "have an end that is down"),
            ("cut off", "has no path", "have no path"),
            ("congestion", "is squeezed by full links", "are squeezed by full links"),
        )
        if causes[cause]
    ]
    if parts:
        sentences.append(f"{'; '.join(parts)}.")
    return [*sentences, *([ONE_OF_MANY] if causes["congestion"] else [])]


def assumed_demands(network: Network) -> str:
    """A warning that goes with every answer about generated demands."""
    if not network.demands or not network.demands.assumed:
        return ""
    return "The demands are assumed, not measured: a gravity model made them from the capacities."
