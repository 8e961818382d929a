"""From the rows of a text file or a sheet to the tables that they hold."""

import itertools
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.columns import candidates, end_columns, key_of
from mfbp.formats.shared.draft import NumberStyle, Table
from mfbp.formats.shared.entries import entries_only, with_ends_apart, with_unit_row
from mfbp.formats.shared.exporting import FORMULA, is_own_header
from mfbp.formats.shared.layouts import (
    CLEAR_HEADER,
    HEADER_SEARCH_ROWS,
    Row,
    Shape,
    header_score,
    shape_of,
    width,
)
from mfbp.formats.shared.matrices import matrix_in, matrix_table, may_top_a_matrix
from mfbp.formats.shared.nodes import distinct
from mfbp.formats.shared.numbers import is_quantity
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.uses import titled_role
from mfbp.model.amounts import quoted
from mfbp.model.arrays import Ints
from mfbp.model.limits import MAX_COLUMNS, MAX_LINKS, check_count

_UNDER_LINKS = ("node", "nodes", "site", "vertex", "source", "sink")


@dataclass
class Grid:
    """Rows of cells, empty ones too, with each row's number in the file."""

    rows: list[Row]
    numbers: Sequence[int]
    style: NumberStyle = "point"
    spaced: bool = False  # spaces separate its cells
    is_sheet: bool = False  # so cells to the right of a table are remarks, and not a slip
    units: dict[tuple[int, int], str] = field(default_factory=dict)  # by row number and column
    hidden: set[int] = field(default_factory=set)  # row numbers
    hidden_columns: set[int] = field(default_factory=set)

    def part(self, rows: Iterable[int]) -> "Grid":
        chosen = list(rows)
        return replace(
            self, rows=[self.rows[n] for n in chosen], numbers=[self.numbers[n] for n in chosen]
        )


def tables_in(grid: Grid, options: ReadOptions) -> list[Table]:
    """Each table in a grid, with the line above it as its heading."""
    tables = []
    for part in _sections(grid, options):
        if shape := shape_of(part.rows[:HEADER_SEARCH_ROWS], options, grid.spaced):
            table = _table(part, shape)
            lines = [
                " ".join(filter(None, map(str.strip, row))) for row in part.rows[: shape.start]
            ]
            table.heading = " ".join(filter(None, [*lines[-3:], table.heading]))
            table.title = next(filter(None, reversed(lines)), "")[:40].lstrip("# ")
            tables.append(table)
    return tables


def _sections(grid: Grid, options: ReadOptions) -> list[Grid]:
    """A new table starts where a header, or the top of a matrix, follows a gap or a title."""
    rows = grid.rows
    narrow = [width(row) < 2 for row in rows]
    headers: list[int] = []
    for n in range(len(rows)):
        if (
            not narrow[n]
            and (n == 0 or narrow[n - 1])
            and _starts_a_table(rows, n, headers, options)
        ):
            headers.append(n)
    if len(headers) < 2:
        return [grid]
    tops = [0]
    for n in headers[1:]:
        top = n - 1
        while top and narrow[top - 1] and not width(rows[top]):
            top -= 1
        tops.append(top)
    sections: list[list[int]] = []
    last: object = None
    for top, header, end in zip(tops, headers, [*tops[1:], len(rows)], strict=True):
        title = " ".join(cell for row in rows[top:header] for cell in row)
        kind = [cell for cell in rows[header] if cell], titled_role(title) == "demands"
        if kind == last and header_score(rows[header], options) == CLEAR_HEADER:
            # The header is only repeated, as on a new page.
            sections[-1] += range(header + 1, end)
        else:
            sections.append(list(range(top, end)))
        last = kind
    return [grid.part(section) for section in sections]


def _starts_a_table(rows: list[Row], n: int, earlier: list[int], options: ReadOptions) -> bool:
    row = rows[n]
    if not any(map(is_quantity, row)):
        if header_score(row, options) == CLEAR_HEADER:
            return True
        # Under the links, a list of nodes or "Source: s" is no link that lacks its capacity.
        first = next(cell.strip() for cell in row if cell.strip())
        word = first.lower().rstrip(":")
        if earlier and word in _UNDER_LINKS and not width(rows[n - 1]):
            pairs = word not in ("source", "sink") or all(width(below) < 3 for below in rows[n:])
            return pairs and not any(first in above for above in rows[earlier[-1] + 1 : n])
    if not may_top_a_matrix(row):
        return False
    block = list(itertools.takewhile(width, rows[n : n + HEADER_SEARCH_ROWS]))
    matrix = matrix_in(block, [0], beside_header=True, forced=False)
    return bool(matrix and matrix.names_on_top and matrix.names_on_left)


def _with_second_line(grid: Grid, shape: Shape) -> Shape:
    """A header on two lines, as in "A-End" over "Site" and "Port", as one."""
    top = [cell.strip() for cell in shape.header]
    below = [cell.strip() for row in grid.rows[shape.start + 1 :][:1] for cell in row]
    under = dict(reversed(list(zip(top, below, strict=False))))
    words_below = [under.get(header, "") for header in end_columns(top).values()]
    is_second = len(words_below) == 2 and words_below[0] == words_below[1]
    if not is_second or not key_of(words_below[0]) or any(map(is_quantity, below)):
        return shape
    header, above = [], ""
    for upper, lower in itertools.zip_longest(top, below, fillvalue=""):
        above = upper or (above if below.count(lower) > 1 and lower else "")
        header.append(" ".join(dict.fromkeys(filter(None, (above, lower)))))
    if len(end_columns(header)) < 2:
        return shape
    return replace(shape, start=shape.start + 1, header=header)


def _without_row_names(grid: Grid, shape: Shape) -> Grid:
    """R and pandas print a number before each row, and no title above it."""
    body = [row for row in grid.rows[shape.start + 1 :] if row]
    numbered = all(len(row) == len(shape.header) + 1 and row[0].isdecimal() for row in body)
    if not (grid.spaced and body and numbered and shape.score == CLEAR_HEADER):
        return grid
    if [int(row[0]) - n for n, row in enumerate(body)] not in ([0] * len(body), [1] * len(body)):
        return grid
    rows = [row[1:] if n > shape.start else row for n, row in enumerate(grid.rows)]
    return replace(grid, rows=rows) if is_quantity(body[0][-1]) else grid


def _table(grid: Grid, shape: Shape) -> Table:
    if shape.layout == "matrix":
        table = matrix_table(grid.rows, grid.numbers, grid.units)
        assert table.ends
        table.ends = tidy(table.ends[0]), tidy(table.ends[1])
        table.keys = tidy(bulk.texts(table.keys)).to_pylist()
    else:
        shape = _with_second_line(grid, shape)
        grid = _without_row_names(grid, shape)
        first = shape.start + 1 if shape.layout == "header" else shape.start
        rows = [
            (number, row)
            for number, row in zip(grid.numbers[first:], grid.rows[first:], strict=True)
            if any(row) and not (grid.spaced and words.is_comment(row[0]))
        ]
        count = len(shape.header)
        if grid.is_sheet or not shape.header:
            count = max(
                [count, *(len(row) for _, row in rows[: HEADER_SEARCH_ROWS if count else None])]
            )
        check_count(count, MAX_COLUMNS, "columns")
        columns, numbers = _to_columns(rows, count, grid.is_sheet)
        listed = numbers.tolist()
        with_units = {column for _, column in grid.units}
        units = {c: bulk.texts([grid.units.get((n, c), "") for n in listed]) for c in with_units}
        table = list_table(shape, columns, numbers, units, grid.hidden_columns)
    table.notes[:0] = skipped_above(grid, shape)
    table.number_style = grid.style
    if grid.hidden:
        table.hidden_rows = np.isin(table.places, list(grid.hidden))
    return table


def skipped_above(grid: Grid, shape: Shape) -> list[str]:
    """A note if the rows above a table hold more than titles."""
    for number, row in zip(grid.numbers, grid.rows[: shape.start], strict=False):
        cells = [cell.strip() for cell in row if cell.strip()]
        if len(cells) >= 2 and not words.is_comment(cells[0]) and is_quantity(cells[-1]):
            return [
                f"Row {number} lies above the table, and is skipped: {quoted(' '.join(cells))}."
            ]
    return []


def _to_columns(
    rows: Sequence[tuple[int, Row]], count: int, is_sheet: bool
) -> tuple[list[pa.StringArray], Ints]:
    check_count(len(rows), MAX_LINKS, "links")
    for number, row in () if is_sheet else rows:
        if len(row) > count and width(row[count:]) and not words.is_comment(row[0]):
            raise InputError(
                f"Row {number} has {len(row)} cells, but the header has {count}. "
                "A name or a number that contains the separator needs quotes around it."
            )
    columns = itertools.zip_longest(*(row for _, row in rows), [""] * count, fillvalue="")
    return (
        [bulk.texts(column[:-1]) for column in itertools.islice(columns, count)],
        np.array([number for number, _ in rows], dtype=np.int64),
    )


def list_table(
    shape: Shape,
    columns: list[pa.StringArray],
    numbers: Ints,
    units: dict[int, pa.StringArray] | None = None,
    hidden: Collection[int] = (),
) -> Table:
    """A list's columns under their titles, without the rows that are no entries."""
    columns = [tidy(column) for column in columns]
    header = tidy(
        bulk.texts([*shape.header, *[""] * (len(columns) - len(shape.header))])
    ).to_pylist()
    if words.UNSAVED_FORMULA in header:
        raise InputError("The header holds a formula with no saved value. Save the workbook again.")
    kept = [
        n
        for n, column in enumerate(columns)
        if (header[n] or bulk.filled(column).any())
        # A merged header cell repeats its column.
        and not (n and header[n] and header[n] == header[n - 1] and column.equals(columns[n - 1]))
    ]
    titles = [header[n] or f"column {n + 1}" for n in kept]
    lowered = [title.lower() for title in titles]
    for meaning in ("source", "target", "capacity", "cost"):
        for title in candidates(titles, meaning):
            if lowered.count(title.lower()) > 1:
                raise InputError(f"The header has two columns called {quoted(title)}. Rename one.")
    named = dict(zip(kept, distinct(titles, [n + 1 for n in kept]), strict=True))
    table = Table(
        {title: columns[n] for n, title in named.items()},
        numbers,
        layout=shape.layout,
        cell_units={named[n]: column for n, column in (units or {}).items() if n in named},
        hidden_columns=frozenset(title for n, title in named.items() if n in hidden),
        own=is_own_header(header),
    )
    if not table.columns or not len(table):
        return table
    return entries_only(with_unit_row(with_ends_apart(table)))


def tidy(column: pa.StringArray) -> pa.StringArray:
    """Cells without stray spaces, invisible marks, or the apostrophe that guards a formula."""
    column = pc.utf8_trim_whitespace(column)
    if not pc.all(pc.string_is_ascii(column), min_count=0).as_py():
        column = pc.utf8_trim_whitespace(pc.replace_substring_regex(column, "[\u200b\ufeff]", ""))
        column = bulk.mapped(
            column, lambda t: unicodedata.normalize("NFC", t).replace("\u00a0", " ")
        )
    if pc.any(pc.starts_with(column, "'")).as_py():
        column = pc.replace_substring_regex(column, f"^'{FORMULA}", r"\1")
    return column
