"""Exact decimal numbers: one at a time as `Amount`, and a column at a time as `Amounts`."""

import math
import numbers
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from mfbp.errors import InputError
from mfbp.model.arrays import INT_LIMIT, Floats, Ints, integers, times, wide_enough

Amount: TypeAlias = int | Decimal
Numeric: TypeAlias = int | float | Decimal | str

UNLIMITED = Decimal("Infinity")
# Digits allowed on each side of the decimal point. One "1e999999" would otherwise fill the memory.
MAX_DIGITS = 60


def amount(value: Any, what: str = "The value") -> Amount:
    """A non-negative number, exactly as written: the float 0.1 is one tenth. It may be infinite."""
    if type(value) is int and 0 <= value < INT_LIMIT:
        return value
    try:
        if isinstance(value, Fraction):
            number = Context(prec=MAX_DIGITS).divide(value.numerator, value.denominator)
        else:
            number = Decimal(int(value) if isinstance(value, numbers.Integral) else str(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if number.is_nan():
        raise InputError(f"{what} is not a number: {quoted(value)}.")
    if number < 0:
        raise InputError(f"{what} is negative: {quoted(value)}.")
    if number.is_infinite():
        return UNLIMITED
    if number and (
        number.adjusted() >= MAX_DIGITS or int(number.as_tuple().exponent) < -MAX_DIGITS
    ):
        raise InputError(f"{what} has over {MAX_DIGITS} digits: {quoted(value)}.")
    return from_fraction(Fraction(number))


def finite_amount(value: Any, what: str) -> Amount:
    number = amount(value, what)
    if number == UNLIMITED:
        raise InputError(f"{what} must be a finite number.")
    return number


def from_fraction(value: Fraction) -> Amount:
    """The decimal equal to a fraction whose denominator divides a power of ten."""
    if value.denominator == 1:
        return value.numerator
    places = next(
        n for n in range(value.denominator.bit_length() + 1) if 10**n % value.denominator == 0
    )
    return Decimal(f"{value.numerator * 10**places // value.denominator}e-{places}")


def scaled(count: int | float, unit: Fraction) -> Amount:
    """A solver's integer back in the user's numbers."""
    return UNLIMITED if count == math.inf else from_fraction(int(count) * unit)


def difference(a: Amount, b: Amount) -> Amount:
    """a − b without Decimal's rounding to 28 digits. Unlimited minus unlimited is 0."""
    if a == UNLIMITED:
        return 0 if b == UNLIMITED else UNLIMITED
    return from_fraction(Fraction(a) - Fraction(b))


def plain(value: Amount) -> str:
    """Digits that any program reads back to the same number."""
    if value == UNLIMITED:
        return "inf"
    return str(value) if isinstance(value, int) else format(value, "f")


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = str(value)
    return f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”"


@dataclass(frozen=True, eq=False)
class Amounts:
    """Finite non-negative decimals: entry i is digits[i] / 10**places."""

    digits: Ints
    places: int = 0

    @classmethod
    def of(cls, values: Iterable[Amount]) -> "Amounts":
        listed = list(values)
        exponents = [int(v.as_tuple().exponent) for v in listed if isinstance(v, Decimal)]
        places = max(0, -min(exponents, default=0))
        ratios = (value.as_integer_ratio() for value in listed)
        return cls(integers([top * 10**places // bottom for top, bottom in ratios]), places)

    @classmethod
    def filled(cls, size: int, value: Amount) -> "Amounts":
        return cls.of([value]).take(np.zeros(size, dtype=np.int64))

    @classmethod
    def joined(cls, *columns: "Amounts") -> "Amounts":
        places = max(column.places for column in columns)
        digits = [times(column.digits, 10 ** (places - column.places)) for column in columns]
        return cls(np.concatenate(digits), places)

    def __len__(self) -> int:
        return len(self.digits)

    def __getitem__(self, index: int) -> Amount:
        digits = int(self.digits[index])
        return from_fraction(Fraction(digits, 10**self.places)) if self.places else digits

    def __iter__(self) -> Iterator[Amount]:
        distinct, position = np.unique(self.digits, return_inverse=True)
        values = [from_fraction(Fraction(digits, 10**self.places)) for digits in distinct.tolist()]
        return map(values.__getitem__, position.tolist())

    def take(self, indices: Ints) -> "Amounts":
        return Amounts(self.digits[indices], self.places)

    def floats(self) -> Floats:
        """Close enough for drawing, never for deciding."""
        return np.asarray(self.digits.astype(float) / 10.0**self.places)

    def reduced(self) -> tuple[Ints, Fraction]:
        """The smallest integers in the same proportions, and the value of one of their units."""
        # Most columns show a divisor of 1 within their first entries.
        divisor = int(np.gcd.reduce(self.digits[:64])) if len(self) else 1
        if divisor != 1:
            divisor = int(np.gcd.reduce(self.digits)) or 10**self.places
        digits = self.digits if divisor == 1 else wide_enough(self.digits, divisor) // divisor
        return wide_enough(digits), Fraction(divisor, 10**self.places)
