"""The two wordings of a target, "down to Φ" and "need D", as one threshold."""

import math
from dataclasses import dataclass
from fractions import Fraction

from mfbp.analysis.measure import Measure, whole_units
from mfbp.errors import InputError, Remedy
from mfbp.model.amounts import UNLIMITED, Amount, Numeric, finite_amount, from_fraction, quoted
from mfbp.model.units import typed_capacity, typed_number


@dataclass(frozen=True)
class Target:
    """A threshold. `phi` is None where not even a flow of 0 counts as blocked."""

    limit: int  # the largest integer flow that counts as blocked; -1 if none does
    phi: Amount | None
    at_least: Amount | None


def flow_value(text: Numeric, unit: str, max_flow: Amount, what: str) -> Amount:
    """A number, a bit rate such as "10G", or a percentage of the intact flow."""
    if not (isinstance(text, str) and text.strip().endswith("%")):
        return finite_amount(typed_capacity(text, unit, what), what)
    percent = typed_number(text.strip()[:-1], what)
    if max_flow == UNLIMITED and percent:
        raise InputError(
            f"The intact flow is unlimited, so {quoted(text)} of it is no number. Give a value."
        )
    return from_fraction(Fraction(percent) * Fraction(max_flow) / 100) if percent else 0


def the_one_given(phi: Numeric | None, at_least: Numeric | None) -> Numeric:
    """Whichever of the two is not None."""
    given = [value for value in (phi, at_least) if value is not None]
    if len(given) != 1:
        raise InputError(
            "There must be exactly one target.",
            Remedy("Give the most flow that may be left", "phi"),
            Remedy("Or give the flow that is needed", "at_least"),
        )
    return given[0]


def resolve(
    measure: Measure, phi: Numeric | None = None, at_least: Numeric | None = None
) -> Target:
    """The one target that was given, in the engine's integers and in the user's numbers."""
    what = "The target flow" if at_least is None else "The needed flow"
    max_flow = measure.max_flow
    value = flow_value(the_one_given(phi, at_least), measure.network.unit, max_flow, what)
    if at_least is None:
        limit, shown = whole_units(value, measure.flow_unit), value
    else:
        limit = math.ceil(Fraction(value) / measure.flow_unit) - 1
        shown = measure.flow(limit)
    # No finite flow is larger, and the solvers' numbers stay small.
    limit = min(limit, measure.engine.beyond_any_flow - 1)
    return Target(limit, shown if limit >= 0 else None, None if at_least is None else value)


def whole_number(value: object, what: str, least: int = 0) -> int:
    """A count that the user gave, such as the number of failures."""
    text = str(value).strip().removesuffix(".0")
    if not text.isdecimal() or int(text) < least:
        raise InputError(f"{what} must be a whole number from {least}, not {quoted(value)}.")
    return int(text)
