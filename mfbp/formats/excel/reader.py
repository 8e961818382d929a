"""Each sheet of a workbook as the tables that a person sees in it."""

import datetime
import io
import itertools
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from mfbp.errors import InputError
from mfbp.formats.shared import archive
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.flows import unit_in
from mfbp.formats.shared.layouts import width
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.tables import Grid, tables_in
from mfbp.formats.shared.uses import likely_role, titled_role
from mfbp.formats.shared.words import UNSAVED_FORMULA
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_COLUMNS
from mfbp.model.notation import AMBIGUOUS
from mfbp.model.units import MEASURES, OTHER_UNITS, bit_rate, split_unit

SHEET_ROWS = 1_048_576
OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'<(?:\w+:)?col (?=[^>]*hidden="(?:1|true)")(?=[^>]*\bmin="(\d+)")(?=[^>]*\bmax="(\d+)")'
)
_AROUND = re.compile(r'((?:"[^"]*"|\\.)*)(?:0|#|General)((?:"[^"]*"|\\.)*)')
_FORMULA = re.compile(
    rb"<(?:\w+:)?c (?P<attributes>[^>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[^>]*>)"
    rb"\s*(?:<(?:\w+:)?v>(?P<value>[^<]*))?"
)


@dataclass
class _Sheet:
    title: str
    hidden: bool
    rows: Iterable[list[tuple[Any, str]]]  # each cell as its value and its number format
    merged: list[tuple[int, int, int, int]]  # rows from, to; columns from, to; counted from 0
    hidden_rows: set[int]
    hidden_columns: set[int]  # counted from 0
    unsaved: list[tuple[int, int]]  # formulas with no value


def recognises(content: Content) -> bool:
    return content.data.startswith(OLD_SIGNATURE) or "xl/workbook.xml" in (content.members or ())


def read(content: Content, options: ReadOptions) -> Draft:
    old, draft = content.data.startswith(OLD_SIGNATURE), Draft("Excel")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            sheets = _xls_sheets(content.data) if old else _xlsx_sheets(content.data, draft)
            grids = [(sheet, _grid(sheet)) for sheet in sheets]
    except InputError:
        raise
    except Exception as error:  # neither library has one error type for a damaged file
        raise InputError(
            "This Office file is damaged, has a password, or is not an Excel workbook."
            if old
            else "The Excel workbook is cut short or damaged."
        ) from error
    refusals = []
    for sheet, grid in grids:
        try:
            tables = tables_in(grid, options)
        except InputError as error:
            refusals.append(InputError(f"In {quoted(sheet.title)}: {error.text}", *error.remedies))
            if sheet.title == options.sheet:
                raise refusals[-1] from None
            draft.notes.append(refusals[-1].text)
            tables = []
        for table in tables:
            table.title = f"{sheet.title}: {table.title}" if len(tables) > 1 else sheet.title
            table.heading = table.heading if len(tables) > 1 else _heading(sheet, table.heading)
            table.hidden = sheet.hidden
        draft.tables += tables
        if not tables and any(map(width, grid.rows)):
            draft.unread_sheets.append(sheet.title)
    if refusals and not any(
        likely_role(table)[0] == "links" for table in draft.tables if not table.hidden
    ):
        raise refusals[0]
    if not draft.tables:
        raise InputError(
            "No sheet holds a table. It needs a header row such as: source, target, capacity"
        )
    if any(table.own for table in draft.tables):
        for table in draft.tables:
            table.own = True
    else:
        draft.name = draft.description = ""
    return draft


def _heading(sheet: _Sheet, above: str) -> str:
    """A sheet's name tells what it holds better than a title in it does."""
    if titled_role(sheet.title) is None:
        return f"{sheet.title} {above}"
    return f"{sheet.title} {unit_in(above)}"


def _xlsx_sheets(data: bytes, draft: Draft) -> Iterator[_Sheet]:
    import openpyxl
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    draft.name, draft.description = book.properties.title or "", book.properties.description or ""
    zipped = archive.open_archive(data)
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', zipped.read("xl/workbook.xml")))
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write a wrong size
        # openpyxl's streaming reader leaves these out, and its other one is many times slower.
        xml = zipped.read(sheet._worksheet_path)  # type: ignore[attr-defined]
        ranges: list[Any] = [range_boundaries(ref.decode()) for ref in _MERGED.findall(xml)]
        formulas = list(_FORMULA.finditer(xml))
        zeros = uncalculated and all(found["value"] in (None, b"", b"0") for found in formulas)
        unsaved = [
            coordinate_to_tuple(place[1].decode())
            for found in formulas
            if zeros or not (found["value"] or b't="str"' in found["attributes"])
            if (place := re.search(rb'\br="(\w+)"', found["attributes"]))
        ]
        yield _Sheet(
            sheet.title,
            sheet.sheet_state != "visible",
            (
                [(cell.value, cell.number_format or "") for cell in row[: MAX_COLUMNS + 1]]
                for row in itertools.islice(sheet.iter_rows(), SHEET_ROWS)
            ),
            [(top - 1, bottom, left - 1, right) for left, top, right, bottom in ranges],
            set(map(int, _HIDDEN_ROW.findall(xml))),
            {
                column
                for first, last in _HIDDEN_COLUMNS.findall(xml)
                for column in range(int(first) - 1, min(int(last), MAX_COLUMNS))
            },
            [(row - 1, column - 1) for row, column in unsaved],
        )


def _xls_sheets(data: bytes) -> Iterator[_Sheet]:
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

    for sheet in book.sheets():
        rows = (list(map(content, row)) for row in sheet.get_rows())
        hidden = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        yield _Sheet(
            sheet.name, bool(sheet.visibility), rows, sheet.merged_cells, hidden, columns, []
        )


def _grid(sheet: _Sheet) -> Grid:
    rows: list[list[str]] = []
    grid = Grid(
        [], [], is_sheet=True, hidden=sheet.hidden_rows, hidden_columns=sheet.hidden_columns
    )
    for number, stored in enumerate(sheet.rows, start=1):
        rows.append([])
        for column, (value, number_format) in enumerate(stored):
            text, unit = _shown(value, number_format)
            rows[-1].append(text)
            if unit:
                grid.units[number, column] = unit
            # A number cell such as 1.234 means just that, whatever numbers typed as text suggest.
            if isinstance(value, float) and AMBIGUOUS.fullmatch(text):
                grid.style = "fixed"

    def put(row: int, column: int, text: str) -> None:
        if row < len(rows) and column < MAX_COLUMNS:
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text

    for row, column in sheet.unsaved:
        put(row, column, UNSAVED_FORMULA)
    for top, bottom, left, right in sheet.merged:
        text = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        if text and right - left > 1 and width(rows[top]) == 1:  # a banner across the table
            rows[top] = [f"# {text}"]
        elif text:
            cells = itertools.product(
                range(top, min(bottom, len(rows))), range(left, min(right, MAX_COLUMNS))
            )
            for row, column in cells:
                put(row, column, text)
                if unit := grid.units.get((top + 1, left), ""):
                    grid.units[row + 1, column] = unit
    grid.rows, grid.numbers = list(rows), range(1, len(rows) + 1)
    return grid


def _shown(value: Any, number_format: str) -> tuple[str, str]:
    """A cell's text, and the unit that its number format shows after it."""
    if value is None:
        return "", ""
    if isinstance(value, bool | str | datetime.date | datetime.time | datetime.timedelta):
        return str(value), ""
    unit, scale = _unit_in_format(number_format)
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}").scaleb(scale).normalize()
    if re.fullmatch("0+", number_format) and value == int(value):  # 7 shown as 007
        return str(int(value)).zfill(len(number_format)), ""
    if (
        not unit and number_format != "General" and (around := _AROUND.fullmatch(number_format))
    ):  # "STM-"0 and 0"x10G"
        text = re.sub(r'["\\]', "", f"{around[1]}{number:f}{around[2]}")
        if bit_rate(split_unit(text)[1]):
            return text, ""
    return (f"{number:f}%", "") if unit == "%" else (f"{number:f}", unit)


@lru_cache(maxsize=256)
def _unit_in_format(number_format: str) -> tuple[str, int]:
    """The unit in `0.0," Gbps"`, and the power of ten between the stored and the shown number."""
    for section in re.sub(r"\[[^\]]*\]|[_*].", "", number_format).split(";"):
        literal = r'"[^"]*"|\\.'
        code = re.sub(literal, "", section)
        if "%" in code:
            return "%", 2
        unit = re.sub(r'["\\]', "", "".join(re.findall(literal, section))).strip()
        measure = any(unit.lower() in units for units in MEASURES.values())
        if bit_rate(unit) or unit in OTHER_UNITS or measure or unit == "%":
            commas = re.search(r"[0#?](,*)\s*$", code)
            return unit, -3 * len(commas[1]) if commas else 0
    return "", 0
