"""What all editable tables share: the editor, and how its edits reach the study."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from mfbp.errors import InputError
from mfbp.model.network import Network
from mfbp.ui import widgets
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Notice, current

WHERE = "table"
Text, Check = st.column_config.TextColumn, st.column_config.CheckboxColumn
Row = dict[str, Any]
# From the network, the rows' keys and the edits, to the edited network. It adds to the remarks.
_Apply = Callable[[Network, list[Any], Mapping[str, Any], list[str]], Network]


@dataclass
class _Grid:
    """Edits pile up on a table's first content, as new content would reset the cursor."""

    base: Network
    frame: pd.DataFrame
    keys: list[Any]
    search: str
    number: int
    latest: Network


def editable(
    name: str,
    rows: Callable[[], dict[Any, Row]],
    columns: dict[str, Any],
    apply: _Apply,
    search: str = "",
    growing: bool = True,
) -> None:
    """`rows` gives each row under the link's position, or the node's or group's name."""
    session = current()
    grid: _Grid | None = st.session_state.get(f"grid {name}")
    if (
        grid is None
        or grid.latest is not session.network
        or grid.search != search
        or list(grid.frame.columns) != list(columns)
        or f"{name}-{grid.number}" not in st.session_state
    ):
        content = rows()
        types = {
            column: bool if spec["type_config"]["type"] == "checkbox" else "str"
            for column, spec in columns.items()
        }
        frame = pd.DataFrame(list(content.values()), columns=list(columns)).astype(types)
        grid = st.session_state[f"grid {name}"] = _Grid(
            session.network,
            frame,
            list(content),
            search,
            grid.number + 1 if grid else 0,
            session.network,
        )
    key, shown = f"{name}-{grid.number}", grid

    def edited() -> None:
        if shown.latest is not session.network:
            return  # the browser repeated the state of a table that has since been replaced
        if (delta := st.session_state.get(key)) is None:
            return  # a run that overlaps this one has dropped the table
        remarks: list[str] = []
        session.edit(lambda _: apply(shown.base, shown.keys, delta, remarks), WHERE)
        if remarks:
            session.notice = Notice(WHERE, "warning", " ".join(remarks[-3:]))
        shown.latest = session.network

    st.data_editor(
        grid.frame,
        column_config=columns,
        hide_index=True,
        num_rows="dynamic" if growing else "fixed",
        key=key,
        on_change=edited,
        placeholder="",
    )
    widgets.notice(WHERE)
    if growing:
        st.caption(
            "Type into the last row to add one; **Tab** goes to the next cell. **Shift+Space** "
            "selects a row, and **Delete** removes it."
        )


@contextlib.contextmanager
def reporting(place: str, remarks: list[str]) -> Iterator[None]:
    """A cell that cannot be used is reported and skipped, so that it holds up no other."""
    try:
        yield
    except InputError as error:
        cause = in_words(error)
        remarks.append(f"Not applied to {place}: {cause[0].lower()}{cause[1:]}")


def edited_cells(delta: Mapping[str, Any]) -> Iterator[tuple[int, Row]]:
    """Each edited cell by itself, with its row."""
    for row, typed in delta["edited_rows"].items():
        if int(row) not in delta["deleted_rows"]:
            yield from ((int(row), {column: value}) for column, value in typed.items())


def search_box(count: int, what: str) -> str:
    """What to look for, where there are too many rows to show."""
    if count <= widgets.SHOWN_ROWS:
        return ""
    return st.text_input(
        f"Showing up to {widgets.SHOWN_ROWS:,} of {count:,} {what}. Find by a node's name"
    ).strip()
