"""CSV and its relatives, with any of the usual separators."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.csv

from mfbp.errors import InputError
from mfbp.formats.shared.draft import Draft, NumberStyle, ReadOptions
from mfbp.formats.shared.tables import (
    HEADER_SEARCH_ROWS,
    Cell,
    as_text,
    find_header,
    header_score,
    link_rows,
    table_draft,
    to_columns,
)
from mfbp.model.amounts import plain
from mfbp.model.arrays import Ints
from mfbp.model.limits import MAX_COLUMNS, check_count
from mfbp.model.study import Study

_STYLES: dict[str, NumberStyle] = {
    ",": "english",
    ";": "unknown",
    "\t": "point",
    "|": "point",
    " ": "point",
}
# From this many characters on, Arrow splits the rows, with no Python object a cell.
BULK_SIZE = 100_000


def read(text: str, options: ReadOptions) -> Draft:
    top = text[:200_000].split("\n")[:HEADER_SEARCH_ROWS]
    found = []
    for separator in _STYLES:
        rows = [_cells(line, separator) for line in top]
        if header := find_header(rows, options):
            line, score = header
            # Any prose splits at its spaces, so those count only where they give a clear header.
            if separator != " " or score >= 2:
                found.append((score, separator != " ", len(rows[line]), line, separator))
    if not found:
        raise InputError(
            "This is not a network in any format that mfbp knows. "
            "A table needs a header row such as: source,target,capacity"
        )
    score, _, width, line, separator = max(found, key=lambda option: option[:3])
    check_count(width, MAX_COLUMNS, "columns")
    body = text[sum(len(row) + 1 for row in top[: line + 1]) :]
    columns, numbers = _in_bulk(body, separator, width, line + 2) or to_columns(
        _rows(body, separator, line + 2), width
    )
    return table_draft("table", _cells(top[line], separator), columns, numbers, _STYLES[separator])


def read_pasted(text: str) -> Draft:
    """Links typed or pasted one a line, as "from to capacity [cost]", with or without a header."""
    text = re.sub(r"[ \t]*(?:->|→)[ \t]*", "→", "\n".join(text.splitlines()))
    first = next((line for line in text.split("\n") if line.strip()), None)
    if first is None:
        raise InputError("There is nothing to add. Paste one link a line, such as: Paris, Lyon, 10")
    # A comma between two digits may be a decimal comma, unless there is nothing else to split at.
    commas = re.search(r"\D,|,\D", first) or " " not in first.strip()
    separator = next((mark for mark in "\t;" if mark in first), "," if commas else " ")
    text = text.replace("→", separator)
    cells = _cells(first, separator)
    if header_score(cells, ReadOptions()) >= 2 and not any(
        cell.strip()[:1].isdigit() for cell in cells
    ):
        return read(text, ReadOptions())
    header = ["source", "target", "capacity", "cost"]
    columns, rows = to_columns(_rows(text, separator, 1), len(header))
    return table_draft("table", header, columns, rows, _STYLES[separator])


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _rows(body: str, separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    # The extra line shows whether the last quote was closed: if not, it ends up inside a cell.
    lines = itertools.chain(io.StringIO(body), ["\x01"])
    number = first
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            if row == ["\x01"]:
                return
            if row and row[-1].endswith("\x01"):
                break
            yield number, row
            number += 1
    except csv.Error:
        pass
    raise InputError(
        f'Row {number}: a quote (") is opened and never closed, or a cell is far too long.'
    )


def _in_bulk(
    body: str, separator: str, width: int, first: int
) -> tuple[list[pa.StringArray], Ints] | None:
    """None where the rows are few or irregular, which the careful reader handles and explains."""
    if len(body) < BULK_SIZE or separator == " " or body.count('"') % 2 or f'{separator} "' in body:
        return None
    names = [str(i) for i in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            io.BytesIO(body.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, newlines_in_values=True
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    return [column.combine_chunks() for column in table.columns], first + np.arange(table.num_rows)


def csv_bytes(rows: Iterable[Sequence[Cell | None]]) -> bytes:
    """UTF-8 with the mark that Excel needs, and no cell that a spreadsheet would run."""
    out = io.StringIO()
    csv.writer(out).writerows(
        [
            "" if cell is None else as_text(cell) if isinstance(cell, str) else plain(cell)
            for cell in row
        ]
        for row in rows
    )
    return out.getvalue().encode("utf-8-sig")


def write(study: Study) -> bytes:
    return csv_bytes(link_rows(study.network))
