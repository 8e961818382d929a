"""Excel workbooks: .xlsx, and for reading also .xls."""

import datetime
import io
import itertools
import re
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias

from mfbp.errors import InputError
from mfbp.formats.shared.draft import Draft, NumberStyle, ReadOptions
from mfbp.formats.shared.numbers import AMBIGUOUS
from mfbp.formats.shared.tables import (
    HEADER_SEARCH_ROWS,
    Cell,
    as_text,
    find_header,
    link_rows,
    table_draft,
    to_columns,
)
from mfbp.formats.shared.xmltext import legal
from mfbp.model.amounts import UNLIMITED, plain, quoted
from mfbp.model.limits import MAX_COLUMNS
from mfbp.model.study import Study

SHEET_ROWS = 1_048_576
OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"

# Gives a sheet's rows, each cell as its value and its number format.
_Sheet: TypeAlias = Callable[[], Iterator[list[tuple[Any, str]]]]


def read(data: bytes, options: ReadOptions) -> Draft:
    old = data.startswith(OLD_SIGNATURE)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            return _read(_xls_sheets(data) if old else _xlsx_sheets(data), options)
    except InputError:
        raise
    except Exception as error:  # neither library has one error type for a damaged file
        raise InputError(
            "This Office file is damaged, has a password, or is not an Excel workbook."
            if old
            else "The Excel workbook is cut short or damaged."
        ) from error


def _xlsx_sheets(data: bytes) -> dict[str, _Sheet]:
    import openpyxl

    def rows(sheet: Any) -> Iterator[list[tuple[Any, str]]]:
        sheet.reset_dimensions()  # some programs write a wrong size
        for row in itertools.islice(sheet.iter_rows(), SHEET_ROWS):
            yield [(cell.value, cell.number_format or "") for cell in row[:MAX_COLUMNS]]

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    return {sheet.title: partial(rows, sheet) for sheet in book.worksheets}


def _xls_sheets(data: bytes) -> dict[str, _Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    # These are stored as numbers, and must not pass for capacities.
    meanings: dict[int, Callable[[Any], Any]] = {
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
        xlrd.XL_CELL_DATE: lambda days: xlrd.xldate_as_datetime(days, book.datemode),
    }

    def content(cell: Any) -> tuple[Any, str]:
        value = meanings[cell.ctype](cell.value) if cell.ctype in meanings else cell.value
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return value, (style and style.format_str) or ""

    def rows(sheet: Any) -> Iterator[list[tuple[Any, str]]]:
        return (list(map(content, row)) for row in sheet.get_rows())

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _read(sheets: dict[str, _Sheet], options: ReadOptions) -> Draft:
    if options.sheet is not None and options.sheet not in sheets:
        raise InputError(
            f"There is no sheet {quoted(options.sheet)}. The workbook has: "
            f"{', '.join(map(quoted, sheets))}."
        )
    found = []
    for title in sheets if options.sheet is None else [options.sheet]:
        top = list(itertools.islice(_rows(sheets[title], set()), HEADER_SEARCH_ROWS))
        if header := find_header(top, options):
            found.append((header[1], title, header[0], top))
    if not found:
        raise InputError(
            "No sheet holds a table. It needs a header row such as: source, target, capacity"
        )
    _, title, line, top = max(found, key=lambda option: option[0])
    width = max(map(len, top[line:]))
    fractions: set[str] = set()
    # Cells to the right of the table are remarks; unlike in a CSV file, they cannot be a slip.
    body = ((n, row[:width]) for n, row in enumerate(_rows(sheets[title], fractions), start=1))
    columns, rows = to_columns(itertools.islice(body, line + 1, None), width)
    # A number cell such as 1.234 means just that, whatever the numbers typed as text suggest.
    style: NumberStyle = "fixed" if any(map(AMBIGUOUS.fullmatch, fractions)) else "point"
    draft = table_draft("Excel", top[line] + [""] * (width - len(top[line])), columns, rows, style)
    draft.sheets = tuple(sheets)
    if len(found) > 1:
        draft.notes.append(f"Of the workbook's sheets, {quoted(title)} was read (--sheet).")
    return draft


def _rows(sheet: _Sheet, fractions: set[str]) -> Iterator[list[str]]:
    """The cells as text. Those that hold a number with decimals are also added to `fractions`."""
    for row in sheet():
        fractions.update(_text(*cell) for cell in row if isinstance(cell[0], float))
        yield [_text(*cell) for cell in row]


def _text(value: Any, number_format: str) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | str | datetime.date | datetime.time | datetime.timedelta):
        return str(value)
    if value == int(value):
        zeros = re.fullmatch("0+", number_format)  # 7 shown as 007
        return str(int(value)).zfill(len(zeros[0]) if zeros else 0)
    return f"{value:.15g}"  # what Excel shows: 0.1 + 0.2 is 0.3


def write(study: Study) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    rows = [[_value(cell) for cell in row] for row in link_rows(study.network)]
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Links")
    sheet.freeze_panes = "A2"
    for letter in "ABCHI":
        sheet.column_dimensions[letter].width = 18

    def cell(value: str | float) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type, text.number_format = "s", "@"  # never a formula, even when edited
        return text

    for row in rows:
        sheet.append([cell(value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _value(cell: Cell) -> str | float:
    if isinstance(cell, str):
        # Reading drops one apostrophe from what looks like a guarded formula.
        return legal(as_text(cell) if cell.startswith("'") else cell)
    if cell != UNLIMITED and cell < 10**15 and Decimal(f"{float(cell):.15g}") == cell:
        return cell if isinstance(cell, int) else float(cell)
    return plain(cell)  # Excel keeps 15 digits
