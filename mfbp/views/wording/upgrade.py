"""What an upgrade plan means."""

from fractions import Fraction

from mfbp.analysis.upgrade import Upgrade
from mfbp.model.amounts import from_fraction
from mfbp.model.units import show, show_number
from mfbp.views.wording.loads import percent
from mfbp.views.wording.names import failure_text
from mfbp.views.wording.phrases import counted, held, listed, terminals
from mfbp.views.wording.traffic import assumed_demands, intact_shortfall

PRICES = {"column": "Each link's price", "unit": "1 a module", "length": "By length"}


def upgrade_verdict(result: Upgrade) -> str:
    """What to buy and what that secures, or why nothing can."""
    today = result.max_flow
    first = "" if today is None else intact_shortfall(today, result.offered, result.network.unit)
    return f"{first} {_plan(result)}".strip()


def _plan(result: Upgrade) -> str:
    if result.status == "infeasible":
        return _impossible(result)
    if result.cost is None:
        floor = f" One costs at least {show_number(result.bound)}." if result.bound else ""
        return f"No plan was found in time.{floor}"
    if not result.upgrades and (result.cut or result.cut_off):
        return f"No more capacity is needed: {_promise(result)}. But some traffic loses its path."
    if not result.upgrades:
        return f"Nothing needs buying: {_promise(result)}."
    modules = counted(sum(one.modules for one in result.upgrades), "module")
    new = sum(one.new_route for one in result.upgrades)
    counts = ((len(result.upgrades) - new, "link"), (new, "new route"))
    places = " and ".join(counted(count, noun) for count, noun in counts if count)
    plan = (
        f"Add {modules} of {show(result.module, result.network.unit)} on {places}, at a cost of "
        f"{show_number(result.cost)}, and {_promise(result)}."
    )
    if result.status != "optimal":
        bound = show_number(result.bound or 0)
        return f"{plan} That is not proved cheapest: any plan costs at least {bound}."
    with_routes = any(one.suggested for one in result.upgrades)
    return f"{plan} Nothing cheaper does{' with these candidate routes' if with_routes else ''}."


def _promise(result: Upgrade) -> str:
    when = {0: "while nothing fails", 1: "after any one failure"}.get(
        result.failures, f"after any {result.failures:,} failures"
    )
    if result.max_utilisation is not None:
        limit = show_number(from_fraction(100 * Fraction(result.max_utilisation)))
        return f"no link passes {limit}% {when}"
    return f"{_carrier(result)} carries {_target(result)} {when}"


def _carrier(result: Upgrade) -> str:
    return terminals(result.network) if result.offered is None else "the network"


def _target(result: Upgrade) -> str:
    if result.at_least is None:
        return held("phi", result.phi or 0, result.network.unit)
    return held("at_least", result.at_least, result.network.unit)


def _impossible(result: Upgrade) -> str:
    unit, sites = result.network.unit, listed(result.cut_off)
    if result.offered is not None and result.worst_flow == result.offered:
        return (
            f"No capacity can help: the target is {_target(result)}, and only "
            f"{show(result.offered, unit)} is offered."
        )
    if not result.cut:
        return f"No capacity can help: even with nothing lost, no path joins {sites} to the rest."
    cause = f"losing {failure_text(result.cut)}"
    if result.offered is None:
        return (
            f"No capacity can help: {cause} cuts off {sites}, and {_carrier(result)} has no path."
        )
    effects = [f"cuts off {sites}"] if sites else []
    if any(element.kind == "node" for element in result.cut):
        effects.append("drops the traffic that starts or ends there")
    left = f"at most {show(result.worst_flow, unit)}" if result.worst_flow else "none"
    return (
        f"No capacity can help: {cause} {' and '.join(reversed(effects))}, which leaves {left} "
        f"of the {show(result.offered, unit)} offered."
    )


def upgrade_facts(result: Upgrade) -> list[str]:
    """The check of the plan, and what to know about routes."""
    if result.status == "infeasible":
        return [_way_out(result)] if result.cut or result.cut_off else []
    facts = [] if result.offered is None else [assumed_demands(result.network)]
    if result.worst_flow is not None:
        left = show(result.worst_flow, result.network.unit)
        facts.append(f"Checked by a fresh search for the worst failures: they leave {left}.")
    if result.worst_utilisation is not None:
        worst = percent(result.worst_utilisation)
        facts.append(f"Checked by routing every failure set again: the highest is {worst}.")
    if result.cut_off or result.cut:
        cause = f"losing {failure_text(result.cut)}" if result.cut else "the network as it is"
        effect = f"cuts off {listed(result.cut_off)}" if result.cut_off else "loses traffic"
        facts.append(f"Still, {cause} {effect}. Traffic with no path loads no link.")
    if any(one.suggested for one in result.upgrades):
        facts.append("Routes marked as suggested come from the coordinates alone.")
    return list(filter(None, facts))


def _way_out(result: Upgrade) -> str:
    if result.suggestions:
        return "It takes a new route across that cut: one of your own, or one suggested below."
    if result.offered is not None and any(element.kind == "node" for element in result.cut):
        return "No route brings back a failed site's own traffic: protect it, or lower the target."
    return "It takes a new route across that cut: add a candidate, or a link of capacity 0."
