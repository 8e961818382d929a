"""Columns of numbers as people write them: "1 234,5", "2.5 Gbps", "inf"."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pyarrow as pa

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared import bulk
from mfbp.formats.shared.draft import NumberStyle
from mfbp.formats.shared.faults import Faults
from mfbp.formats.shared.words import BLANKS
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, amount
from mfbp.model.arrays import Mask, mask_of
from mfbp.model.notation import AmbiguousNumber, IsDecimal
from mfbp.model.units import OTHER_UNITS, bit_rate, read_quantity

_THOUSANDS = Note(
    "Commas in numbers such as 1,234 were read as thousands separators.",
    Remedy("They can be read as decimal marks", "decimal", ","),
)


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
            return cls("unknown", frozenset(chosen), notes)
        cells = pa.concat_arrays([bulk.texts([]), *columns])
        marks = set()
        for mark, other in (".,", ",."):
            m, o = re.escape(mark), re.escape(other)
            signs = rf"{m}\d{{1,2}}(\D|$)|{m}\d{{4}}|^0?{m}\d|\d{{4}}{m}\d|{o}\d{{3}}[.,]\d"
            if bulk.matches(cells, signs).any():
                marks.add(mark)
        return cls(style, frozenset(marks), notes)

    def is_decimal(self, mark: str) -> bool | None:
        """None where the file does not tell."""
        if mark == "." and self.style == "fixed":
            return None if "," in self.marks else True
        if len(self.marks) == 1:
            return mark in self.marks
        if self.marks or self.style == "unknown":
            return None
        if mark == "," and self.style == "english":
            self.notes.append(_THOUSANDS)
            return False
        return True if mark == "." else None


@dataclass(frozen=True)
class Quantities:
    """A column's numbers, and for each unit as it is written, its rows. "" has the plain ones.

    Zero and unlimited are the same in any unit, so they are under none.
    """

    values: Amounts
    units: dict[str, Mask]

    def converted(self, sizes: Mapping[str, Fraction]) -> Amounts:
        """Each number times the size of its unit."""
        values = self.values
        for unit, rows in self.units.items():
            size = sizes.get(unit, Fraction(1))
            if 10**20 % size.denominator:  # 20 minutes is no finite decimal of an hour
                rounded = (amount(f"{x * size:.12g}") for x in self.values.floats()[rows].tolist())
                values = bulk.merged(values, np.flatnonzero(rows), Amounts.of(rounded))
            elif size != 1:
                values = values.replaced(rows, self.values.times(size))
        return values


def parse_numbers(
    column: pa.StringArray,
    what: str,
    faults: Faults,
    is_decimal: IsDecimal,
    circuits: bool = False,
    unreadable: list[int] | None = None,
) -> Quantities:
    """Parse each distinct text once, the plain ones all together.

    A bad cell goes to `faults` and reads as 0. Given `unreadable`, a cell that is no number at
    all reads as not given, and its first row is listed there.
    """
    cells, cell_of = bulk.distinct_cells(column)
    numbers, plain = bulk.plain_amounts(cells, with_point=bool(is_decimal(".")))
    odd = np.flatnonzero(~plain)
    others: list[Amount | None] = []
    cells_in: dict[str, list[int]] = defaultdict(list)
    for cell, text in zip(odd.tolist(), cells.take(odd).to_pylist(), strict=True):
        value, unit = None, ""
        try:
            if text.lower() not in BLANKS:
                value, unit = read_quantity(text.strip("$€£¥ \u00a0"), what, is_decimal, circuits)
        except InputError as error:
            ambiguous = isinstance(error, AmbiguousNumber)
            if unreadable is not None and not re.fullmatch(r"[-−][\d.,]+\s*\S*", text):
                unreadable += [int(np.argmax(cell_of == cell))] if len(unreadable) < 3 else []
            else:
                value = 0
                faults.add(cell_of == cell, error.text, *error.remedies, once=ambiguous)
                if ambiguous or faults.overflowing:
                    faults.check()
        others.append(value)
        if unit or value not in (None, 0, UNLIMITED):
            cells_in[unit].append(cell)
    units = {unit: mask_of(listed, len(cells)) for unit, listed in cells_in.items()}
    units[""] = units.get("", False) | (plain & (numbers.digits != 0))
    values = bulk.merged(numbers, odd, Amounts.of(others))
    return Quantities(
        values.take(cell_of), {unit: mask[cell_of] for unit, mask in units.items() if mask.any()}
    )


def is_quantity(cell: str) -> bool:
    """Whether a cell reads as a capacity; a negative one counts, to be refused in its place."""
    try:
        unit = read_quantity(cell.strip().removeprefix("-"), "")[1]
    except InputError:
        return False
    return not unit or unit in OTHER_UNITS or bool(bit_rate(unit))
