"""What one set of failures means."""

from mfbp.analysis.blocker import Solution
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.elements import Element, Elements
from mfbp.model.units import show, show_number
from mfbp.views.wording.names import element_name, element_names
from mfbp.views.wording.phrases import (
    a_flow,
    and_more,
    carrier,
    cost_doubt,
    drop,
    failures_allowed,
    flow_doubt,
    nothing_worse,
    pointing_at,
    reached,
    subject,
    target_of,
    terminals,
    within_budget,
)
from mfbp.views.wording.traffic import intact_shortfall, part_of, traffic_verdict

CUT = (
    "U is what the source can still reach with room to spare, and V∖U is the rest. The links from "
    "U to the rest are the cut: each is blocked or full, which proves that no more can flow."
)

_STATUS = {"optimal": "Proved best", "time_limit": "Not proved", "infeasible": "Impossible"}


def verdict(solution: Solution) -> str:
    """The answer in a sentence or two."""
    network = solution.blocked.network
    if solution.max_flow == 0:
        return _nothing_flows(solution)
    shortfall = intact_shortfall(solution.max_flow, solution.offered, network.unit)
    if solution.budget is None and not solution.blocked:
        answer = _without_failures(solution)
    elif solution.offered is not None:
        answer = traffic_verdict(solution)
    elif solution.budget is not None:
        answer = _budget_verdict(solution, terminals(network), network.unit)
    else:
        answer = _target_verdict(solution, terminals(network), network.unit)
    return f"{shortfall} {answer}".strip()


def _nothing_flows(solution: Solution) -> str:
    network = solution.blocked.network
    cause = f"Nothing can flow {terminals(network)}: no path with capacity leads there"
    if solution.offered == 0:
        return "There is no traffic to carry: every demand is 0."
    if solution.offered is not None:
        cause = "Nothing can flow: no demand has a path with capacity"
    hint = ""
    if solution.two_way_flow:
        flow = a_flow(solution.two_way_flow, network.unit)
        hint = f" If its one-way links were two-way, it would carry {flow}."
    return f"{cause}, even with nothing lost.{hint}"


def _without_failures(solution: Solution) -> str:
    """The target is out of reach, or reached already."""
    network, (wording, value) = solution.blocked.network, target_of(solution)
    what, unit = subject(network, solution), network.unit
    if solution.protected_flow is not None:
        if solution.phi is None:
            return f"No failures can take {what} below 0. Ask for a flow above 0."
        goal, amount = reached(wording, value, unit), a_flow(solution.protected_flow, unit)
        return f"No failures can take {what} {goal}: what cannot fail carries {amount} by itself."
    state = f"already at or below the target of {show(value, unit)}"
    if wording == "at_least":
        state = f"already short of the {show(value, unit)} needed"
    if intact_shortfall(solution.max_flow, solution.offered, unit):
        return f"That is {state}."
    flow = show(solution.max_flow, unit)
    return f"With nothing lost, {carrier(network, solution)} carries {flow}: {state}."


def _effect(solution: Solution, pair: str, unit: str) -> str:
    change = drop(solution.max_flow, solution.remaining_flow, unit)
    return f"Losing {pointing_at(solution.blocked)} cuts {pair} {change}"


def _target_verdict(solution: Solution, pair: str, unit: str) -> str:
    effect, goal = _effect(solution, pair, unit), reached(*target_of(solution), unit)
    if solution.status == "optimal":
        return f"{effect}; nothing cheaper gets it {goal}."
    doubt = cost_doubt(solution, f"getting it {goal}")
    return f"{effect}, at a cost of {show_number(solution.cost or 0)}. {doubt}"


def _budget_verdict(solution: Solution, pair: str, unit: str) -> str:
    effect = _effect(solution, pair, unit)
    if solution.bound != solution.remaining_flow:
        none_found = f"No failures that lower the flow {pair} were found in time"
        return f"{effect if solution.blocked else none_found}. {flow_doubt(solution)}"
    if not solution.blocked:
        flow = show(solution.max_flow, unit)
        return f"No {within_budget(solution, 'lower', 'lowers')} the flow {pair}: it stays {flow}."
    doubt = "" if solution.status == "optimal" else " A cheaper set may do the same."
    return f"{effect}; {nothing_worse(solution, 'do', 'does')} more harm.{doubt}"


def figures(solution: Solution) -> list[tuple[str, str]]:
    """The headline numbers, as (label, value)."""
    unit, intact, left = solution.blocked.network.unit, solution.max_flow, solution.remaining_flow
    flows = [("Intact flow", show(intact, unit)), ("Flow left", show(left, unit))]
    if solution.offered not in (None, UNLIMITED):
        flows = [
            ("Carried intact", part_of(intact, solution.offered or 0, unit)),
            ("Still carried", part_of(left, solution.offered or 0, unit)),
        ]
    cost = "none" if solution.cost is None else show_number(solution.cost)
    return [
        *flows,
        ("Failures" if failures_allowed(solution) else "Cost", cost),
        ("Answer", _STATUS[solution.status]),
    ]


def what_fails(elements: Elements) -> str:
    """The first few by name, a group with its links."""
    network = elements.network

    def named(element: Element) -> str:
        if element.kind != "group":
            return element_name(element, network)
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
        f"The {element_name(unpriced[0])} costs 1, the default, while every link costs more. "
        "Set its cost on the Network page."
    )


def as_phi(need: Amount, phi: Amount, unit: str) -> str:
    return (
        f"In this network, “less than {show(need, unit)}” is the same as "
        f"“at most Φ = {show(phi, unit)}”."
    )
