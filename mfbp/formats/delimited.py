"""CSV and its relatives, with any of the usual separators."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft, NumberStyle, Table
from mfbp.formats.shared.exporting import FORMULA, Columns, as_text, cell_texts, link_columns
from mfbp.formats.shared.flows import unit_in
from mfbp.formats.shared.layouts import (
    CLEAR_HEADER,
    HEADER_SEARCH_ROWS,
    HEADERLESS,
    Row,
    Shape,
    header_score,
    shape_of,
    width,
)
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.tables import Grid, list_table, skipped_above, tables_in
from mfbp.formats.shared.words import is_comment
from mfbp.model.amounts import Amount, plain
from mfbp.model.limits import MAX_COLUMNS, check_count
from mfbp.model.study import Study

_STYLES: dict[str, NumberStyle] = {
    ",": "english",
    ";": "unknown",
    "\t": "point",
    "|": "point",
    " ": "point",
}
_RULE = r"(?m)^[|: ]*--[-|: ]*$"  # under the header of a table in Markdown
_LATEX = r"(?m)\\(begin|end)\{.*$|\\\\|\\hline|\$"  # around the cells of a table
# From this many characters on, Arrow splits the rows, with no Python object a cell.
BULK_SIZE = 100_000


def read(content: Content, options: ReadOptions) -> Draft:
    return Draft("table", read_tables(content.text, options))


def read_tables(text: str, options: ReadOptions) -> list[Table]:
    """The one table in a text, or the several that follow each other."""
    text = re.sub(_RULE, "", text) if "|" in text[:5000] and "--" in text[:5000] else text
    if re.search(r"(?m) & .* \\\\( *\\hline)?$", text[:5000]):
        text = re.sub(_LATEX, "", text).replace("&", "\t")
    top = text[:1_000_000].split("\n", HEADER_SEARCH_ROWS)[:HEADER_SEARCH_ROWS]
    separator, rows, shape = _likeliest(top, options)
    # A wide table without a header may be a matrix, which only its last row can show.
    is_list = shape.header or (shape.layout == "headerless" and len(rows[shape.start]) < 20)
    if is_list and (table := _in_bulk(text, top, separator, rows, shape)):
        return [table]
    rows = _rows(_single_spaced(text) if separator == " " else text, separator)
    grid = Grid(rows, range(1, len(rows) + 1), _STYLES[separator], spaced=separator == " ")
    tables = tables_in(grid, options)
    if not tables:
        raise _not_a_table(options)
    if len(tables) == 1 and tables[0].layout != "matrix":
        tables[0].heading = unit_in(tables[0].heading)  # "Traffic network" holds no demands
    return tables


def _likeliest(top: list[str], options: ReadOptions) -> tuple[str, list[Row], Shape]:
    found = []
    for separator in _STYLES:
        spaced = separator == " "
        if not spaced and not any(separator in line for line in top):
            continue
        rows = [_cells(_single_spaced(line) if spaced else line, separator) for line in top]
        if shape := shape_of(rows, options, spaced):
            first = shape.header or rows[shape.start]
            below = [
                row for row in rows[shape.start + 1 :] if width(row) and not is_comment(row[0])
            ]
            regular = all(len(row) == width(row) == len(first) for row in below)
            # Any prose splits at its spaces, and so does "A End,Z End".
            prose = shape.score < HEADERLESS and not (shape.score and regular and below)
            if not spaced or not (prose or re.search("[,;|]", " ".join(shape.header))):
                rank = (
                    shape.score,
                    regular or separator not in " \t",
                    not spaced,
                    len(first),
                )
                found.append((rank, separator, rows, shape))
    if not found:
        raise _not_a_table(options)
    return max(found, key=lambda option: option[0])[1:]


def _not_a_table(options: ReadOptions) -> InputError:
    if options.layout == "matrix":
        return InputError("This is no matrix: it needs a row and a column for each node.")
    return InputError(
        "This is not a network in any format that mfbp knows. "
        "A table needs a header row such as: source,target,capacity"
    )


def _single_spaced(text: str) -> str:
    return re.sub(r"(?m)^ +| +;?$|;$", "", text.replace("\t", " "))


def _cells(line: str, separator: str) -> Row:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _rows(text: str, separator: str) -> list[Row]:
    # A quote in a title or a comment need not be closed.
    text = re.sub(r'(?m)^#(?!\d)[^\n"]*"[^\n"]*$', "#", text) if "#" in text else text
    # The extra line shows whether the last quote was closed: if not, it ends up inside a cell.
    lines = itertools.chain(io.StringIO(text), ["\x01"])
    rows: list[Row] = []
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
            if row == ["\x01"]:
                return rows
            if row and row[-1].endswith("\x01"):
                break
            rows.append(row)
    except csv.Error:
        pass
    raise InputError(
        f'Row {len(rows) + 1}: a quote (") is opened and never closed, or a cell is far too long.'
    )


def _in_bulk(
    text: str, top: list[str], separator: str, rows: list[Row], shape: Shape
) -> Table | None:
    """None where the rows are few or irregular, which the careful reader handles and explains."""
    first = shape.start + 1 if shape.header else shape.start
    body = text[sum(len(line) + 1 for line in top[:first]) :]
    if len(body) < BULK_SIZE or body.count('"') % 2 or f'{separator} "' in body:
        return None
    if separator == " " and ("  " in body or "\t" in body or "\n " in body):
        return None
    count = len(shape.header or rows[shape.start])
    check_count(count, MAX_COLUMNS, "columns")
    names = [str(i) for i in range(count)]
    try:
        parsed = pyarrow.csv.read_csv(
            io.BytesIO(body.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, newlines_in_values=True
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    columns = [column.combine_chunks() for column in parsed.columns]
    blank = np.flatnonzero(~np.any([bulk.filled(column) for column in columns[1:]], axis=0))
    after_gaps = parsed.take(blank[blank + 1 < parsed.num_rows][:1000] + 1).to_pylist()
    if any(header_score(list(row.values()), ReadOptions()) == CLEAR_HEADER for row in after_gaps):
        return None  # another table may follow
    table = list_table(shape, columns, first + 1 + np.arange(parsed.num_rows))
    table.notes[:0] = skipped_above(Grid(rows, range(1, len(rows) + 1)), shape)
    table.heading = unit_in(" ".join(top[: shape.start]))
    table.number_style = _STYLES[separator]
    return table


def has_clear_layout(text: str) -> bool:
    """Whether a text shows itself to be a matrix, or a list with or without a header."""
    try:
        top = text.split("\n")[:HEADER_SEARCH_ROWS]
        _, rows, shape = _likeliest(top, ReadOptions())
        alone = bool(shape.header) and not any(map(width, rows[shape.start + 1 :]))
        return shape.score >= HEADERLESS and not alone
    except InputError:
        return False


def csv_bytes(rows: Iterable[Sequence[str | Amount | None]]) -> bytes:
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


def columns_as_csv(columns: Columns) -> bytes:
    """As `csv_bytes`, a column at a time."""
    cells = [
        _guarded(column) if isinstance(column, pa.Array) else cell_texts(column)
        for column in columns.values()
    ]
    rows = bulk.end_to_end(bulk.side_by_side(*cells, separator=","), "\r\n")
    return csv_bytes([list(columns)]) + (rows + b"\r\n" if rows else b"")


def _guarded(column: pa.StringArray) -> pa.StringArray:
    if not re.search(rb'[",\r\n=+@-]', bulk.end_to_end(column)):
        return column
    column = pc.replace_substring_regex(column, f"^{FORMULA}", r"'\1")
    in_quotes = bulk.side_by_side('"', pc.replace_substring(column, '"', '""'), '"')
    return pc.if_else(bulk.matches(column, '[",\r\n]'), in_quotes, column)


def write(study: Study) -> bytes:
    return columns_as_csv(link_columns(study.network))
