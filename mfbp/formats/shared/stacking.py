"""Several sheets of links, or of demands, as one table: a sheet a region, say."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError, Remedy
from mfbp.formats.shared import bulk
from mfbp.formats.shared.cells import Use
from mfbp.formats.shared.columns import listing, name_a_circuit, split_header
from mfbp.formats.shared.flows import unit_in
from mfbp.model.amounts import quoted


def _difference(first: Use, other: Use) -> str:
    """Why two tables cannot be read as one, or ""."""
    if any(use.table.layout not in ("header", "headerless") for use in (first, other)):
        return "only lists can be joined"
    for meaning in ("source", "target", "capacity", "demand"):
        if (meaning in first.headers) != (meaning in other.headers):
            return f"only one has a {meaning}"
    ends = [[use.headers.get(end, "") for end in ("source", "target")] for use in (first, other)]
    if name_a_circuit(*ends[0]) != name_a_circuit(*ends[1]):
        return f"{listing(ends[0])} and {listing(ends[1])} mean different directions"
    for meaning in (meaning for meaning in first.headers if meaning in other.headers):
        one, two = first.headers[meaning], other.headers[meaning]
        if split_header(one)[1] != split_header(two)[1] and meaning != "groups":
            return f"{quoted(one)} and {quoted(two)} state different units"
    if unit_in(first.table.heading) != unit_in(other.table.heading):
        return "their titles state different units"
    return ""


def _shared_pairs(first: Use, other: Use) -> int:
    """How many rows of `other` join two nodes that a row of `first` joins too."""

    def pairs(use: Use, *ends: str) -> pa.StringArray:
        return bulk.side_by_side(*(use.table.columns[use.headers[e]] for e in ends), separator="\n")

    if not {"source", "target"} <= first.headers.keys():
        return 0
    known = [pairs(first, "source", "target")]
    known += [pairs(first, "target", "source")] if first.role == "links" else []
    found = pc.is_in(pairs(other, "source", "target"), pa.concat_arrays(known))
    return int(bulk.as_mask(found).sum())


def continues(first: Use, other: Use) -> bool:
    """Whether a table looks like more of the first, and not like another version of it."""
    return not _difference(first, other) and 2 * _shared_pairs(first, other) < len(other.table)


def stacked(uses: Sequence[Use], notes: list[str]) -> Use:
    """One table with all their rows, under the first header that each meaning has."""
    first, tables = uses[0], [use.table for use in uses]
    if len(uses) == 1:
        return first
    for n, use in enumerate(uses):
        for earlier in uses[:n]:
            both = f"{quoted(earlier.table.title)} and {quoted(use.table.title)}"
            if cause := _difference(earlier, use):
                raise InputError(
                    f"{both} cannot both hold the {use.role}: {cause}.",
                    Remedy("Make their headers alike, or read only one", "sheets"),
                )
            if count := _shared_pairs(earlier, use):
                notes.append(f"{both} have pairs of nodes in common ({count:,}). All rows count.")
    headers = {m: header for use in reversed(uses) for m, header in use.headers.items()}
    more = tuple(dict.fromkeys(header for use in uses for header in use.more_groups))
    taken = {*headers.values(), *more}

    def titles(use: Use) -> dict[str, str]:
        """Each column's header in the whole. One that is unused must not land in a used one."""
        spare = {h: f"{h} of {use.table.title}" if h in taken else h for h in use.table.columns}
        used = {header: headers[meaning] for meaning, header in use.headers.items()}
        return spare | {header: header for header in use.more_groups} | used

    def whole(parts: list[dict[str, pa.StringArray]]) -> dict[str, pa.StringArray]:
        named = [
            {titles(use)[header]: column for header, column in part.items()}
            for use, part in zip(uses, parts, strict=True)
        ]
        blanks = [pa.repeat("", len(table)) for table in tables]
        return {
            header: pa.concat_arrays([p.get(header, b) for p, b in zip(named, blanks, strict=True)])
            for header in dict.fromkeys(header for part in named for header in part)
        }

    hidden = [
        np.zeros(len(t), dtype=bool) if t.hidden_rows is None else t.hidden_rows for t in tables
    ]
    styles = {table.number_style for table in tables}
    table = replace(
        first.table,
        columns=whole([table.columns for table in tables]),
        cell_units=whole([table.cell_units for table in tables]),
        places=np.concatenate([table.places for table in tables]),
        sheets=pa.concat_arrays([pa.repeat(table.title, len(table)) for table in tables]),
        hidden_rows=np.concatenate(hidden),
        hidden_columns=frozenset(
            titles(u).get(h, "") for u in uses for h in u.table.hidden_columns
        ),
        number_style=styles.pop()
        if len(styles) == 1
        else "fixed"
        if "fixed" in styles
        else "unknown",
        own=all(table.own for table in tables),
        among_others=False,
    )
    return Use(table, first.role, headers, tuple(h for h in more if h != headers["groups"]))
