"""From a draft to a network, with an account of what was understood."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.amounts import UNLIMITED, Amount, Amounts, finite_amount, quoted
from mfbp.arrays import Ints, Mask
from mfbp.errors import InputError
from mfbp.formats import nodes
from mfbp.formats.columns import NO, ONE_WAY, ROLES, TWO_WAY, YES, candidates, split_header
from mfbp.formats.draft import Draft, ReadOptions
from mfbp.formats.numbers import Notation, Numbers, matches, parse_numbers
from mfbp.limits import MAX_LINKS, MAX_NODES, check_count
from mfbp.links import GROUP_SEPARATOR, LinkTable, split_groups
from mfbp.network import Demand, Network, completed_ids
from mfbp.study import Study
from mfbp.units import bit_rate, show, slip_of_unit, split_unit, standard_unit, typed_capacity


@dataclass(frozen=True)
class Reading:
    study: Study
    format: str
    roles: dict[str, str]  # the column used for each role
    notes: tuple[str, ...] = ()


def column_roles(draft: Draft, options: ReadOptions, notes: list[str]) -> dict[str, str]:
    """The column for each role: the one chosen, else the likeliest one that is still free."""
    roles: dict[str, str] = {}
    chosen = {role: getattr(options, f"{role}_column", None) for role in ROLES}
    for role, name in chosen.items():
        if name:
            same = [header for header in draft.columns if header.lower() == name.strip().lower()]
            if name not in draft.columns and not same:
                raise InputError(
                    f"There is no column {quoted(name)}. The file has: {_listing(draft.columns)}."
                )
            roles[role] = name if name in draft.columns else same[0]
    for role in ROLES:
        if chosen[role] is not None or (draft.ends and role in ("source", "target")):
            continue
        found = [
            header for header in candidates(draft.columns, role) if header not in roles.values()
        ]
        if found:
            roles[role] = found[0]
        if len(found) > 1 and role in ("capacity", "cost") and found[0] != "LinkSpeedRaw":
            notes.append(
                f"{quoted(found[0])} is used as the {role}, not {quoted(found[1])} "
                f"(--{role}-column)."
            )
    for header, column in draft.columns.items():
        # Gephi's edge tables give the direction in "Type".
        if header.lower() == "type" and matches(column, "(?i)^(un)?directed$").all():
            roles.setdefault("directed", header)
    return roles


def interpret(draft: Draft, options: ReadOptions) -> Reading:
    notes = list(draft.notes)
    roles = column_roles(draft, options, notes)
    check_count(len(draft.places), MAX_LINKS, "links")
    keys, tail, head = _ends(draft, roles)
    if not keys:
        raise InputError("The file has no links.")
    table, unit = _Links(draft, options, roles, notes).table(tail, head)

    data = nodes.normalised(draft.node_data)
    names = nodes.node_names(keys, data, notes)
    name_of = dict(zip(keys, names, strict=True))
    if draft.ends is None:
        notes += nodes.case_notes(names)
    positions, geographic = nodes.node_positions(keys, data)

    def named(key: str, role: str) -> str:
        if key not in name_of:
            raise InputError(f"The file names {quoted(key)} as {role}, but has no such node.")
        return name_of[key]

    def terminals(listed: list[str], role: str) -> tuple[str, ...]:
        marked = [key for key, values in data.items() if values.get("role") == role]
        return tuple(dict.fromkeys(named(key, f"the {role}") for key in listed + marked))

    network = Network(
        tuple(names),
        table,
        positions,
        sources=terminals(draft.sources, "source"),
        sinks=terminals(draft.sinks, "sink"),
        name=draft.name.strip(),
        unit=unit,
        geographic=geographic,
        node_risks=nodes.node_risks(name_of, data),
        no_transit=frozenset(
            name_of[key]
            for key, values in data.items()
            if nodes.node_flag(values, "notransit", key)
        ),
        demands=tuple(
            Demand(
                named(s, "a demand's end"), named(t, "a demand's end"), finite_amount(v, "A demand")
            )
            for s, t, v in draft.demands
        ),
    )
    return Reading(Study(network), draft.format, roles, tuple(notes))


def _listing(headers: Iterable[str]) -> str:
    return ", ".join(map(quoted, list(headers)[:20])) or "none"


def _ends(draft: Draft, roles: dict[str, str]) -> tuple[list[str], Ints, Ints]:
    """The node keys in order of appearance, and each link's two ends among them."""
    for role in ("source", "target"):
        if draft.ends is None and role not in roles:
            raise InputError(
                f"The header has no “{role}” column. It has: {_listing(draft.columns)}. "
                f"Rename one, or say which it is (--{role}-column)."
            )
    ends = draft.ends or (draft.columns[roles["source"]], draft.columns[roles["target"]])
    for role, column in zip(("source", "target"), ends, strict=True):
        if (blank := pc.index(column, "").as_py()) >= 0:
            raise InputError(f"{draft.place(blank)}: the {role} is missing.")
    count, declared = len(ends[0]), len(draft.nodes)
    if declared != len(set(draft.nodes)):
        raise InputError(
            f"The node id {quoted(Counter(draft.nodes).most_common(1)[0][0])} is declared twice."
        )
    in_file_order = pa.concat_arrays(ends).take(np.arange(2 * count).reshape(2, -1).T.ravel())
    encoded = pa.concat_arrays(
        [pa.array(draft.nodes, pa.string()), in_file_order]
    ).dictionary_encode()
    check_count(len(encoded.dictionary), MAX_NODES, "nodes")
    keys, index = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()[declared:]
    if declared and len(keys) > declared:
        link = int(np.argmax(index == declared)) // 2
        raise InputError(f"{draft.place(link)}: the node {quoted(keys[declared])} is not declared.")
    return keys, index[0::2], index[1::2]


class _Links:
    """The link columns of one draft."""

    def __init__(
        self, draft: Draft, options: ReadOptions, roles: dict[str, str], notes: list[str]
    ) -> None:
        self.draft, self.options, self.roles, self.notes = draft, options, roles, notes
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
        for link in np.flatnonzero(unprotectable).tolist():
            raise InputError(
                f"{self.draft.place(link)}: the protection cost must be a finite number."
            )
        table = LinkTable.plain(
            tail,
            head,
            capacity.values,
            unlimited=capacity.infinite,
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
            self.column("capacity"), "capacity", self.draft.place, self.notation,
            unit=unit, negative_is_infinite="attackable" in self.roles,
        )  # fmt: skip
        lacking = int(numbers.missing.sum())
        if not lacking:
            return numbers
        if default is None:
            raise InputError(self.lack_of_capacity(lacking, int(np.argmax(numbers.missing))))
        unit = numbers.unit
        if not unit and lacking == self.count and bit_rate(split_unit(str(default))[1]):
            unit = "b/s"
        value = typed_capacity(default, unit, "The default capacity")
        self.notes.append(
            f"{lacking:,} of {self.count:,} links have no capacity; {show(value, unit)} is assumed."
        )
        self.notes += filter(None, [slip_of_unit(str(default), unit)])
        infinite = numbers.infinite | (numbers.missing & (value == UNLIMITED))
        values = _filled(numbers.values, numbers.missing, 0 if value == UNLIMITED else value)
        return Numbers(values, numbers.missing, infinite, unit)

    def lack_of_capacity(self, lacking: int, first: int) -> str:
        remedy = "a capacity to assume (--default-capacity)"
        if lacking < self.count:
            verb = "has" if lacking == 1 else "have"
            place = self.draft.place(first)
            return (
                f"{lacking:,} of {self.count:,} links {verb} no capacity; the first is "
                f"{place[0].lower()}{place[1:]}. Give {remedy}."
            )
        if unused := [header for header in self.draft.columns if header not in self.roles.values()]:
            remedy += f", or choose the capacity column (--capacity-column) from {_listing(unused)}"
        return f"None of the {self.count:,} links has a capacity. Give {remedy}."

    def costs(self, role: str) -> tuple[Amounts, Mask]:
        what = role.replace("_", " ")
        numbers = parse_numbers(self.column(role), what, self.draft.place, self.notation)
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
            if word.lower() not in meaning:
                place = self.draft.place(int(np.argmax(word_of == position)))
                raise InputError(
                    f"{place}: {quoted(self.roles[role])} must be yes or no, not {quoted(word)}."
                )
        return np.asarray(np.array([meaning[word.lower()] for word in words], dtype=bool)[word_of])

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
