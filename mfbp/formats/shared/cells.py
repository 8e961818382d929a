"""One table's cells by what their columns mean: as names, flags, groups and numbers in units."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import Note, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.columns import UNUSED, key_of, listing
from mfbp.formats.shared.draft import Table
from mfbp.formats.shared.faults import Faults
from mfbp.formats.shared.numbers import Notation, Quantities
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted
from mfbp.model.arrays import Mask
from mfbp.model.links import Column
from mfbp.model.notation import IsDecimal

# These show how the file writes its numbers.
_MAIN_NUMBERS = ("capacity", "cost", "protection_cost", "demand")


@dataclass(frozen=True)
class Use:
    """What a table is taken for ("" for nothing), and the header that has each meaning."""

    table: Table
    role: str
    headers: dict[str, str]
    more_groups: tuple[str, ...] = ()  # a link's groups may fill several columns

    @property
    def meanings(self) -> dict[str, str]:
        """By header."""
        first = {header: meaning for meaning, header in self.headers.items()}
        return first | dict.fromkeys(self.more_groups, "groups")

    @property
    def unused(self) -> list[str]:
        """The headers that have no meaning, over columns that hold something."""
        meanings = self.meanings
        spare = (header for header in self.table.columns if header not in meanings)
        return [header for header in spare if bulk.filled(self.table.columns[header]).any()]


def shown_rows(table: Table, options: ReadOptions, notes: list[str]) -> Mask:
    """The rows to read, given that a workbook may hide some."""
    hidden = np.zeros(len(table), dtype=bool) if table.hidden_rows is None else table.hidden_rows
    if rows := np.unique(table.places[hidden]).tolist():
        first = f"row {table.places[np.argmax(hidden)]}"
        if table.sheets is not None:
            rows = np.flatnonzero(hidden).tolist()
            first += f" of {quoted(table.sheets[rows[0]])}"
        which = f"Hidden rows{table.of_title} ({len(rows):,}, the first being {first})"
        remedy = Remedy("They can be left out", "skip_hidden", True)
        left_out = Note(f"{which} are left out.")
        notes.append(left_out if options.skip_hidden else Note(f"{which} are read too.", remedy))
    return ~(hidden & bool(options.skip_hidden))


class Cells:
    """Reads a table in use. Bad cells gather in `faults`, and what was assumed in `notes`."""

    def __init__(self, use: Use, options: ReadOptions, notes: list[str]) -> None:
        self.use, self.table, self.headers = use, use.table, use.headers
        self.options, self.notes = options, notes
        self.faults = Faults(use.table.place)
        self._texts: dict[str, pa.StringArray] = {}

    def __len__(self) -> int:
        return len(self.table)

    def header(self, meaning: str) -> str:
        """A column, for a message."""
        return quoted(self.headers[meaning]) + self.table.of_title

    def place(self, rows: Mask) -> str:
        """The first of these rows, for the middle of a sentence."""
        place = self.table.place(int(np.argmax(rows)))
        return place[0].lower() + place[1:]

    def text(self, meaning: str) -> pa.StringArray:
        """A column as it is written; empty if the table has none."""
        if meaning not in self.headers:
            return pa.repeat("", len(self))
        return self.column(self.headers[meaning])

    def column(self, header: str) -> pa.StringArray:
        """The same by header. Any column that is read this way counts as used."""
        if header not in self._texts:
            column = pc.utf8_trim_whitespace(self.table.columns[header])
            self._texts[header] = self._saved(column, quoted(header))
            if header in self.table.hidden_columns:
                self.notes.append(
                    f"The hidden column {quoted(header)}{self.table.of_title} is read."
                )
            # These meanings have their own word on it.
            if self.use.meanings.get(header) not in ("source", "target", "groups"):
                self._note_lookups(header, column)
        return self._texts[header]

    def _note_lookups(self, header: str, column: pa.StringArray) -> None:
        if (failed := bulk.as_mask(pc.equal(column, words.NOT_FOUND))).any() and not self.table.own:
            self.notes.append(
                f"In {quoted(header)}, “{words.NOT_FOUND}” counts as empty, first in "
                f"{self.place(failed)}."
            )

    def _saved(self, column: pa.StringArray, what: str) -> pa.StringArray:
        if self.table.layout:
            self.faults.add(
                unsaved := bulk.as_mask(pc.equal(column, words.UNSAVED_FORMULA)),
                f"{what} is a formula with no saved value. Open the workbook in a spreadsheet "
                "program and save it again.",
                once=True,
            )
            if unsaved.any():
                self.faults.check()
        return column

    def among(self, column: pa.StringArray, vocabulary: set[str]) -> Mask:
        """The cells that are one of these words, unless mfbp wrote them."""
        if self.table.own:
            return np.zeros(len(column), dtype=bool)
        return bulk.as_mask(pc.is_in(pc.utf8_lower(column), bulk.texts(list(vocabulary))))

    def ends(self, declared: list[str]) -> tuple[list[str], Column, Column]:
        """The nodes' keys, the declared ones first, and each row's two ends among them."""
        columns = self.table.ends or (self.text("source"), self.text("target"))
        keys, tail, head = bulk.numbered(*columns, declared)
        listed = self.table.layout in ("header", "headerless") and not self.table.own
        if listed and self.use.role == "links" and (whole := words.as_whole_numbers(keys)):
            self.notes.append(words.whole_number_note(whole))
            same = (bulk.mapped(column, lambda key: whole.get(key, key)) for column in columns)
            keys, tail, head = bulk.numbered(next(same), next(same), [])
        names = bulk.texts(keys)
        missing = self.among(names, words.NOT_NAMES | words.DITTO)
        missing = missing & ~bulk.matches(names, "^Nan$")  # a city
        for key in np.flatnonzero(missing | ~bulk.filled(names)).tolist():
            for end, numbers in (("source", tail), ("target", head)):
                where = (
                    f" from the column {quoted(self.headers[end])}" if end in self.headers else ""
                )
                held = f": {quoted(keys[key])} is no name" if keys[key] else ""
                self.faults.add(numbers == key, f"the {end} is missing{where}{held}.")
        if self.use.role == "links":
            for key in np.flatnonzero(self.among(names, words.DOUBTFUL_NAMES)).tolist():
                if (rows := (tail == key) | (head == key)).any():
                    self.notes.append(
                        f"{quoted(keys[key])} is read as a node's name, first in "
                        f"{self.place(rows)}. If it marks a missing value, remove those links."
                    )
        return keys, tail, head

    def flags(
        self, meaning: str, yes: set[str] = words.YES, no: set[str] = words.NO
    ) -> tuple[Mask, Mask]:
        """The rows that say yes, and those that say no."""
        if meaning not in self.headers:
            return np.zeros(len(self), dtype=bool), np.zeros(len(self), dtype=bool)
        cells, cell_of = bulk.distinct_cells(self.text(meaning))
        said = [word.lower() for word in cells.to_pylist()]
        yes, no = yes | {meaning}, no | {f"un{meaning}"}
        for cell, word in enumerate(said):
            if word not in yes | no | words.BLANKS and not self.faults.overflowing:
                header = quoted(self.headers[meaning])
                cause = f"{header} must be yes or no, not {quoted(cells[cell])}."
                self.faults.add(cell_of == cell, cause)
        return np.isin(said, list(yes))[cell_of], np.isin(said, list(no))[cell_of]

    @cached_property
    def _evidence(self) -> list[pa.StringArray]:
        return [self.text(m).unique() for m in _MAIN_NUMBERS if m in self.headers]

    def decimal_rule(self, meaning: str) -> IsDecimal:
        """Which mark is decimal in a column, going by it and by the table's main numbers."""
        own = [] if meaning in _MAIN_NUMBERS else [self.text(meaning).unique()]
        style, chosen = self.table.number_style, self.options.decimal
        return Notation.of(self._evidence + own, style, chosen, self.notes).is_decimal

    def with_cell_units(self, numbers: Quantities, meaning: str, column: str) -> Quantities:
        """Plain numbers take the unit in the cell's format, under the header, or in `column`."""
        units = dict(numbers.units)
        stated = [self.text(column)] if column in self.headers else []
        stated += filter(None, [self.table.cell_units.get(self.headers.get(meaning, ""))])
        for cells in stated:
            for unit in cells.unique().to_pylist() if "" in units else ():
                rows = units[""] & bulk.as_mask(pc.equal(cells, unit))
                if unit.lower() not in words.BLANKS and rows.any():
                    units[""], units[unit] = units[""] & ~rows, units.get(unit, False) | rows
        return replace(numbers, units={unit: rows for unit, rows in units.items() if rows.any()})

    def refuse_unit(self, meaning: str, rows: Mask, cause: str = "is not a number:") -> None:
        """A fault for the first few of these cells."""
        for row in np.flatnonzero(rows)[:7].tolist():
            text = quoted(self.text(meaning)[row])
            what = meaning.replace("_", " ")
            self.faults.add(np.arange(len(self)) == row, f"the {what} {cause} {text}.")

    def extra(self, *also: str) -> dict[str, pa.StringArray]:
        """The unused columns and those with the meanings `also`, to be kept as they are."""
        headers = self.use.unused + [self.headers[m] for m in also if m in self.headers]
        return {
            header.removesuffix(UNUSED): pc.replace_substring(column, words.UNSAVED_FORMULA, "")
            for header, column in self.table.columns.items()
            if header in headers
        }

    def note_unused(self, headers: list[str], *remedies: Remedy) -> None:
        """Name columns that are kept but play no part."""
        if headers := [header for header in headers if key_of(header)]:
            verb = "is" if len(headers) == 1 else "are"
            text = f"{listing(headers)}{self.table.of_title} {verb} not used."
            self.notes.append(Note(text, *remedies))
