"""Units of capacity: reading "2.5 Gbps", and showing 2500000000 as "2.5 Gb/s"."""

import re
from fractions import Fraction

from mfbp.errors import InputError, Remedy
from mfbp.model.amounts import (
    UNLIMITED,
    Amount,
    amount,
    finite_amount,
    from_fraction,
    plain,
    quoted,
)

BIT_RATES = {"b/s": 1, "kb/s": 10**3, "Mb/s": 10**6, "Gb/s": 10**9, "Tb/s": 10**12, "Pb/s": 10**15}
UNLIMITED_WORDS = {"inf", "+inf", "infinity", "infinite", "unlimited", "∞"}

_RATE = re.compile(
    r"(?P<prefix>[kmgtp]|kilo|mega|giga|tera)?\s*"
    r"(?P<bits>bps|b/s|b/sec|bits?(/s|/sec|ps|persec| per second)?|be|b|e|ige)?",
    re.IGNORECASE,
)
_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[^a-zA-Z]*\d[.,]?(?:[eE][+-]?\d+)?)\s*(?P<unit>[a-zA-Z].*)?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


def bit_rate(text: str) -> str | None:
    """The standard spelling of a bit rate such as "Gbps", "G" or "MBITPERSEC", if it is one."""
    match = _RATE.fullmatch(text.strip())
    if not match or not text.strip() or text.strip().endswith(("B/s", "Bps", "B/sec")):
        return None  # a capital B among small letters means bytes
    if not match["prefix"]:
        return "b/s" if match["bits"].lower() not in ("b", "e", "be", "ige") else None
    return next(unit for unit in BIT_RATES if unit[0].lower() == match["prefix"][0].lower())


def standard_unit(text: str) -> str:
    return bit_rate(text) or text.strip()


def split_unit(text: str) -> tuple[str, str]:
    """ "2.5 Gbps" as ("2.5", "Gbps"). Text that is no number comes back whole."""
    match = _NUMBER_AND_UNIT.fullmatch(text.strip())
    return (match["number"].strip(), match["unit"] or "") if match else (text.strip(), "")


def convert(value: Amount, unit: str, to: str) -> Amount:
    """Between two bit rates."""
    if value == UNLIMITED or unit == to:
        return value
    return from_fraction(Fraction(value) * BIT_RATES[unit] / BIT_RATES[to])


def typed_capacity(value: object, unit: str, what: str) -> Amount:
    """A capacity or a flow as someone types it ("12", "10G", "inf"), in the network's unit."""
    if not isinstance(value, str):
        return amount(value, what)
    if value.strip().lower() in UNLIMITED_WORDS:
        return UNLIMITED
    number, written = split_unit(value)
    if _GROUPED.fullmatch(number):
        number = number.replace(",", "")
    elif re.fullmatch(r"\d+,\d+", number):
        number = number.replace(",", ".")
    if not written or written == unit:
        return amount(number, what)
    rate = bit_rate(written)
    if rate is None:
        raise InputError(f"{what} is not a number: {quoted(value)}.")
    if unit not in BIT_RATES:
        known = f"are in {unit}" if unit else "have no unit"
        raise InputError(
            f"{what} is {quoted(value)}, but this network's capacities {known}.",
            Remedy("Give a plain number, or set the network's unit", "unit"),
        )
    return convert(amount(number, what), rate, unit)


def typed_number(value: object, what: str) -> Amount:
    """A finite number with no unit as someone types it: a cost, a budget or a percentage."""
    return finite_amount(typed_capacity(value, "", what), what)


def slip_of_unit(typed: str, unit: str) -> str:
    """A warning for a small plain number where the network counts bits but is shown in Gb/s."""
    if unit != "b/s" or not re.fullmatch(r"[1-9]\d{0,2}([.,]\d{1,2})?", typed := typed.strip()):
        return ""
    return f"A plain {typed} is {typed} bits a second here. For gigabits, write {typed}G."


def show_number(value: Amount) -> str:
    """Every digit, with thousands separated from five digits on."""
    if value == UNLIMITED:
        return "unlimited"
    if value < 10_000:
        return plain(value)
    return f"{value:,}" if isinstance(value, int) else f"{value:,f}"


def display_unit(value: Amount, unit: str) -> str:
    """The unit in which a value reads best."""
    if unit not in BIT_RATES or value in (0, UNLIMITED):
        return unit
    bits = convert(value, unit, "b/s")
    return max(
        (name for name in BIT_RATES if BIT_RATES[name] <= max(bits, 1)), key=BIT_RATES.__getitem__
    )


def show(value: Amount, unit: str) -> str:
    """A capacity or a flow for people to read. It is never rounded."""
    if value == UNLIMITED or not unit or value == 0:
        return show_number(value)
    shown = display_unit(value, unit)
    return f"{show_number(convert(value, unit, shown))} {shown}"
