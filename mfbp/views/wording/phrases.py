"""The parts that sentences are made of: counts, names, amounts and targets."""

from collections.abc import Sequence

from mfbp.analysis.blocker import Solution
from mfbp.analysis.hardening import Hardening
from mfbp.analysis.results import Result
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.attributes import KINDS
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.study import Wording
from mfbp.model.units import display_unit, show, show_number

_NUMBER_WORDS = {2: "two", 3: "three", 4: "four", 5: "five", 6: "six"}


def counted(count: Amount, noun: str) -> str:
    return f"{show_number(count)} {noun}" if count == 1 else f"{show_number(count)} {noun}s"


def and_more(total: int, shown: int) -> str:
    return f" and {show_number(total - shown)} more" if total > shown else ""


def listed(items: Sequence[str], most: int = 4) -> str:
    return ", ".join(items[:most]) + and_more(len(items), most)


def terminals(network: Network) -> str:
    """The pair: "Paris → Vienna", or "a + b → c"."""
    ends = (network.sources, network.sinks)
    return " → ".join(" + ".join(names[:3]) + and_more(len(names), 3) for names in ends)


def subject(network: Network, result: Result) -> str:
    """What a result measures: "Paris → Vienna", or "the carried traffic"."""
    return terminals(network) if result.offered is None else "the carried traffic"


def the_flow(network: Network, result: Result) -> str:
    """The same as a quantity: "the flow Paris → Vienna"."""
    name = subject(network, result)
    return f"the flow {name}" if result.offered is None else name


def carrier(network: Network, result: Result) -> str:
    """The same as something that carries: "Paris → Vienna", or "the network"."""
    return terminals(network) if result.offered is None else "the network"


def joined(source: str, target: str, directed: bool) -> str:
    return f"{source} {'→' if directed else '–'} {target}"


def kinds_of(elements: Elements) -> str:
    """ "2 links and 1 node"."""
    numbering = elements.network.numbering
    counts = [len(numbering.among(kind, elements.positions)) for kind in KINDS]
    nouns = ("link", "node", "shared-risk group")
    parts = [counted(count, noun) for count, noun in zip(counts, nouns, strict=True) if count]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def pointing_at(elements: Elements) -> str:
    kinds = kinds_of(elements)
    if " and " in kinds:
        return kinds
    return f"this {kinds[2:]}" if len(elements) == 1 else f"these {kinds}"


def drop(before: Amount, after: Amount, unit: str) -> str:
    """ "from 40 to 8 Gb/s"."""
    start = show(before, unit)
    if after and display_unit(before, unit) == display_unit(after, unit):
        start = start.removesuffix(f" {display_unit(before, unit)}")
    return f"from {start} to {show(after, unit)}"


def target_of(result: Solution | Hardening) -> tuple[Wording, Amount]:
    return ("phi", result.phi or 0) if result.at_least is None else ("at_least", result.at_least)


def reached(wording: Wording, value: Amount, unit: str) -> str:
    if wording == "at_least":
        return f"below {show(value, unit)}"
    return f"to {show(value, unit)} or below" if value else "to 0"


def held(wording: Wording, value: Amount, unit: str) -> str:
    if wording == "at_least":
        return f"at least {show(value, unit)}"
    return f"more than {show(value, unit)}" if value else "some flow"


def unproved(claim: str, bound: Amount | None, reason: str) -> str:
    """ "That is not proved cheapest: <reason>." A bound of 0 says nothing, so it is left out."""
    return f"That is not proved {claim}: {reason}." if bound else f"That is not proved {claim}."


def cost_doubt(solution: Solution, aim: str) -> str:
    """For a set that reaches its target and may not be the cheapest."""
    least = show_number(solution.bound or 0)
    return unproved("cheapest", solution.bound, f"{aim} costs at least {least}")


def failures_allowed(solution: Solution) -> int:
    """The budget, where it is a number of failures; else 0."""
    budget = solution.budget
    return budget if isinstance(budget, int) and solution.blocked.all_cost_one else 0


def within_budget(solution: Solution, plural: str, singular: str) -> str:
    """What the budget allows, with its verb: "2 failures leave", "single failure leaves"."""
    count = failures_allowed(solution)
    if not count:
        return f"failures within a budget of {show_number(solution.budget or 0)} {plural}"
    return f"single failure {singular}" if count == 1 else f"{counted(count, 'failure')} {plural}"


def nothing_worse(solution: Solution, plural: str, singular: str) -> str:
    """The claim for a proved worst set: "no other two drop more"."""
    count = failures_allowed(solution)
    if not count:
        return f"nothing within a budget of {show_number(solution.budget or 0)} {singular}"
    if count == len(solution.blocked) and count in _NUMBER_WORDS:
        return f"no other {_NUMBER_WORDS[count]} {plural}"
    other = "other " if count == len(solution.blocked) else ""
    return f"no {other}{within_budget(solution, plural, singular)}"


def flow_doubt(solution: Solution) -> str:
    """For a set within its budget that may not be the worst."""
    least = show(solution.bound or 0, solution.blocked.network.unit)
    any_leave = f"any {within_budget(solution, 'leave', 'leaves')}"
    return unproved("worst", solution.bound, f"{any_leave} at least {least}")


def a_flow(value: Amount, unit: str) -> str:
    return "an unlimited flow" if value == UNLIMITED else show(value, unit)
