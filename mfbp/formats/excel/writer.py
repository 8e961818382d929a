"""A study as a workbook with a sheet each for links, sites, traffic and groups."""

import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from mfbp.formats.shared import bulk
from mfbp.formats.shared.exporting import (
    Columns,
    as_text,
    cell_texts,
    demand_columns,
    link_columns,
    node_columns,
    risk_columns,
)
from mfbp.formats.shared.xmltext import legal
from mfbp.model.amounts import UNLIMITED, Amounts, plain
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.study import Study

_TEMPLATE: dict[str, list[list[Any]]] = {
    "Links": [
        ["Circuit ID", "A-End", "Z-End", "Capacity (Gb/s)", "SRLG", "Length (km)", "Metric"],
        ["PL-1", "Paris", "Lyon", 100, "A6 duct", 465, 10],
        ["PL-2", "Paris", "Lyon", "4x10G", "A6 duct; Rhône bridge", 465, 10],
        ["LM-1", "Lyon", "Milan", 100, None, 445, 10],
        ["PZ-1", "Paris", "Zürich", 100, None, 655, 10],
        ["ZM-1", "Zürich", "Milan", 100, None, 280, 10],
    ],
    "Sites": [
        ["Site", "Latitude", "Longitude"],
        ["Paris", 48.86, 2.35],
        ["Lyon", 45.76, 4.84],
        ["Milan", 45.46, 9.19],
        ["Zürich", 47.38, 8.54],
    ],
    "Traffic": [
        ["From", "To", "Demand (Gb/s)"],
        ["Paris", "Milan", 80],
        ["Milan", "Paris", 60],
        ["Lyon", "Zürich", 30],
    ],
}


def write(study: Study) -> bytes:
    network = study.network
    sheets = {"Links": link_columns(network)}
    nodes = node_columns(network)
    if nodes or len(np.union1d(network.table.tail, network.table.head)) < len(network.nodes):
        # A second column makes it a table.
        sheets["Sites"] = {"name": bulk.texts(network.nodes)} | (
            nodes or {"role": bulk.texts([""] * len(network.nodes))}
        )
    if network.demands:
        sheets["Traffic"] = demand_columns(network)
    groups = list(network.group_risks)
    if risks := risk_columns("group", groups, network.group_risks):
        sheets["Groups"] = {"group": bulk.texts(groups)} | risks
    rows = {title: _rows(columns) for title, columns in sheets.items()}
    return _workbook(rows, network.name, study.description)


def template() -> bytes:
    """A small workbook to fill in, with a comment on each header that needs one."""
    comments = {
        "A-End": "A circuit works both ways. For one-way links, call the ends From and To.",
        "Capacity (Gb/s)": "A number, or a rate such as 4x10G or STM-64.",
        "SRLG": "Optional. Links with the same name here fail together.",
        "Circuit ID": "Optional. More columns that you can add: "
        + ", ".join(
            a.label
            for a in LINK_ATTRIBUTES.values()
            if a.name not in ("capacity", "groups", "length", "metric", "assumed")
        )
        + ".",
        "Site": "This sheet is optional.",
        "From": "This sheet is optional. Each row is traffic in one direction.",
    }
    return _workbook(_TEMPLATE, comments=comments)


def _rows(columns: Columns) -> Iterator[Sequence[Any]]:
    yield list(map(_text, columns))
    yield from zip(*map(_values, columns.values()), strict=True)


def _values(column: Any) -> Iterable[str | float | None]:
    if isinstance(column, Amounts):
        return (None if value is None else _number(value) for value in column)
    if isinstance(column, np.ndarray) and column.dtype != bool:
        return (None if math.isnan(x) else _number(Decimal(repr(x))) for x in column.tolist())
    return map(_text, cell_texts(column).to_pylist())


def _text(cell: str) -> str | None:
    # Reading drops one apostrophe from what looks like a guarded formula.
    return legal(as_text(cell) if cell.startswith("'") else cell) or None


def _number(value: int | Decimal) -> str | float:
    if (
        value != UNLIMITED
        and -(10**15) < value < 10**15
        and Decimal(f"{float(value):.15g}") == value
    ):
        return value if isinstance(value, int) else float(value)
    return plain(value)  # Excel keeps 15 digits


def _workbook(
    sheets: Mapping[str, Iterable[Sequence[Any]]],
    name: str = "",
    description: str = "",
    comments: Mapping[str, str] | None = None,
) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, is_header: bool = False) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type, text.number_format = "s", "@"  # never a formula, even when edited
        if is_header:
            text.font = Font(bold=True)
            if comments and value in comments:
                text.comment = Comment(comments[value], "mfbp", height=140, width=280)
        return text

    # Any text that cannot be stored is refused here, before a sheet is left half written.
    content = {title: list(rows) for title, rows in sheets.items()}
    book = openpyxl.Workbook(write_only=True)
    book.properties.title, book.properties.description = legal(name), legal(description)
    for title, (header, *rows) in content.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column in range(len(header)):
            sheet.column_dimensions[get_column_letter(column + 1)].width = 18
        sheet.append([cell(sheet, value, is_header=True) for value in header])
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
