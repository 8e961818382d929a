"""Columns of numbers as people write them: "1 234,5", "2.5 Gbps", "inf"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared.draft import NumberStyle
from mfbp.formats.shared.faults import Faults
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, amount, quoted
from mfbp.model.arrays import Mask
from mfbp.model.units import BIT_RATES, UNLIMITED_WORDS, bit_rate, convert, split_unit

_BLANKS = {"", "-", "–", "—", "?", "n/a", "na", "#n/a", "nan", "null", "none", "unknown"}
_SPACED = re.compile(r"\d{1,3}([ \u00a0\u202f\u2009'’]\d{3})+([.,]\d+)?")
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")


class _Ambiguous(InputError):
    """One choice settles every such cell, so only the first is worth naming."""


def matches(column: pa.StringArray, pattern: str) -> Mask:
    return np.asarray(pc.match_substring_regex(column, pattern).to_numpy(zero_copy_only=False))


@dataclass(frozen=True)
class Notation:
    """Decides what "1,234" means, from the user's choice, the file's other numbers or its kind."""

    style: NumberStyle
    marks: frozenset[str]  # the decimal marks for which there is evidence
    notes: list[str]

    @classmethod
    def of(
        cls,
        columns: Iterable[pa.StringArray],
        style: NumberStyle,
        chosen: str | None,
        notes: list[str],
    ) -> "Notation":
        if chosen is not None:
            if chosen not in (".", ","):
                raise InputError(f"The decimal mark must be “.” or “,”, not {quoted(chosen)}.")
            return cls("unknown", frozenset(chosen), notes)
        cells = pa.concat_arrays([pa.array([], pa.string()), *(c.unique() for c in columns)])
        marks = set()
        for mark, other in (".,", ",."):
            m, o = re.escape(mark), re.escape(other)
            signs = rf"{m}\d{{1,2}}(\D|$)|{m}\d{{4}}|^0?{m}\d|\d{{4}}{m}\d|{o}\d{{3}}[.,]\d"
            if matches(cells, signs).any():
                marks.add(mark)
        return cls(style, frozenset(marks), notes)

    def is_decimal(self, mark: str) -> bool | None:
        if mark == "." and self.style == "fixed":
            return None if "," in self.marks else True
        if len(self.marks) == 1:
            return mark in self.marks
        if self.marks or self.style == "unknown":
            return None
        return True if mark == "." else False if self.style == "english" else None

    def standard(self, text: str, what: str) -> str:
        """The number with no grouping and with a decimal point."""
        if _SPACED.fullmatch(text):
            return re.sub(r"[^\d.]", "", text.replace(",", "."))
        if match := AMBIGUOUS.fullmatch(text):
            as_decimal, as_whole = text.replace(",", "."), text.replace(match[1], "")
            decimal = self.is_decimal(match[1])
            if decimal is None:
                raise _Ambiguous(
                    f"{what} {quoted(text)} is ambiguous: it may be {as_whole} or about "
                    f"{float(as_decimal):.1f}. Say which decimal mark the file uses (--decimal)."
                )
            note = "Commas in numbers such as 1,234 were read as thousands separators (--decimal)."
            if not decimal and not self.marks and note not in self.notes:
                self.notes.append(note)
            return as_decimal if decimal else as_whole
        if match := _GROUPED.fullmatch(text):
            text = text.replace(match[1], "")
        return text.replace(",", ".")


@dataclass(frozen=True)
class Numbers:
    values: Amounts  # 0 where missing or infinite
    missing: Mask
    infinite: Mask
    unit: str


def parse_numbers(
    column: pa.StringArray,
    what: str,
    faults: Faults,
    notation: Notation,
    *,
    unit: str | None = None,
    negative_is_infinite: bool = False,
) -> Numbers:
    """Parse each distinct text once, the plain ones all together.

    With `unit` (which may be "") the column holds capacities, and cells may name a bit rate.
    A bad cell goes to `faults` and reads as 0.
    """
    encoded = column.dictionary_encode()
    cells, cell_of = encoded.dictionary, encoded.indices.to_numpy()
    whole = matches(cells, r"^\d{1,18}$")
    pointed = matches(cells, r"^\d{1,9}\.\d{1,6}$") & bool(notation.is_decimal("."))
    odd = np.flatnonzero(~(whole | pointed))

    parsed: list[tuple[Amount | None, str]] = []
    for cell, text in zip(odd.tolist(), cells.take(odd).to_pylist(), strict=True):
        try:
            parsed.append(_one(text, f"the {what}", notation, unit, negative_is_infinite))
        except InputError as error:
            ambiguous = isinstance(error, _Ambiguous)
            faults.add(cell_of == cell, str(error), once=ambiguous)
            if ambiguous or faults.overflowing:
                faults.check()
            parsed.append((0, ""))

    if any(rate for _, rate in parsed) and not unit:
        bare = (whole | pointed) & matches(cells, "[1-9]")
        bare[odd] = [not rate and value not in (None, 0, UNLIMITED) for value, rate in parsed]
        for cell in np.flatnonzero(bare)[:1].tolist():
            cause = (
                f"the {what} {quoted(cells[cell])} has no unit, but others do. Add one, or say "
                "which unit plain numbers are in (--unit)."
            )
            faults.add(cell_of == cell, cause, once=True)
        unit = "b/s"
    values = (
        0 if value in (None, UNLIMITED) else convert(value, rate, unit) if rate and unit else value
        for value, rate in parsed
    )
    # Fifteen digits survive the trip through a float.
    millionths = np.rint(cells.filter(pointed).cast(pa.float64()).to_numpy() * 1e6).astype(np.int64)
    joined = Amounts.joined(
        Amounts(cells.filter(whole).cast(pa.int64()).to_numpy()),
        Amounts(millionths, 6 if len(millionths) else 0),
        Amounts.of(value or 0 for value in values),
    )
    position = np.argsort(np.concatenate([np.flatnonzero(whole), np.flatnonzero(pointed), odd]))
    missing, infinite = np.zeros((2, len(cells)), dtype=bool)
    missing[odd] = [value is None for value, _ in parsed]
    infinite[odd] = [value == UNLIMITED for value, _ in parsed]
    return Numbers(joined.take(position[cell_of]), missing[cell_of], infinite[cell_of], unit or "")


def _one(
    text: str, what: str, notation: Notation, unit: str | None, negative_is_infinite: bool
) -> tuple[Amount | None, str]:
    """A cell's value, None if it is blank, and the bit rate that it names."""
    if text.lower() in _BLANKS:
        return None, ""
    if text.lower() in UNLIMITED_WORDS:
        return UNLIMITED, ""
    if negative_is_infinite and re.fullmatch(r"-[\d.]*[1-9][\d.]*", text):
        return UNLIMITED, ""
    cleaned = text[:200].lstrip("'").replace("−", "-")
    number, written = split_unit(cleaned.strip("$€£¥ \u00a0") if unit is None else cleaned)
    rate = ""
    if written and written != unit:
        rate = bit_rate(written) or ""
        if not rate or unit is None:
            raise InputError(f"{what} is not a number: {quoted(text)}.")
        if unit and unit not in BIT_RATES:
            raise InputError(
                f"{what} {quoted(text)} is a bit rate, but the unit is {quoted(unit)}."
            )
    standard = notation.standard(number, what)
    if len(text) > 200 or not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", standard):
        raise InputError(f"{what} is not a number: {quoted(text)}.")
    return amount(standard, what), rate
