"""Results as plain sentences, the same in the app, on the command line and in the report."""

from collections.abc import Sequence
from dataclasses import replace

from mfbp.analysis.results import Frontier, Hardening, Pairs, Ranking, Solution
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.attributes import KINDS
from mfbp.model.elements import Element, Elements
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Scenario, Wording
from mfbp.model.units import display_unit, show, show_number

CUT = (
    "U is what the source can still reach with room to spare, and V∖U is the rest. The links from "
    "U to the rest are the cut: each is blocked or full, which proves that no more can flow."
)
STEPS = "“Tolerated” is how many failures always leave more than that row's flow."
_STATUS = {"optimal": "Proved best", "time_limit": "Not proved", "infeasible": "Impossible"}


def counted(count: Amount, noun: str) -> str:
    return f"{show_number(count)} {noun}" if count == 1 else f"{show_number(count)} {noun}s"


def _and_more(total: int, shown: int) -> str:
    return f" and {show_number(total - shown)} more" if total > shown else ""


def listed(items: Sequence[str], most: int = 4) -> str:
    return ", ".join(items[:most]) + _and_more(len(items), most)


def terminals(network: Network) -> str:
    return " → ".join(
        listed(names, 3).replace(", ", " + ") if len(names) > 1 else "".join(names)
        for names in (network.sources, network.sinks)
    )


def joined(source: str, target: str, directed: bool) -> str:
    return f"{source} {'→' if directed else '–'} {target}"


def link_title(link: Link) -> str:
    """With its id, which tells parallel links apart."""
    return f"{joined(link.source, link.target, link.directed)} (link {link.id})"


def element_name(element: Element) -> str:
    if element.source is None or element.target is None:
        return f"{element.kind} {element.id}"
    return joined(element.source, element.target, bool(element.directed))


def element_names(elements: Sequence[Element], most: int = 6) -> str:
    return (
        "; ".join(map(element_name, elements[:most])) + _and_more(len(elements), most) or "nothing"
    )


def kinds_of(elements: Elements) -> str:
    """ "2 links and 1 node"."""
    numbering = elements.network.numbering
    counts = [len(numbering.among(kind, elements.positions)) for kind in KINDS]
    nouns = ("link", "node", "shared-risk group")
    parts = [counted(count, noun) for count, noun in zip(counts, nouns, strict=True) if count]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def these(elements: Elements) -> str:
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


def _a_flow(value: Amount, unit: str) -> str:
    return "an unlimited flow" if value == UNLIMITED else show(value, unit)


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
        amount = _a_flow(solution.protected_flow, unit)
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
        f"Losing {these(solution.blocked)} cuts {pair} "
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
        f"Losing {these(solution.blocked)} cuts {pair} "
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


def tolerance(zeta: Amount | None, wording: Wording, value: Amount, unit: str) -> str:
    """What a proved ζ guarantees. None is a target that no failures reach."""
    keeps = held(wording, value, unit)
    if zeta is None:
        return f"It keeps {keeps} whatever fails."
    if zeta == 0:
        return f"It already fails to carry {keeps}."
    if zeta == 1:
        return f"One failure is enough to take it {reached(wording, value, unit)}."
    survived = "any single failure" if zeta == 2 else f"any {counted(zeta - 1, 'failure')}"
    return (
        f"It keeps {keeps} after {survived}; {show_number(zeta)} can take it "
        f"{reached(wording, value, unit)}."
    )


def resilience(counting: Solution) -> str:
    """For a solution with unit costs."""
    unit = counting.blocked.network.unit
    wording, value = target_of(counting)
    if counting.status != "time_limit":
        return tolerance(counting.cost, wording, value, unit)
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


def as_phi(need: Amount, phi: Amount, unit: str) -> str:
    return (
        f"In this network, “less than {show(need, unit)}” is the same as "
        f"“at most Φ = {show(phi, unit)}”."
    )


def standing(solution: Solution, counting: bool) -> str:
    """What the network carries, and how many failures, or what cost, its target is away."""
    network = solution.blocked.network
    flow = _a_flow(solution.max_flow, network.unit)
    start = f"{terminals(network)} carries {flow}."
    if counting or not solution.blocked:
        return f"{start} {resilience(solution)}"
    price = show_number(solution.cost or 0)
    if solution.status != "optimal":
        price = f"between {show_number(solution.bound or 0)} and {price}"
    return f"{start} Getting it {reached(*target_of(solution), network.unit)} costs {price}."


def frontier_caveat(frontier: Frontier) -> str:
    if frontier.status == "optimal":
        return ""
    proved = sum(step.proved for step in frontier.steps)
    return (
        f"Not finished: {proved:,} of the {counted(len(frontier.steps), 'step')} found so far are "
        "proved, and more may lie between them. Every step shown is a real, checked set of "
        "failures."
    )


def hardening_verdict(result: Hardening) -> str:
    network = result.protected.network
    keeps = held(*target_of(result), network.unit)
    pair = terminals(network)
    after = (
        "any single failure"
        if result.failures == 1
        else f"any {counted(result.failures, 'failure')}"
    )
    if result.status == "infeasible":
        return f"No protection can help: {pair} does not carry {keeps} even with nothing lost."
    if not result.protected:
        return f"Nothing needs protecting: {pair} already keeps {keeps} after {after}."
    advice = (
        f"Protect {these(result.protected)}, at a cost of {show_number(result.cost or 0)}, and "
        f"{pair} keeps {keeps} after {after}"
    )
    if result.status == "optimal":
        return f"{advice}; nothing cheaper does."
    return (
        f"{advice}. That is not proved cheapest: it takes at least "
        f"{show_number(result.bound or 0)}."
    )


def ranking_verdict(ranking: Ranking, network: Network) -> str:
    pair, finished = terminals(network), ranking.status == "optimal"
    if not ranking.losses:
        return f"No single failure {'' if finished else 'tried so far '}lowers the flow {pair}."
    worst = ranking.losses[0]
    alike = sum(loss.remaining_flow == worst.remaining_flow for loss in ranking.losses) - 1
    others = f" (tied with {counted(alike, 'other')})" if alike else ""
    return (
        f"The worst single failure {'' if finished else 'so far '}is "
        f"{element_name(worst.element)}{others}: it cuts {pair} "
        f"{drop(ranking.max_flow, worst.remaining_flow, network.unit)}."
    )


def pairs_verdict(result: Pairs, symmetric: bool) -> str:
    scope = counted(result.total, "pair")
    if result.status != "optimal":
        scope = f"the {counted(len(result.pairs), 'pair')} solved so far, out of {result.total:,}"
    if not result.pairs:
        return "No pair has been solved yet." if result.total else "There are no pairs to compare."
    worst = result.pairs[0]
    if worst.zeta is None:
        return f"Among {scope}, none can be brought to its target by any failures."
    alike = sum(pair.zeta == worst.zeta for pair in result.pairs) - 1
    others = f" (and {counted(alike, 'other')} as weak)" if alike else ""
    fate = (
        "misses its target with nothing lost"
        if worst.zeta == 0
        else f"misses its target after {counted(worst.zeta, 'failure')}"
    )
    return (
        f"Among {scope}, the weakest is "
        f"{joined(worst.source, worst.sink, not symmetric)}{others}: it {fate}."
    )


def changes(scenario: Scenario, network: Network) -> str:
    """For a scenario that fits the baseline `network`."""
    network = replace(scenario, capacities=()).upgraded(network)

    def links(ids: Sequence[str]) -> list[Link]:
        return list(network.links(network.find_links(ids)))

    def name(link: Link) -> str:
        return joined(link.source, link.target, link.directed)

    failed = [
        *map(name, links(scenario.failed_links)),
        *(f"node {node}" for node in scenario.failed_nodes),
        *(f"group {group}" for group in scenario.failed_groups),
    ]
    resized = dict(scenario.capacities)
    parts = [
        *([f"{listed(failed, 3)} failed"] if failed else []),
        *(
            f"{name(link)} changed {drop(link.capacity, resized[link.id], network.unit)}"
            for link in links(list(resized))
        ),
        *(f"{name(x)} added at {show(x.capacity, network.unit)}" for x in scenario.added_links),
    ]
    return "; ".join(parts[:3]) + _and_more(len(parts), 3) or "no change"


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

    more = _and_more(len(elements), 4)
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


def size(network: Network) -> str:
    if not network.link_count:
        return f"{counted(len(network.nodes), 'node')}, no links"
    one_way = int(network.table.directed.sum())
    kind = "one-way " if one_way == network.link_count else "two-way " if not one_way else ""
    mixed = "" if kind else f" ({one_way:,} one-way)"
    return (
        f"{counted(len(network.nodes), 'node')}, "
        f"{counted(network.link_count, kind + 'link')}{mixed}"
    )


def assumed(network: Network) -> str:
    count = int(network.table.assumed.sum())
    if not count:
        return ""
    which = "every link" if count == network.link_count else counted(count, "link")
    values = network.table.capacity.digits[network.table.assumed]
    if values.min() != values.max():
        return f"The capacity of {which} is assumed, not known."
    value = network.link(int(network.table.assumed.argmax())).capacity
    return f"The capacity of {which} is assumed to be {show(value, network.unit)}."
