"""Units: reading "2.5 Gbps", "STM-16" and "4x100G", and showing 2500000000 as "2.5 Gb/s"."""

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
from mfbp.model.notation import IsDecimal, point_is_decimal, read_number

BIT_RATES = {"b/s": 1, "kb/s": 10**3, "Mb/s": 10**6, "Gb/s": 10**9, "Tb/s": 10**12, "Pb/s": 10**15}
UNLIMITED_WORDS = {"inf", "+inf", "infinity", "infinite", "unlimited", "∞"}

# The line rates of named circuits, in kb/s.
CIRCUITS = {
    "e0": 64, "e1": 2048, "e2": 8448, "e3": 34_368, "e4": 139_264,
    "ds0": 64, "ds1": 1544, "t1": 1544, "ds2": 6312, "t2": 6312, "ds3": 44_736, "t3": 44_736,
    "fe": 100_000, "fastethernet": 100_000,
    "ge": 10**6, "gbe": 10**6, "gige": 10**6, "gigabitethernet": 10**6,
    "stm0": 51_840,
    **{f"stm{n}{joined}": 155_520 * n for n in (1, 4, 8, 16, 64, 256) for joined in ("", "c")},
    **{
        f"{family}{n}{joined}": 51_840 * n
        for family in ("oc", "sts")
        for n in (1, 3, 12, 24, 48, 96, 192, 768)
        for joined in ("", "c")
    },
}  # fmt: skip

# Units other than bit rates that a cell may name. A header or `unit` can name any at all.
OTHER_UNITS = {
    "t", "tonnes", "tons", "kt", "kg", "t/h", "t/d", "t/day", "m", "m3", "m³", "m3/h", "m³/h",
    "m3/s", "m³/s", "l/s", "veh/h", "kW", "MW", "GW", "kB", "KB", "MB", "GB", "TB", "PB",
    "MB/s", "GB/s", "metres", "meters", "veh/day", "Mt", "l/min", "MVA",
}  # fmt: skip


def _sizes(sizes: dict[str, str]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in sizes.items() for name in names.split()}


# For each unit that an attribute is stored in, the other units and their size in it.
MEASURES = {
    "km": _sizes({
        "km kms kilometre kilometres kilometer kilometers": "1",
        "m metre metres meter meters": "0.001",
        "mi mile miles": "1.609344",
        "ft feet": "0.0003048",
        "nmi": "1.852",
    }),
    "h": _sizes({
        "h hr hrs hour hours": "1",
        "s sec seconds": "1/3600",
        "min mins minute minutes": "1/60",
        "d day days": "24",
        "week weeks": "168",
        "month months": "730",
        "y yr yrs year years": "8760",
    }),
}  # fmt: skip

_RATE = re.compile(
    r"(?P<prefix>[kmgtp]|kilo|mega|giga|tera|gig)?\s*"
    r"(?P<bits>bps|b/s|b/sec|bits?(/s|/sec|ps|persec| per second)?|be|b|e|ige|base-\w+)?",
    re.IGNORECASE,
)
_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[^a-zA-Z]*\d[.,]?(?:[eE][+-]?\d+)?)\s*(?P<unit>[a-zA-Z%].*)?"
)
_BUNDLES = (
    re.compile(r"(?P<count>[1-9]\d{0,5})\s*[x×*]\s*(?P<each>[^x×*]+)", re.IGNORECASE),
    re.compile(r"(?P<each>[^x×*]+?)\s*[x×*]\s*(?P<count>[1-9]\d{0,5})", re.IGNORECASE),
    re.compile(r"(?P<count>[1-9]\d{0,5})\s*(?P<each>(E|T|DS|STM|OC)-?\d+)"),
)
# Four E1 circuits, or 40: only its surroundings can tell.
CIRCUITS_OR_POWER = re.compile(r"[1-9]\d{0,2}E[13]")
_POWER = re.compile(r"\d+E-?\d+")
_PLUS = re.compile(r"(?<![\d.][eE])(?<=[\w ])\+(?= ?\w)")


def bit_rate(text: str) -> str | None:
    """The standard spelling of a bit rate such as "Gbps", "G" or "MBITPERSEC", if it is one."""
    text = text.strip()
    match = _RATE.fullmatch(text)
    # A capital B among small letters, or at the end, means bytes.
    if not match or not text or text in OTHER_UNITS or text.endswith(("B/s", "Bps", "B/sec", "B")):
        return None
    if not match["prefix"]:
        return "b/s" if match["bits"].lower().startswith(("bp", "b/", "bi")) else None
    return next(unit for unit in BIT_RATES if unit[0].lower() == match["prefix"][0].lower())


def standard_unit(text: str) -> str:
    """A bit rate in its standard spelling, and any other unit as it is."""
    return bit_rate(text) or text.strip()


def split_unit(text: str) -> tuple[str, str]:
    """ "2.5 Gbps" as ("2.5", "Gbps"), and "4x100G" as ("400", "G"). Other text comes back whole."""
    text = text.strip()
    bundle = next(filter(None, (form.fullmatch(text) for form in _BUNDLES)), None)
    if bundle and not _POWER.fullmatch(text):
        each, unit = split_unit(bundle["each"])
        if (size := read_number(each, "The size")) is not None:
            return _unambiguous(Fraction(size) * int(bundle["count"])), unit
    if rate := CIRCUITS.get(re.sub(r"[\s_-]", "", text.lower())):
        return _unambiguous(Fraction(rate, 1000)), "Mb/s"
    match = _NUMBER_AND_UNIT.fullmatch(text)
    return (match["number"].strip(), match["unit"] or "") if match else (text, "")


def _unambiguous(value: Fraction) -> str:
    """Digits that read the same whichever decimal mark the file uses: never 2.048."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", plain(from_fraction(value)))


def read_quantity(
    text: str, what: str, is_decimal: IsDecimal = point_is_decimal, circuits: bool = False
) -> tuple[Amount, str]:
    """A number and its unit as written. With `circuits`, "4E1" is four E1 circuits."""
    cleaned = text.strip().lstrip("'").replace("−", "-")
    if cleaned.lower() in UNLIMITED_WORDS:
        return UNLIMITED, ""
    if circuits and CIRCUITS_OR_POWER.fullmatch(cleaned):
        cleaned = cleaned.replace("E", "xE")
    if len(cleaned) <= 200 and len(parts := _PLUS.split(cleaned)) > 1:  # "100G + 2x10G"
        terms = [read_quantity(part, what, is_decimal, circuits=True) for part in parts]
        if all(bit_rate(unit) for _, unit in terms):
            total = sum(Fraction(n) * BIT_RATES[standard_unit(unit)] for n, unit in terms)
            return from_fraction(Fraction(total, BIT_RATES[standard_unit(terms[0][1])])), terms[0][
                1
            ]
    number, unit = split_unit(cleaned if len(cleaned) <= 200 else "")
    value = read_number(number, what, is_decimal)
    if value is None:
        raise InputError(f"{what} is not a number: {quoted(text)}.")
    return value, unit


def convert(value: Amount, unit: str, to: str) -> Amount:
    """Between two bit rates."""
    if value == UNLIMITED or unit == to:
        return value
    return from_fraction(Fraction(value) * BIT_RATES[unit] / BIT_RATES[to])


def typed_capacity(value: object, unit: str, what: str) -> Amount:
    """A capacity or a flow as someone types it ("12", "10G", "inf"), in the network's unit."""
    if not isinstance(value, str):
        return amount(value, what)
    in_bits = unit in BIT_RATES
    number, written = read_quantity(value, what, circuits=in_bits and value.strip().endswith("E1"))
    if not written or written == unit:
        return number
    # On a network of bit rates, a typed "100m" can mean nothing else.
    rate = bit_rate(written.upper() if in_bits and len(written) == 1 else written)
    if rate is None:
        raise InputError(f"{what} is not a number: {quoted(value)}.")
    if not in_bits:
        known = f"are in {unit}" if unit else "have no unit"
        raise InputError(
            f"{what} is {quoted(value)}, but this network's capacities {known}.",
            Remedy("Give a plain number, or set the network's unit", "unit"),
        )
    return convert(number, rate, unit)


def typed_number(value: object, what: str) -> Amount:
    """A finite number with no unit as someone types it: a cost, a budget or a percentage."""
    return finite_amount(typed_capacity(value, "", what), what)


def typed_measure(text: str, unit: str, what: str) -> Amount:
    """A finite number as someone types it, in km or h: "12", "30 min", "8 mi"."""
    number, written = read_quantity(text, what)
    size = MEASURES.get(unit, {}).get(written.lower()) if written else Fraction(1)
    if size is None:
        raise InputError(f"{what} is not a number: {quoted(text)}.")
    exact = Fraction(finite_amount(number, what)) * size
    return amount(exact if size == 1 else f"{float(exact):.12g}", what)


def typed_share(text: str, what: str) -> Amount:
    """A share as someone types it: "0.999" or "99,9%"."""
    number, written = read_quantity(text, what, lambda mark: True)
    share = Fraction(finite_amount(number, what)) / (100 if written == "%" else 1)
    if written not in ("", "%") or share > 1:
        raise InputError(f"{what} must be like 0.999 or 99.9%, not {quoted(text)}.")
    return from_fraction(share)


def slip_of_unit(typed: str, unit: str) -> str:
    """A warning for a small plain number where the network counts bits but is shown in Gb/s."""
    if unit != "b/s" or not re.fullmatch(r"[1-9]\d{0,2}([.,]\d{1,2})?", typed := typed.strip()):
        return ""
    return f"A plain {typed} is {typed} bits a second here. For gigabits, write {typed}G."


def show_number(value: Amount) -> str:
    """Every digit, with thousands separated."""
    if value == UNLIMITED:
        return "unlimited"
    return f"{value:,}" if isinstance(value, int) else f"{value:,f}"


def display_unit(value: Amount, unit: str) -> str:
    """The unit in which a value reads best."""
    if unit not in BIT_RATES or value in (0, UNLIMITED):
        return unit
    bits = convert(value, unit, "b/s")
    if 10**12 <= bits < 10**14 and unit != "Tb/s":
        return "Gb/s"  # planners say 2,490 Gb/s, as the links beside it are in Gb/s
    return max(
        (name for name in BIT_RATES if BIT_RATES[name] <= max(bits, 1)), key=BIT_RATES.__getitem__
    )


def show(value: Amount, unit: str) -> str:
    """A capacity or a flow for people to read. It is never rounded."""
    if value == UNLIMITED or not unit or value == 0:
        return show_number(value)
    shown = display_unit(value, unit)
    return f"{show_number(convert(value, unit, shown))} {shown}"
