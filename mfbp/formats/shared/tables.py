"""What CSV files and Excel sheets share: finding the header, and the table of links to write."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared.columns import ROLES, candidates, split_header
from mfbp.formats.shared.draft import Draft, NumberStyle, ReadOptions
from mfbp.formats.shared.nodes import distinct
from mfbp.formats.shared.numbers import matches
from mfbp.model.amounts import Amount, quoted
from mfbp.model.arrays import Ints, Mask
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.limits import MAX_COLUMNS, MAX_LINKS, check_count
from mfbp.model.network import Network

HEADER_SEARCH_ROWS = 100
_TOTAL = r"(?i)^((grand |sub)?totals?|sum|summe|gesamt)\b"
Cell = str | Amount

# A spreadsheet would run a cell that starts like this, so an apostrophe goes in front of it.
_FORMULA = r"('*[=+\-@])"


def as_text(cell: str) -> str:
    return f"'{cell}" if re.match(_FORMULA, cell) else cell


def header_score(row: Sequence[str], options: ReadOptions) -> int:
    """How many of source, target and capacity a row names."""
    cells = [cell.strip().lower() for cell in row[:MAX_COLUMNS]]
    keys = {split_header(cell)[0] for cell in cells}
    score = 0
    for role in ("source", "target", "capacity"):
        chosen = getattr(options, f"{role}_column")
        score += chosen.strip().lower() in cells if chosen else not keys.isdisjoint(ROLES[role])
    return score


def find_header(rows: Sequence[Sequence[str]], options: ReadOptions) -> tuple[int, int] | None:
    """The header's position and score. If no row names its columns, it is the first full row."""
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    if max(widths, default=0) < 2:
        return None
    first_full = next(i for i, width in enumerate(widths) if width >= min(3, max(widths)))
    # Nodes may be called "a" and "b", or "start" and "end", but a header holds no numbers.
    scores = [
        0
        if i > first_full and any(re.fullmatch(r"\s*[\d.,]+\s*", cell) for cell in row)
        else header_score(row, options)
        for i, row in enumerate(rows)
    ]
    if max(scores) >= 2:
        return scores.index(max(scores)), max(scores)
    return first_full, scores[first_full]


def to_columns(
    rows: Iterable[tuple[int, Sequence[str]]], width: int
) -> tuple[list[pa.StringArray], Ints]:
    """Numbered rows as columns, and their numbers. Short rows are filled up."""
    columns: list[list[str]] = [[] for _ in range(width)]
    numbers = []
    for number, row in rows:
        if not any(row):
            continue
        if any(cell.strip() for cell in row[width:]):
            raise InputError(
                f"Row {number} has {len(row)} cells, but the header has {width}. "
                "A name or a number that contains the separator needs quotes around it."
            )
        numbers.append(number)
        check_count(len(numbers), MAX_LINKS, "links")
        for column, cell in zip(columns, [*row, *[""] * (width - len(row))], strict=False):
            column.append(cell)
    return [pa.array(column, pa.string()) for column in columns], np.array(numbers, dtype=np.int64)


def table_draft(
    format: str,
    header: Sequence[str],
    columns: list[pa.StringArray],
    rows: Ints,
    style: NumberStyle,
) -> Draft:
    columns = [_tidy(column) for column in columns]
    filled = [pc.not_equal(column, "") for column in columns]
    first_counts = pc.and_not(
        filled[0], pc.starts_with(columns[0], "#")
    )  # a lone "# …" is a comment
    keep = reduce(pc.or_, filled[1:], first_counts).to_numpy(zero_copy_only=False)
    titles = [title.strip() or f"column {i + 1}" for i, title in enumerate(header)]
    for title in titles:
        same = [other for other in titles if other.lower() == title.lower()]
        if len(same) > 1 and any(
            split_header(title)[0] in ROLES[r] for r in ("source", "target", "capacity", "cost")
        ):
            raise InputError(f"The header has two columns called {quoted(title)}. Rename one.")
    named = dict(zip(distinct(titles, range(1, len(titles) + 1)), columns, strict=True))
    totals = keep & _total_rows(named, len(rows))
    notes = [f"Row {row} is a total, not a link, and was skipped." for row in rows[totals][:3]]
    keep = keep & ~totals
    if not keep.all():
        named = {title: column.filter(keep) for title, column in named.items()}
    return Draft(format, named, rows[keep], "Row", number_style=style, notes=notes)


def _total_rows(columns: dict[str, pa.StringArray], count: int) -> Mask:
    """Rows that say "Total" and lack a source or a target."""
    ends = [header for role in ("source", "target") for header in candidates(columns, role)[:1]]
    blank = [pc.equal(columns[header], "").to_numpy(zero_copy_only=False) for header in ends]
    totals = np.any([np.zeros(count, dtype=bool), *blank], axis=0)
    if totals.any():
        totals &= np.any([matches(column, _TOTAL) for column in columns.values()], axis=0)
    return np.asarray(totals)


def _tidy(column: pa.StringArray) -> pa.StringArray:
    column = pc.utf8_trim_whitespace(column)
    if not pc.all(pc.string_is_ascii(column), min_count=0).as_py():
        column = pc.utf8_trim_whitespace(pc.replace_substring_regex(column, "[\u200b\ufeff]", ""))
        encoded = column.dictionary_encode()
        composed = [
            unicodedata.normalize("NFC", text).replace("\u00a0", " ")
            for text in encoded.dictionary.to_pylist()
        ]
        column = pa.array(composed, pa.string()).take(encoded.indices)
    if pc.any(pc.starts_with(column, "'")).as_py():
        column = pc.replace_substring_regex(column, f"^'{_FORMULA}", r"\1")
    return column


def link_rows(network: Network) -> Iterator[list[Cell]]:
    """The header, then a row a link."""
    capacity = f"capacity ({network.unit})" if network.unit else "capacity"
    yield [
        "source",
        "target",
        capacity,
        "cost",
        "id",
        "directed",
        "protected",
        "groups",
        "protection_cost",
        "assumed",
    ]
    for link in network.links():
        directed, protected, assumed = (
            "yes" if flag else "no" for flag in (link.directed, link.protected, link.assumed)
        )
        groups = GROUP_SEPARATOR.join(link.groups)
        yield [
            link.source, link.target, link.capacity, link.cost, link.id,
            directed, protected, groups, link.protection_cost, assumed,
        ]  # fmt: skip
