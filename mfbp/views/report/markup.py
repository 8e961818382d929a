"""The pieces of a report as HTML. Text goes in as text, and is escaped here."""

import json
from collections.abc import Iterable, Sequence
from html import escape

import plotly.graph_objects as go

from mfbp.views.scene import Drawing, scene
from mfbp.views.tables import Table

_SHORT_CELL = 21  # characters
_SHORT_TABLE = 6  # rows, which a page break does not part


def section(title: str, *pieces: str) -> str:
    """A heading over HTML pieces; nothing if they are all empty."""
    return f"<h2>{escape(title)}</h2>{''.join(pieces)}" if any(pieces) else ""


def heading(text: str) -> str:
    return f"<h3>{escape(text)}</h3>" if text else ""


def paragraph(text: str, style: str = "text") -> str:
    return f'<p class="{style}">{escape(text.strip())}</p>' if text.strip() else ""


def bullets(lines: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines if line)}</ul>"


def figures(items: Iterable[tuple[str, str]]) -> str:
    cells = (f"<div><span>{escape(name)}</span><b>{escape(text)}</b></div>" for name, text in items)
    return f'<div class="figures">{"".join(cells)}</div>'


def table(content: Table, caption: str = "") -> str:
    """Every row, in the columns that hold something; nothing if there is none."""
    rows = list(content.texts())
    if not rows:
        return ""
    columns = [column for column in zip(content.headers, *rows, strict=True) if any(column[1:])]
    headers, *cells = zip(*columns, strict=True)
    tags = ["<td class=amount>" if _are_amounts(x[1:]) else "<td>" for x in columns]
    head = "".join(f"<th>{escape(header)}</th>" for header in headers)
    lines = ("".join(map("{}{}</td>".format, tags, map(escape, row))) for row in cells)
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    start = "<table class=short>" if len(rows) <= _SHORT_TABLE else "<table>"
    return f"{heading(caption)}{start}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _are_amounts(cells: Sequence[str]) -> bool:
    """Such as "40 Gb/s" or "7 minutes a year", which read badly on two lines."""
    return max(map(len, cells)) <= _SHORT_CELL and any(cell[:1].isdigit() for cell in cells)


def chart(figure: go.Figure, name: str) -> str:
    figure.update_layout(height=250)
    config = {"displayModeBar": False, "responsive": True}
    drawn = figure.to_html(full_html=False, include_plotlyjs=False, div_id=name, config=config)
    return f"<figure>{drawn}</figure>"


def graph(drawing: Drawing, height: int) -> str:
    # No "<" reaches the script, so no name can end it.
    data = json.dumps(scene(drawing) | {"height": height}).replace("<", "\\u003c")
    return f'<figure class="graph"><script type="application/json">{data}</script></figure>'
