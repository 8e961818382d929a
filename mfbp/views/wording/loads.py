"""What the loads of a network mean."""

import math
from decimal import Context

from mfbp.analysis.loads import Growth, LinkLoad, Loads
from mfbp.model.amounts import Amount, amount
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.views.wording.names import (
    element_names,
    link_name,
    link_title,
)
from mfbp.views.wording.names import failure_text as failure_text
from mfbp.views.wording.phrases import counted, joined
from mfbp.views.wording.traffic import assumed_demands

ROUTINGS = {"ecmp": "Shortest paths (ECMP)", "best": "Best routing"}
METRICS = {
    "file": "The links' own",
    "hops": "Hops",
    "length": "Length",
    "inverse-capacity": "Inverse capacity",
}
EXPLAINED = {
    "ecmp": "As in OSPF and IS-IS, traffic follows the shortest paths and splits equally at each "
    "node. Nothing is dropped at a full link, so a utilisation can pass 100%.",
    "best": "Traffic is split over any routes so that the highest utilisation is least, anew after "
    "each failure. The other links' loads are those of one best routing of many.",
}
# A load that is a rounding error above its capacity is full, not over.
OVER = 1 + 1e-9


def rounded(value: float, digits: int = 4) -> Amount:
    """A load to so many significant digits. Whole digits are never rounded away."""
    return amount(Context(prec=max(digits, len(f"{value:.0f}"))).create_decimal(repr(value)))


def load_text(value: float, unit: str) -> str:
    """A load for people to read, such as "13.33 Gb/s"."""
    return show(amount(f"{value:.4g}") if unit.endswith("b/s") else rounded(value), unit)


def percent(utilisation: float) -> str:
    """ "83.3%". What is not exactly full, or not exactly idle, never reads as if it were."""
    text = f"{100 * utilisation:,.1f}".removesuffix(".0")
    if text == "100" and abs(utilisation - 1) > OVER - 1:
        return ">100%" if utilisation > 1 else "<100%"
    return "<0.1%" if text == "0" and utilisation else f"{text}%"


def direction(row: LinkLoad, network: Network | None = None) -> str:
    """ "Paris → Lyon". With the `network`, one of several such links gets its id."""
    ends = row.source, row.target, True
    return joined(*ends) if network is None else link_name(network, row.id, *ends)


def up_to(failures: int) -> str:
    """ "any one failure", or "up to 2 failures"."""
    return "any one failure" if failures == 1 else f"up to {counted(failures, 'failure')}"


def loads_verdict(result: Loads) -> str:
    """The busiest link, and the worst that failures make of any."""
    if not result.worst_utilisation:
        return "No link with a limited capacity carries any of the traffic."
    busiest = max(result.links, key=lambda row: row.utilisation)
    how = "On shortest paths" if result.routing == "ecmp" else "With the best routing"
    if _is_rough(result):
        how += " found so far"
    name = direction(busiest, result.network)
    now = f"{how} the busiest link is {name}, at {percent(busiest.utilisation)}."
    if not result.sets_tried:
        return now
    proved = result.status == "optimal"
    if not result.worst_failure:
        tried = up_to(result.failures) if proved else "the failures tried so far"
        return f"{now} No link gets busier than that after {tried}."
    worst = next(
        row
        for row in result.links
        if (row.worst_utilisation, row.worst_failure)
        == (result.worst_utilisation, result.worst_failure)
    )
    which = "it" if worst is busiest else direction(worst, result.network)
    others = "no other failure" if result.failures == 1 else f"no {result.failures} failures"
    claim = f"{others} {'does' if result.failures == 1 else 'do'} worse"
    return (
        f"{now} Losing {failure_text(result.worst_failure)} takes {which} to "
        f"{percent(worst.worst_utilisation)}; {claim if proved else 'that is the worst so far'}."
    )


def _is_rough(result: Loads) -> bool:
    """Whether time ran out before the best routing of the intact network was found."""
    return result.routing == "best" and result.status != "optimal" and not result.sets_tried


def unrouted_text(result: Loads) -> str:
    """What has no path with no further failure; "" if all has one."""
    if not result.unrouted:
        return ""
    unit, own = result.network.unit, result.unrouted_at_failed_nodes
    text = (
        f"{load_text(result.unrouted, unit)} of the {show(result.offered or 0, unit)} offered has "
        "no path, and is left out"
    )
    if own:
        text += f": {load_text(own, unit)} of that starts or ends at a failed node"
    return f"{text}."


def loads_facts(result: Loads) -> list[str]:
    """What else to know: links over capacity, traffic cut off, and sets not tried."""
    facts, unit = [unrouted_text(result)], result.network.unit
    over = len({row.id for row in result.links if row.utilisation > OVER})
    at_worst = len({row.id for row in result.links if row.worst_utilisation > OVER})
    if over:
        links = f"{counted(over, 'link')} {'is' if over == 1 else 'are'} over capacity"
        facts.append(f"{links} in it; a better one may fit." if _is_rough(result) else f"{links}.")
    if at_worst > over:
        more = counted(at_worst - over, "more link" if over else "link")
        facts.append(f"Failures can take {more} over capacity.")
    if result.worst_unrouted_failure:
        facts.append(
            f"Failures can leave up to {load_text(result.worst_unrouted, unit)} with no path "
            f"({element_names(result.worst_unrouted_failure)}); such traffic is left out."
        )
    if result.sets_tried < result.sets:
        facts.append(f"Only {result.sets_tried:,} of the {result.sets:,} failure sets were tried.")
    return list(filter(None, [*facts, assumed_demands(result.network)]))


def crossings_text(result: Loads, link_id: str) -> str:
    """What is on the link that was asked for."""
    link = link_title(result.network.link(int(result.network.find_links([link_id])[0])))
    if not result.crossings:
        return f"No traffic crosses {link}."
    ways = " and ".join(
        f"{load_text(row.load, result.network.unit)} toward {row.target}"
        for row in result.links
        if row.id == link_id and row.load
    )
    pairs = len({(one.source, one.target) for one in result.crossings})
    return f"{link} carries {counted(pairs, 'demand')}: {ways}."


def paths_text(result: Loads, source: str, target: str) -> str:
    """How the demand that was asked for runs."""
    pair, paths = joined(source, target, True), result.paths
    if not paths:
        return f"{pair} has no path."
    size = load_text(paths[0].load / paths[0].share, result.network.unit)
    if (shown := sum(path.share for path in paths)) * OVER < 1:
        return f"{pair} sends {size}. Its {len(paths)} largest paths carry {percent(shown)} of it."
    return f"{pair} sends {size} over {counted(len(paths), 'path')}."


def growth_text(result: Growth) -> str:
    """How much growth fits, intact and after any one failure."""
    if result.intact is None or result.after_failure is None:
        return "There was no time to find how much growth fits."
    unit, tried = result.failure.network.unit, result.status == "optimal"
    cause = f" (the worst is {failure_text(result.failure)})" if result.failure else ""
    when = "After any one failure" if tried else "After the single failures tried so far"
    sentences = [
        f"With the best routing, {_room(result.intact)}.",
        f"{when}, {_room(result.after_failure)}{cause}.",
    ]
    if result.unrouted:
        sentences.append(f"That leaves out {load_text(result.unrouted, unit)} with no path.")
    if result.worst_unrouted_failure:
        sentences.append(
            f"Traffic that a failure cuts off is lost at any size and left out: up to "
            f"{load_text(result.worst_unrouted, unit)}, with "
            f"{failure_text(result.worst_unrouted_failure)}."
        )
    return " ".join(sentences)


def room_text(result: Loads) -> str:
    """The growth that a best routing's utilisations leave room for."""
    now = _room(1 / result.max_utilisation if result.max_utilisation else math.inf)
    if not result.failures:
        return f"So {now}."
    return f"So {now}; after {up_to(result.failures)}, {_room(1 / result.worst_utilisation)}."


def _room(factor: float) -> str:
    """Rounded down, so that what is said to fit does."""
    if factor == math.inf:
        return "no link limits growth"
    tenths = math.floor(1000 * factor * (1 + 1e-6))
    if tenths == 1000:
        return "this traffic just fits"
    share = f"{(tenths if tenths < 1000 else tenths - 1000) / 10:,.1f}".removesuffix(".0")
    return (
        f"this traffic can grow by {share}%"
        if tenths > 1000
        else f"every demand must shrink to {share}% for all to fit"
    )
