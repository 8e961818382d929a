"""How often a target is missed, in no more digits than the proof supports."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from mfbp.analysis.availability import Availability
from mfbp.analysis.availability.rates import HOURS_A_YEAR
from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.study import Wording
from mfbp.model.units import show
from mfbp.views.wording.phrases import a_flow, held, terminals

# Past this, a percentage is a row of nines that nobody can count.
_MOST_PLACES = 7
_EXACT = Context(prec=400)
_SPANS = (("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1))


def target_of(result: Availability) -> tuple[Wording, Amount]:
    return ("phi", result.phi or 0) if result.at_least is None else ("at_least", result.at_least)


def _percent(unavailability: float, places: int, rounding: str) -> str:
    # Ten digits shed the proof's allowance for rounding, so that 1/1000 reads as 99.9%.
    up = _EXACT.subtract(100, 100 * Decimal(f"{unavailability:.9e}"))
    rounded = up.quantize(Decimal(1).scaleb(-places), rounding, _EXACT)
    return f"{rounded.normalize(_EXACT):f}%"


def _places(unavailability: float, digits: int) -> int:
    """The decimals of a percentage that show this many digits of the unavailability."""
    return max(0, digits - 3 - math.floor(math.log10(unavailability)))


def share_of_time(low: float, high: float) -> str:
    """An interval of unavailability as "99.9987%", or else as a range that is rounded outward."""
    if high == 0 or low == 1:
        return "100%" if high == 0 else "0%"
    if _places(high, 1) > _MOST_PLACES:
        return f"over {_percent(10.0 ** -(_MOST_PLACES + 2), _MOST_PLACES, ROUND_FLOOR)}"
    for digits in (2, 1) if high <= 1.05 * low else ():
        ends = {_percent(end, _places(high, digits), ROUND_HALF_EVEN) for end in (low, high)}
        if len(ends) == 1 and ends != {"0%"}:
            return ends.pop()
    least = _percent(high, _places(high, 2), ROUND_FLOOR)
    if low == 0 or _places(low, 1) > _MOST_PLACES:
        return f"at least {least}"
    return f"{least} to {_percent(low, _places(low, 2), ROUND_CEILING)}"


def _duration(unavailability: float, rounding: str = ROUND_HALF_EVEN, digits: int = 2) -> str:
    seconds = unavailability * HOURS_A_YEAR * 3600
    name, size = next((span for span in _SPANS if seconds >= 1.5 * span[1]), _SPANS[-1])
    count = Context(digits, rounding).create_decimal(f"{seconds / size:.9e}").normalize()
    return f"{min(count, Decimal(365)):f} {name}{'' if count == 1 else 's'}"


def time_without(low: float, high: float) -> str:
    """An interval of unavailability as "about 7 minutes a year"."""
    if high == 0 or low == 1:
        return "no time" if high == 0 else "all year"
    if high * HOURS_A_YEAR * 3600 < 1:
        return "under a second a year"
    for digits in (2, 1) if high <= 1.05 * low else ():
        if (text := _duration(low, digits=digits)) == _duration(high, digits=digits):
            return f"about {text} a year"
    most = _duration(high, ROUND_CEILING)
    if low * HOURS_A_YEAR * 3600 < 1:
        return f"at most {most} a year"
    least = _duration(low, ROUND_FLOOR)
    return f"{least.removesuffix(' ' + most.split()[1])} to {most} a year"


def uptime(result: Availability) -> str:
    """ "99.9987%"."""
    return share_of_time(result.unavailability_low, result.unavailability_high)


def downtime(result: Availability) -> str:
    """ "about 7 minutes a year"."""
    return time_without(result.unavailability_low, result.unavailability_high)


def availability_verdict(result: Availability) -> str:
    network = result.network
    wanted = held(*target_of(result), network.unit)
    if result.offered is None:
        who, does = terminals(network), f"has {wanted}"
    else:
        total = "traffic" if result.offered == UNLIMITED else show(result.offered, network.unit)
        who, does = "The network", f"carries {wanted.removesuffix(' flow')} of its {total}"
        if result.at_least == result.offered:
            does = f"carries all its {total}"
    if result.unavailability_high == 0:
        return f"{who} {does} all the time: nothing that can fail takes that away."
    if result.unavailability_low == 1:
        intact = a_flow(result.max_flow, network.unit)
        return f"{who} never {does}. With nothing down it carries {intact}."
    share = uptime(result)
    # Two numbers must not meet, as in "at least 25 90% of the time".
    lead = "" if network.unit and share[0].isdigit() and " to " not in share else "for "
    return f"{who} {does} {lead}{share} of the time: {downtime(result)} without."


def _ends(low: float, high: float) -> str:
    ends = (
        Context(4, rounding).create_decimal(end).normalize()
        for end, rounding in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return " and ".join(f"{end:f}" if not 0 < end < 1e-4 else f"{end:e}" for end in ends)


def proof(result: Availability) -> str:
    """The interval itself, and the estimate if there is one."""
    low, high = result.unavailability_low, result.unavailability_high
    if high == 0 or low == 1:
        return ""
    text = f"Proved: the share of time without it lies between {_ends(low, high)}."
    if result.status != "optimal":
        text += " That is not yet within 1%."
    if guess := result.estimate:
        text += (
            f" An estimate from {guess.samples:,} random states, not proved: "
            f"{share_of_time(guess.low, guess.high)} of the time, with 95% confidence."
        )
    return text


def other_ways(result: Availability) -> str:
    """What the listed outages leave out, or why their shares pass 100%."""
    listed = sum(outage.share for outage in result.outages)
    if listed > 1.005:
        return "The shares pass 100%, as two of these can happen at once."
    rest = math.floor(100 * (1 - listed))
    if result.status == "optimal" and result.outages and rest > 1:
        return f"Other ways make up about {rest}% or more."
    return ""


def goal_verdict(result: Availability, goal: Amount) -> str:
    """Whether an availability such as 0.9999 is reached."""
    allowed = float(1 - Decimal(goal))
    name = f"{(Decimal(goal) * 100).normalize():f}%"
    # As in `_percent`: an availability that is exactly the goal meets it.
    if float(f"{result.unavailability_high:.9e}") <= allowed:
        return f"That meets the goal of {name}."
    if result.unavailability_low > allowed:
        return f"That misses the goal of {name}."
    return f"The goal of {name} lies within the interval: it may or may not be met."
