"""Opening a file: what was understood, and the controls to correct it."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from mfbp.errors import InputError
from mfbp.formats.reading import parse, understand
from mfbp.formats.shared.draft import Draft, ReadOptions
from mfbp.formats.shared.interpret import Reading, column_roles
from mfbp.model.amounts import quoted
from mfbp.model.study import Study
from mfbp.ui import widgets
from mfbp.ui.session import Notice, current
from mfbp.views import wording

_ENCODINGS = (
    None,
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "mac-roman",
    "cp932",
    "gbk",
)
_COLUMNS = ("source", "target", "capacity", "cost", "groups")
_NO_COLUMNS: dict[str, Any] = {f"{role}_column": None for role in _COLUMNS}
_TITLES = {"source": "From", "target": "To"}
_DIRECTIONS = {None: "As in the file", True: "All one-way", False: "All two-way"}
_DECIMALS = {None: "Work it out", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


@dataclass
class _Upload:
    files: dict[str, bytes]
    options: ReadOptions = field(default_factory=ReadOptions)
    parsed: Draft | Study | None = None
    reading: Reading | None = None
    problem: str = ""
    opened: Study | None = None  # as it was before any edit
    origin: int = -1  # of the network that was open after the last attempt

    def attempt(self, **changes: Any) -> None:
        session = current()
        self.options = replace(self.options, **changes)
        if changes.keys() & {"encoding", "sheet"}:
            self.parsed = None
            self.options = replace(self.options, **_NO_COLUMNS)
        try:
            self.parsed = self.parsed or parse(self.files, self.options)
            reading = understand(self.parsed, self.options)
        except InputError as error:
            self.problem, session.notice = str(error), None
        else:
            study, before = reading.study, session.network
            edited = self.opened and _content(self.opened) != _content(session.study)
            if self.reading and {*before.sources, *before.sinks} <= set(study.network.nodes):
                study = replace(
                    study,
                    network=study.network.between(list(before.sources), list(before.sinks)),
                    question=session.study.question,
                )
            session.open(study, "opening")
            self.reading, self.problem, self.opened = reading, "", session.study
            if edited:
                text = "The file was read again, without your edits. Undo brings them back."
                session.notice = Notice("opening", "warning", text)
        self.origin = session.origin


def _content(study: Study) -> object:
    """What reading the file again would replace."""
    return study.network.between([], []), study.scenarios


def draw() -> None:
    # A new key empties the box, so that the next file does not join this one.
    count = st.session_state.setdefault("uploads", 0)

    def received() -> None:
        if count != st.session_state["uploads"]:
            return  # the browser repeated the state of the box before
        if files := {file.name: file.getvalue() for file in st.session_state[f"upload-{count}"]}:
            st.session_state["uploads"] += 1
            upload, last = _Upload(files), st.session_state.get("upload")
            if last and last.problem and last.files.keys() == files.keys():
                # The same file, mended: its columns and sheets may have moved, the rest holds.
                upload.options = replace(last.options, sheet=None, **_NO_COLUMNS)
            st.session_state["upload"] = upload
            upload.attempt()

    st.file_uploader(
        "CSV, Excel, GraphML, GML, GEXF, JSON, DIMACS, SNDlib, TNTP, a saved study, or an "
        "instance's files or zip",
        accept_multiple_files=True,
        key=f"upload-{count}",
        on_change=received,
        help="A table needs the columns source, target and capacity. It may also have cost, id, "
        "directed, protected and groups.",
    )
    upload: _Upload | None = st.session_state.get("upload")
    if upload is None or upload.origin != current().origin:
        st.session_state.pop("upload", None)
        return
    name = wording.listed(list(upload.files), 3)
    with st.container():
        if upload.problem:
            widgets.message("error", f"{name} was not opened. {upload.problem}")
        elif upload.reading:
            columns = list(upload.parsed.columns) if isinstance(upload.parsed, Draft) else []
            widgets.message("success", _summary(name, upload.reading, columns))
            widgets.message("warning", *upload.reading.notes)
    if isinstance(upload.parsed, Draft):
        with st.expander("How the file is read", expanded=bool(upload.problem)):
            _mapping(upload, upload.parsed, count)


def _summary(name: str, reading: Reading, columns: list[str]) -> str:
    network = reading.study.network
    summary = f"Opened {name} ({reading.format}): {wording.size(network)}."
    if "capacity" in reading.roles:
        summary += (
            f" Capacity is {quoted(reading.roles['capacity'])}, "
            f"{f'in {network.unit}' if network.unit else 'with no unit'}."
        )
    if reading.format != "study":
        summary += (
            f" Cost is {quoted(reading.roles['cost'])}."
            if "cost" in reading.roles
            else " Every link costs 1."
        )
    if network.groups:
        summary += f" It has {wording.counted(len(network.groups), 'shared-risk group')}."
    if unused := [quoted(header) for header in columns if header not in reading.roles.values()]:
        summary += f" Not used: {wording.listed(unused)}."
    return summary


def _mapping(upload: _Upload, draft: Draft, count: int) -> None:
    options, roles = upload.options, column_roles(draft, upload.options, [])
    cells = (column for _ in range(2) for column in st.columns(5))

    def control(
        widget: Any, label: str, option: str, value: Any, blank: Any = None, **settings: Any
    ) -> None:
        def changed(new: Any) -> None:
            upload.attempt(**{option: blank if new == "" else new})

        with next(cells):
            widgets.bound(widget, label, value, changed, f"{option} {count}", **settings)

    def choice(label: str, option: str, titles: dict[Any, str]) -> None:
        # Streamlit reads a value of None as "nothing chosen", so the titles stand in for the
        # values.
        values = {title: value for value, title in titles.items()}
        with next(cells):
            widgets.bound(
                st.selectbox,
                label,
                titles[getattr(options, option)],
                lambda title: upload.attempt(**{option: values[title]}),
                f"{option} {count}",
                options=list(values),
            )

    for role in _COLUMNS[2:] if draft.ends else _COLUMNS:
        control(
            st.selectbox,
            f"{_TITLES.get(role, role.capitalize())} column",
            f"{role}_column",
            roles.get(role, ""),
            "",
            options=["", *draft.columns],
            format_func=lambda header: header or "(none)",
        )
    control(
        st.text_input,
        "Capacity to assume",
        "default_capacity",
        options.default_capacity or "",
        placeholder="such as 10G",
        help="For links that have none. They are marked as assumed.",
    )
    control(
        st.text_input,
        "Unit of plain numbers",
        "unit",
        options.unit or "",
        placeholder="such as Gb/s",
    )
    choice("Direction", "directed", _DIRECTIONS)
    choice("Decimal mark", "decimal", _DECIMALS)
    if draft.sheets:
        choice(
            "Sheet", "sheet", {None: "The likeliest one"} | {sheet: sheet for sheet in draft.sheets}
        )
    else:
        choice("Text encoding", "encoding", {name: name or "Work it out" for name in _ENCODINGS})
