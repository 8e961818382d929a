"""A draft's columns of text as a table of links."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.formats.shared import nodes
from mfbp.formats.shared.columns import NO, ONE_WAY, TWO_WAY, YES, listing, split_header
from mfbp.formats.shared.draft import Draft, ReadOptions
from mfbp.formats.shared.faults import Faults
from mfbp.formats.shared.numbers import Notation, Numbers, parse_numbers
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, quoted
from mfbp.model.arrays import Ints, Mask
from mfbp.model.attributes import GROUP_SEPARATOR, split_groups
from mfbp.model.links import LinkTable
from mfbp.model.network import completed_ids
from mfbp.model.units import bit_rate, show, slip_of_unit, split_unit, standard_unit, typed_capacity


class LinkColumns:
    def __init__(
        self,
        draft: Draft,
        options: ReadOptions,
        roles: dict[str, str],
        notes: list[str],
        faults: Faults,
    ) -> None:
        self.draft, self.options, self.roles, self.notes = draft, options, roles, notes
        self.faults = faults
        self.count = len(draft.places)
        numeric = (
            self.column(role) for role in ("capacity", "cost", "protection_cost") if role in roles
        )
        self.notation = Notation.of(numeric, draft.number_style, options.decimal, notes)

    def column(self, role: str) -> pa.StringArray:
        if role not in self.roles:
            return pa.repeat("", self.count)
        return pc.utf8_trim_whitespace(self.draft.columns[self.roles[role]])

    def table(self, tail: Ints, head: Ints) -> tuple[LinkTable, str]:
        capacity = self.capacities()
        cost, priceless = self.costs("cost")
        protection_cost, unprotectable = self.costs("protection_cost")
        self.faults.add(unprotectable, "the protection cost must be a finite number.")
        table = LinkTable.plain(
            tail,
            head,
            replace(capacity.values, infinite=capacity.infinite),
            assumed=capacity.missing | self.flags("assumed", False),
            cost=cost,
            protection_cost=protection_cost,
            protected=priceless | self.flags("protected", False) | ~self.flags("attackable", True),
            directed=self.directions(),
            groups=self.groups(),
        )
        return replace(table, ids=self.ids()) if "id" in self.roles else table, capacity.unit

    def capacities(self) -> Numbers:
        header, default = self.roles.get("capacity", ""), self.options.default_capacity
        unit = standard_unit(self.options.unit or "") or split_header(header)[1] or self.draft.unit
        if header == "LinkSpeedRaw":
            unit = unit or "b/s"
        # Only Pyomo's layout, which has "Attackable", writes unlimited as a negative number.
        numbers = parse_numbers(
            self.column("capacity"), "capacity", self.faults, self.notation,
            unit=unit, negative_is_infinite="attackable" in self.roles,
        )  # fmt: skip
        lacking = int(numbers.missing.sum())
        if not lacking:
            return numbers
        if default is None:
            self.faults.add_general(self.lack_of_capacity(lacking, int(np.argmax(numbers.missing))))
            return numbers
        unit = numbers.unit
        if not unit and lacking == self.count and bit_rate(split_unit(str(default))[1]):
            unit = "b/s"
        value = typed_capacity(default, unit, "The default capacity")
        self.notes.append(f"{self.lacking(lacking)}; {show(value, unit)} is assumed.")
        self.notes += filter(None, [slip_of_unit(str(default), unit)])
        infinite = numbers.infinite | (numbers.missing & (value == UNLIMITED))
        values = _filled(numbers.values, numbers.missing, 0 if value == UNLIMITED else value)
        return Numbers(values, numbers.missing, infinite, unit)

    def lacking(self, count: int) -> str:
        return f"{count:,} of {self.count:,} links {'has' if count == 1 else 'have'} no capacity"

    def lack_of_capacity(self, lacking: int, first: int) -> str:
        remedy = "a capacity to assume (--default-capacity)"
        if lacking < self.count:
            place = self.draft.place(first)
            place = place[0].lower() + place[1:]
            return f"{self.lacking(lacking)}; the first is {place}. Give {remedy}."
        if unused := [header for header in self.draft.columns if header not in self.roles.values()]:
            remedy += f", or choose the capacity column (--capacity-column) from {listing(unused)}"
        return f"None of the {self.count:,} links has a capacity. Give {remedy}."

    def costs(self, role: str) -> tuple[Amounts, Mask]:
        what = role.replace("_", " ")
        numbers = parse_numbers(self.column(role), what, self.faults, self.notation)
        if role in self.roles and numbers.missing.any():
            self.notes.append(
                f"Links with no {what} ({numbers.missing.sum():,}) get the default, 1."
            )
        return _filled(numbers.values, numbers.missing | numbers.infinite, 1), numbers.infinite

    def flags(self, role: str, blank: bool, yes: set[str] = YES, no: set[str] = NO) -> Mask:
        if role not in self.roles:
            return np.full(self.count, blank)
        encoded = self.column(role).dictionary_encode()
        words, word_of = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
        meaning = dict.fromkeys(yes, True) | dict.fromkeys(no, False) | {role: True, "": blank}
        for position, word in enumerate(words):
            if word.lower() not in meaning and not self.faults.overflowing:
                cause = f"{quoted(self.roles[role])} must be yes or no, not {quoted(word)}."
                self.faults.add(word_of == position, cause)
        return np.asarray(
            np.array([meaning.get(word.lower(), blank) for word in words], dtype=bool)[word_of]
        )

    def directions(self) -> Mask:
        if self.options.directed is not None:
            return np.full(self.count, self.options.directed)
        if "directed" in self.roles:
            return self.flags("directed", self.draft.directed, YES | ONE_WAY, NO | TWO_WAY)
        return ~self.flags("undirected", not self.draft.directed, YES | TWO_WAY, NO | ONE_WAY)

    def groups(self) -> pa.StringArray:
        encoded = self.column("groups").dictionary_encode()
        tidy = [GROUP_SEPARATOR.join(split_groups(text)) for text in encoded.dictionary.to_pylist()]
        for text in [text for text in tidy if "," in text or ";" in text][:1]:
            self.notes.append(
                f"In the groups {quoted(text)}, only “|” separates one name from the next."
            )
        return pa.array(tidy, pa.string()).take(encoded.indices)

    def ids(self) -> pa.StringArray:
        column = self.column("id")
        if len(column.unique()) == self.count and pc.index(column, "").as_py() < 0:
            return column
        ids = column.to_pylist()
        given = [link for link, text in enumerate(ids) if text]
        told_apart = nodes.distinct(
            [ids[link] for link in given], self.draft.places[given].tolist()
        )
        if renamed := [
            new for link, new in zip(given, told_apart, strict=True) if new != ids[link]
        ]:
            self.notes.append(
                f"{len(renamed):,} links share an id and were told apart, as in "
                f"{quoted(renamed[0])}."
            )
        for link, new in zip(given, told_apart, strict=True):
            ids[link] = new
        return pa.array(completed_ids(ids), pa.string())


def _filled(values: Amounts, gaps: Mask, filler: Amount) -> Amounts:
    choice = np.where(gaps, len(values), np.arange(len(values)))
    return Amounts.joined(values, Amounts.of([filler])).take(choice)
