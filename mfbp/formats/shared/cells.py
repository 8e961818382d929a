"""One table's cells by what their columns mean: as names, flags, groups and numbers in units."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import Note, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.columns import PERCENT, UNUSED, key_of, listing, split_header
from mfbp.formats.shared.draft import Table
from mfbp.formats.shared.faults import Faults
from mfbp.formats.shared.numbers import Notation, Quantities, parse_numbers
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.arrays import Mask
from mfbp.model.attributes import GROUP_SEPARATOR, Attribute
from mfbp.model.links import Column
from mfbp.model.notation import IsDecimal
from mfbp.model.units import MEASURES

# These show how the file writes its numbers.
_MAIN_NUMBERS = ("capacity", "cost", "protection_cost", "demand")


@dataclass(frozen=True)
class Use:
    """What a table is taken for ("" for nothing), and the header that has each meaning."""

    table: Table
    role: str
    headers: dict[str, str]

    @property
    def unused(self) -> list[str]:
        """The headers that have no meaning, over columns that hold something."""
        spare = (header for header in self.table.columns if header not in self.headers.values())
        return [header for header in spare if bulk.filled(self.table.columns[header]).any()]


def shown_rows(table: Table, options: ReadOptions, notes: list[str]) -> Mask:
    """The rows to read, given that a workbook may hide some."""
    hidden = np.zeros(len(table), dtype=bool) if table.hidden_rows is None else table.hidden_rows
    if rows := np.unique(table.places[hidden]).tolist():
        which = f"Hidden rows{table.of_title} ({len(rows):,}, the first being row {rows[0]})"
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
        if meaning not in self._texts:
            column = pc.utf8_trim_whitespace(self.table.columns[self.headers[meaning]])
            self._texts[meaning] = self._saved(column, quoted(self.headers[meaning]))
        return self._texts[meaning]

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
        names = bulk.texts(keys)
        missing = self.among(names, words.NOT_NAMES) & ~bulk.matches(names, "^Nan$")  # a city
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

    def groups(self, meaning: str) -> pa.StringArray:
        """Each row's names, joined as they are stored."""
        strict = self.table.own or self.headers[meaning] == meaning
        separators = GROUP_SEPARATOR if strict else GROUP_SEPARATOR + ";,\n"
        empty: dict[str, None] = {}

        def tidy(cell: str) -> str:
            if self.table.own:
                names = [name.strip() for name in cell.split(GROUP_SEPARATOR)]
            else:
                names = words.group_names(cell, separators)
                empty.update((name, None) for name in names if name.lower() in words.NOT_GROUPS)
            return GROUP_SEPARATOR.join(dict.fromkeys(n for n in names if n and n not in empty))

        column = bulk.mapped(self.text(meaning), tidy)
        if empty:
            self.notes.append(f"In {self.header(meaning)}, {listing(empty)} means no group.")
        for text in column.filter(bulk.matches(column, "[,;]"))[:1].to_pylist():
            self.notes.append(
                f"In the groups {quoted(text)}, only “|” separates one name from the next."
            )
        return column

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

    def number(self, attribute: Attribute) -> Amounts:
        """A number or a share, in the unit that it is stored in. It may be unlimited."""
        name, share = attribute.name, attribute.type == "share"
        # An attribute that can be "not given" must not keep a whole network from opening.
        unreadable: list[int] | None = [] if attribute.default is None else None
        rule: IsDecimal = (lambda mark: True) if share else self.decimal_rule(name)
        what = f"the {name.replace('_', ' ')}"
        numbers = parse_numbers(self.text(name), what, self.faults, rule, unreadable=unreadable)
        numbers = self.with_cell_units(numbers, name, f"{name}_unit")
        stated = getattr(self.options, f"{name}_unit", None) or split_header(self.headers[name])[1]
        if not stated and name == "length" and "osmid" in self.table.columns:
            stated = "m"
            self.notes.append("As in all of OSMnx's networks, lengths are read as metres.")
        known = dict.fromkeys(PERCENT, Fraction(1, 100)) if share else MEASURES.get(attribute.unit)
        sizes = {u: known[u.lower()] for u in numbers.units if known and u.lower() in known}
        lost = np.zeros(len(self), dtype=bool)
        for unit in numbers.units.keys() - sizes.keys() - {""} if known else ():
            lost |= numbers.units[unit]
        if share:
            values = self._shares(numbers, sizes, stated.lower() in PERCENT or bool(sizes), name)
        else:
            if known and stated:
                sizes[""] = known.get(stated.lower(), Fraction(1))
                if stated.lower() not in known:
                    self.notes.append(
                        f"{quoted(stated)} is no unit that mfbp knows, so {self.header(name)} is "
                        f"read in {attribute.unit}."
                    )
            for unit in [] if known else numbers.units.keys() - {""}:
                if not unit.isalpha() or not unit.isupper() or len(unit) != 3:  # as in "5 EUR"
                    lost |= numbers.units[unit]
            values = numbers.converted(sizes)
        if unreadable is None:
            self.refuse_unit(name, lost)
            return values
        lost |= values.unlimited
        lost[unreadable] = True
        if lost.any():
            self.notes.append(
                f"Cells of {self.header(name)} that do not read as {what} count as not given. The "
                f"first is {quoted(self.text(name)[int(np.argmax(lost))])} in {self.place(lost)}."
            )
        return values.replaced(lost, None)

    def _shares(
        self, numbers: Quantities, sizes: dict[str, Fraction], percentages: bool, name: str
    ) -> Amounts:
        plain = numbers.units.get("", np.zeros(len(self), dtype=bool))
        large = plain & (numbers.values.floats() > 1)
        if percentages and (plain & ~large).any():
            self.notes.append(
                f"In {self.header(name)}, plain numbers up to 1 are shares: 0.9999 is 99.99%."
            )
        rows = numbers.units | {"": large & percentages}
        values = replace(numbers, units=rows).converted(sizes | {"": Fraction(1, 100)})
        cause = "must lie between 0 and 1, or be a percentage such as 99.9%, not"
        self.refuse_unit(name, values.floats() > 1, cause)
        return values

    def attributes(self, declared: dict[str, Attribute]) -> dict[str, Column]:
        """The column of each of these attributes that the table has, except for capacities."""
        columns: dict[str, Column] = {}
        protected = self.flags("attackable")[1]
        for name, attribute in declared.items():
            if name not in self.headers or attribute.type == "capacity":
                continue
            if attribute.type == "flag":
                yes, no = self.flags(name)
                columns[name] = ~no if attribute.default else yes
            elif attribute.type == "names":
                columns[name] = self.groups(name)
            elif attribute.default is None:
                columns[name] = self.number(attribute)
            else:
                values, what = self.number(attribute), name.replace("_", " ")
                if name == "cost":
                    protected = protected | values.unlimited
                else:
                    self.faults.add(values.unlimited, f"the {what} must be a finite number.")
                if self.use.role == "links" and (lacking := int((~values.given).sum())):
                    self.notes.append(
                        f"Links with no {what} ({lacking:,}) get the default, {attribute.default}."
                    )
                columns[name] = values.replaced(values.unlimited | ~values.given, attribute.default)
        if protected.any():
            columns["protected"] = protected | columns.get("protected", False)
        return columns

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
