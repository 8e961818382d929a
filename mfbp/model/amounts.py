"""Exact decimal numbers: one at a time as `Amount`, and a column at a time as `Amounts`."""

import math
import numbers
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias, cast

import numpy as np

from mfbp.errors import InputError
from mfbp.model.arrays import INT_LIMIT, Floats, Ints, Mask, integers, times, total, wide_enough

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
    """As `amount`, but never unlimited."""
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
    """Non-negative decimals: entry i is digits[i] / 10**places, unless unlimited or not given.

    The digits of such an entry are 0. A mask of None marks no entry.
    """

    digits: Ints
    places: int = 0
    infinite: Mask | None = None
    missing: Mask | None = None

    @classmethod
    def of(cls, values: Iterable[Amount | None]) -> "Amounts":
        """A column of these values. None is "not given"."""
        listed = list(values)
        if set(map(type, listed)) <= {int}:
            return cls(integers(cast(list[int], listed)))
        infinite = np.array([value == UNLIMITED for value in listed], dtype=bool)
        missing = np.array([value is None for value in listed], dtype=bool)
        finite = [0 if value is None or value == UNLIMITED else value for value in listed]
        exponents = [int(v.as_tuple().exponent) for v in finite if isinstance(v, Decimal)]
        places = max(0, -min(exponents, default=0))
        ratios = (value.as_integer_ratio() for value in finite)
        digits = integers([top * 10**places // bottom for top, bottom in ratios])
        return cls(digits, places, _if_any(infinite), _if_any(missing))

    @classmethod
    def filled(cls, size: int, value: Amount | None) -> "Amounts":
        """A column that repeats one value."""
        return cls.of([value]).take(np.zeros(size, dtype=np.int64))

    @classmethod
    def joined(cls, *columns: "Amounts") -> "Amounts":
        """The columns end to end."""
        places = max(column.places for column in columns)
        digits = [times(column.digits, 10 ** (places - column.places)) for column in columns]
        infinite = np.concatenate([column.unlimited for column in columns])
        given = np.concatenate([column.given for column in columns])
        return cls(np.concatenate(digits), places, _if_any(infinite), _if_any(~given))

    @cached_property
    def unlimited(self) -> Mask:
        """The entries that have no limit."""
        return np.zeros(len(self), dtype=bool) if self.infinite is None else self.infinite

    @cached_property
    def given(self) -> Mask:
        """The entries that have a value."""
        return np.ones(len(self), dtype=bool) if self.missing is None else ~self.missing

    def __len__(self) -> int:
        return len(self.digits)

    def __getitem__(self, index: int) -> Any:
        """An `Amount`, or None where it is not given."""
        if not self.given[index]:
            return None
        if self.unlimited[index]:
            return UNLIMITED
        digits = int(self.digits[index])
        return from_fraction(Fraction(digits, 10**self.places)) if self.places else digits

    def __iter__(self) -> Iterator[Any]:
        distinct, position = np.unique(self.digits, return_inverse=True)
        values: list[Any] = distinct.tolist()
        if self.places:
            values = [from_fraction(Fraction(digits, 10**self.places)) for digits in values]
        position[self.unlimited], position[~self.given] = len(values), len(values) + 1
        return map([*values, UNLIMITED, None].__getitem__, position.tolist())

    def take(self, indices: Ints) -> "Amounts":
        """The entries at these positions, in that order."""
        masks = (None if mask is None else mask[indices] for mask in (self.infinite, self.missing))
        return Amounts(self.digits[indices], self.places, *masks)

    def replaced(self, where: Mask, other: "Amounts | Amount | None") -> "Amounts":
        """The same, but where marked, one value or the entries of a column as long as this."""
        if not where.any():
            return self
        own = np.arange(len(self))
        if isinstance(other, Amounts):
            return Amounts.joined(self, other).take(np.where(where, own + len(self), own))
        return Amounts.joined(self, Amounts.of([other])).take(np.where(where, len(self), own))

    def or_else(self, other: "Amounts | Amount") -> "Amounts":
        """The same, with `other` filling what is not given."""
        return self.replaced(~self.given, other)

    def times(self, factor: Amount | Fraction) -> "Amounts":
        """Every entry times a finite decimal. Unlimited times 0 is 0."""
        multiplier = Amounts.of([from_fraction(Fraction(factor))])
        digits = times(self.digits, int(multiplier.digits[0]))
        infinite = self.infinite if factor else None
        return Amounts(digits, self.places + multiplier.places, infinite, self.missing)

    def total(self) -> Amount:
        """The exact sum of what is given."""
        if self.unlimited.any():
            return UNLIMITED
        return from_fraction(Fraction(total(self.digits), 10**self.places))

    def floats(self) -> Floats:
        """The nearest floats: inf where unlimited, and NaN where not given."""
        values = np.asarray(self.digits.astype(float) / 10.0**self.places)
        values[self.unlimited], values[~self.given] = np.inf, np.nan
        return values

    def reduced(self) -> tuple[Ints, Fraction]:
        """The smallest integers in the same proportions, and the value of one of their units."""
        # Most columns show a divisor of 1 within their first entries.
        divisor = int(np.gcd.reduce(self.digits[:64])) if len(self) else 1
        if divisor != 1:
            divisor = int(np.gcd.reduce(self.digits)) or 10**self.places
        digits = self.digits if divisor == 1 else wide_enough(self.digits, divisor) // divisor
        return wide_enough(digits), Fraction(divisor, 10**self.places)

    def tobytes(self) -> bytes:
        """Equal for two columns exactly when their values are."""
        digits, unit = self.reduced()
        content = str(digits.tolist()).encode() if digits.dtype == object else digits.tobytes()
        return b"%s %s%s%s" % (
            str(unit).encode(),
            content,
            self.unlimited.tobytes(),
            self.given.tobytes(),
        )


def _if_any(mask: Mask) -> Mask | None:
    return mask if mask.any() else None
