"""Which rows under a header are entries, and which are units, comments, totals or remarks."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.columns import (
    ARC_NAMES,
    PERCENT,
    candidates,
    end_columns,
    key_of,
    split_header,
)
from mfbp.formats.shared.draft import Table
from mfbp.formats.shared.numbers import is_quantity
from mfbp.model.amounts import quoted
from mfbp.model.arrays import Ints, Mask
from mfbp.model.units import MEASURES, OTHER_UNITS, bit_rate

_TERMINAL = r"(?i)^(source|sink|target) ?[:=]$"
_DASHLESS = r"[^-–—>→↔<,]+?"
# Both ends in one cell: "s-a", "s -> a" or "(s,a)".
_ARC = (
    rf"^\(?\s*(?P<tail>{_DASHLESS})\s*(?P<mark><->|↔|--?>|→|--|[-–—,])"
    rf"\s*(?P<head>{_DASHLESS})\s*\)?$"
)


def _main_columns(table: Table) -> list[str]:
    """The source, the target and the amount, as far as they can be told already."""
    headers = list(table.columns)
    if table.layout == "headerless":
        return headers[:3]
    ends = list(end_columns(headers).values())
    amounts = candidates(headers, "capacity") or candidates(headers, "demand", "demands")
    return ends + amounts[:1] if len(ends) == 2 else []


def with_ends_apart(table: Table) -> Table:
    """A column of arcs such as "s-a" also as two of ends, if the table has no others."""
    if len(end_columns(list(table.columns))) == 2:
        return table
    for header in (header for header in table.columns if key_of(header) in ARC_NAMES):
        column = table.columns[header]
        parts = pc.extract_regex(column, _ARC)
        if parts.null_count > (~bulk.filled(column)).sum():
            continue
        tail, mark, head = (part.fill_null("") for part in parts.flatten())
        if not pc.any(pc.is_in(head.filter(bulk.filled(head)), tail)).as_py():
            continue  # nothing joins up, so these are ids such as "L-1"
        columns = {"source": tail, "target": head}
        columns |= {title: cells for title, cells in table.columns.items() if title != header}
        if (two_way := bulk.matches(mark, "^(<->|↔|--)$")).any():
            columns["directed"] = pc.if_else(two_way, "no", "yes")
        note = f"Each cell of {quoted(header)} is read as a link's two ends."
        return replace(table, columns=columns, notes=[*table.notes, note])
    return table


def with_unit_row(table: Table) -> Table:
    """A row of units under the header becomes part of it."""
    main = _main_columns(table)
    row = {h: re.sub(r"^[(\[]|^in |[)\]]$", "", c[0].as_py()) for h, c in table.columns.items()}
    known = {*OTHER_UNITS, *PERCENT, *(unit for units in MEASURES.values() for unit in units)}
    units = {header: cell for header, cell in row.items() if cell in known or bit_rate(cell)}
    if (
        len(main) == 3
        and row[main[2]].lower() not in words.BLANKS
        and not any(row[end] for end in main[:2])
    ):
        units[main[2]] = row[main[2]]
    named = any(row[end].lower() not in words.BLANKS for end in main[:2])
    if (
        not main
        or (named and not units)
        or not (units or row[main[-1]])
        or any(map(is_quantity, row.values()))
        or (named and main[-1] not in units)
    ):
        return table
    titles = {h: f"{h} ({units[h]})" if h in units and not split_header(h)[1] else h for h in row}
    table = table.only(np.arange(len(table)) > 0)
    return replace(
        table,
        columns={titles[header]: column for header, column in table.columns.items()},
        hidden_columns=frozenset(titles.get(header, "") for header in table.hidden_columns),
        cell_units={titles[header]: column for header, column in table.cell_units.items()},
    )


def entries_only(table: Table) -> Table:
    """Without empty rows, comments, totals, and results or remarks beside or under the table."""
    filled = {header: bulk.filled(column) for header, column in table.columns.items()}
    keep: Mask = np.asarray(np.any(list(filled.values()), axis=0))

    def skip(rows: Mask, what: str) -> None:
        nonlocal keep
        places = table.places[rows & keep].tolist()
        more = f", as are {len(places) - 1:,} more" if len(places) > 1 else ""
        table.notes += [f"Row {n} {what}, and is skipped{more}." for n in places[:1]]
        keep = keep & ~rows

    keep &= _is_not_a_remark(table, filled)
    if not table.own:
        skip(_commented_out(table, keep), "is a comment")
    if (main := _main_columns(table)) and keep.any():
        count = np.sum([filled[header] for header in main], axis=0)
        incomplete = keep & (count < len(main))
        skip(_totals(table, main, incomplete), "is a total, not a link")
        if incomplete.any():
            skip(incomplete & bulk.matches(table.columns[main[0]], _TERMINAL), "is no link")
        if len(main) == 3 and pc.any(pc.equal(table.columns[main[2]], main[2])).as_py():
            again = [bulk.as_mask(pc.equal(table.columns[header], header)) for header in main]
            skip(np.all(again, axis=0), "repeats the header")
        skip(count == 0, "has nothing in the table's main columns")
        skip(_under_the_table(table, keep, count) & (count < 2), "lies under the table")
    return table.only(keep)


def _comment_marks(table: Table) -> Mask:
    first = next(iter(table.columns.values()))
    marked = bulk.matches(first, r"^(#|%|//|```)").copy()
    marked[marked] = list(map(words.is_comment, first.filter(marked).to_pylist()))
    return marked


def _is_not_a_remark(table: Table, filled: dict[str, Mask]) -> Mask:
    """All rows but those that hold a comment and nothing else."""
    others = np.any([np.zeros(len(table), dtype=bool), *list(filled.values())[1:]], axis=0)
    return np.asarray(others if others.all() else others | ~_comment_marks(table))


def _commented_out(table: Table, keep: Mask) -> Mask:
    """Rows that start like a comment, unless so many do that it must be how nodes are named."""
    marked = _comment_marks(table) & keep
    first = next(iter(table.columns.values())).filter(marked)
    is_sure = 2 * marked.sum() < keep.sum() or bulk.matches(first, r"^\W+\s").all()
    return marked if is_sure else np.zeros_like(marked)


def _totals(table: Table, main: list[str], incomplete: Mask) -> Mask:
    """Rows that say "Total" or "Max flow", and lack an end or have something else in its place."""
    source, target = (table.columns[header] for header in main[:2])
    # A cell that is merged across both ends fills both.
    filler = bulk.as_mask(pc.or_(pc.equal(source, target), pc.equal(target, "="))) & (not table.own)
    doubtful = incomplete | filler
    rows = {header: column.filter(doubtful) for header, column in table.columns.items()}
    source, target = (rows[header] for header in main[:2])
    says = np.any([bulk.matches(column, words.RESULT) for column in rows.values()], axis=0)
    lacking = says & (~bulk.filled(source) | ~bulk.filled(target))
    other = filler[doubtful] | bulk.matches(target, r"^[\d.,]+$")
    doubtful[doubtful] = lacking | (other & bulk.matches(source, words.RESULT))
    return np.asarray(doubtful)


def _under_the_table(table: Table, keep: Mask, count: Ints) -> Mask:
    """The rows that an empty row parts from the last entry."""
    places, entries = table.places[keep], table.places[keep & (count >= 2)]
    after = places[places >= entries.max()] if len(entries) else places[:0]
    gaps = after[1:][np.diff(after) > 1]
    return np.asarray(table.places >= gaps[0]) if len(gaps) else np.zeros(len(table), dtype=bool)
