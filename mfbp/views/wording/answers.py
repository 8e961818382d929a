"""What one set of failures means."""

from mfbp.analysis.blocker import Solution
from mfbp.model.amounts import Amount
from mfbp.model.elements import Element, Elements
from mfbp.model.units import show, show_number
from mfbp.views.wording.phrases import (
    a_flow,
    and_more,
    drop,
    element_name,
    element_names,
    pointing_at,
    reached,
    target_of,
    terminals,
)

CUT = (
    "U is what the source can still reach with room to spare, and V∖U is the rest. The links from "
    "U to the rest are the cut: each is blocked or full, which proves that no more can flow."
)

_STATUS = {"optimal": "Proved best", "time_limit": "Not proved", "infeasible": "Impossible"}


def verdict(solution: Solution) -> str:
    network = solution.blocked.network
    pair, unit = terminals(network), network.unit
    if solution.max_flow == 0:
        return (
            f"Nothing can flow {pair}: no path with capacity leads there, even with nothing lost."
        )
    if solution.budget is not None:
        return _budget_verdict(solution, solution.budget, pair, unit)
    wording, value = target_of(solution)
    goal = reached(wording, value, unit)
    if solution.protected_flow is not None:
        if solution.phi is None:
            return f"No failures can take {pair} below 0. Ask for a flow above 0."
        amount = a_flow(solution.protected_flow, unit)
        return f"No failures can take {pair} {goal}: what cannot fail carries {amount} by itself."
    if not solution.blocked:
        state = (
            "already short of the" if wording == "at_least" else "already at or below the target of"
        )
        needed = " needed" if wording == "at_least" else ""
        return (
            f"With nothing lost, {pair} carries {show(solution.max_flow, unit)}: {state} "
            f"{show(value, unit)}{needed}."
        )
    effect = (
        f"Losing {pointing_at(solution.blocked)} cuts {pair} "
        f"{drop(solution.max_flow, solution.remaining_flow, unit)}"
    )
    if solution.status == "optimal":
        return f"{effect}; nothing cheaper gets it {goal}."
    return (
        f"{effect}. That costs {show_number(solution.cost or 0)} and is not proved cheapest: "
        f"getting it {goal} costs at least {show_number(solution.bound or 0)}."
    )


def _budget_verdict(solution: Solution, budget: Amount, pair: str, unit: str) -> str:
    within = f"within a budget of {show_number(budget)}"
    effect = (
        f"Losing {pointing_at(solution.blocked)} cuts {pair} "
        f"{drop(solution.max_flow, solution.remaining_flow, unit)}"
    )
    if solution.status == "optimal":
        if not solution.blocked:
            return (
                f"No failures {within} lower the flow {pair}: it stays "
                f"{show(solution.max_flow, unit)}."
            )
        return f"{effect}; nothing {within} does more harm."
    found = (
        effect if solution.blocked else f"No failures that lower the flow {pair} were found in time"
    )
    return (
        f"{found}. That is not proved worst: failures {within} leave at least "
        f"{show(solution.bound or 0, unit)}."
    )


def figures(solution: Solution) -> list[tuple[str, str]]:
    unit = solution.blocked.network.unit
    return [
        ("Intact flow", show(solution.max_flow, unit)),
        ("Flow left", show(solution.remaining_flow, unit)),
        ("Cost", "none" if solution.cost is None else show_number(solution.cost)),
        ("Answer", _STATUS[solution.status]),
    ]


def what_fails(elements: Elements) -> str:
    """The first few by name, a group with its links."""
    network = elements.network

    def named(element: Element) -> str:
        if element.kind != "group":
            return element_name(element)
        return (
            f"{element_name(element)} "
            f"({element_names(Elements(network, network.groups[element.id]), 3)})"
        )

    more = and_more(len(elements), 4)
    return f"What fails: {'; '.join(map(named, elements[:4]))}{more}." if elements else ""


def default_costs(solution: Solution) -> str:
    """A warning where a node or a group wins only because nobody gave it a cost."""
    network = solution.blocked.network
    links = network.table.cost.floats()[~network.table.protected]
    unpriced = [e for e in solution.blocked[-10:] if e.kind != "link" and e.cost == 1]
    if not unpriced or not len(links) or links.min() <= 1:
        return ""
    return (
        f"The {element_name(unpriced[0])} costs 1, the default, which is less than any link. "
        "Set its cost on the Network page."
    )


def as_phi(need: Amount, phi: Amount, unit: str) -> str:
    return (
        f"In this network, “less than {show(need, unit)}” is the same as "
        f"“at most Φ = {show(phi, unit)}”."
    )
