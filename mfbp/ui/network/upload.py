"""Opening files: the box that takes them, and reading them again when a choice changes."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from mfbp.errors import InputError
from mfbp.formats.excel.writer import template
from mfbp.formats.reading import Parsed, parse, understand
from mfbp.formats.shared.cells import Use
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.interpret import Reading, planned_uses
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.merging import with_edits
from mfbp.model.study import Study
from mfbp.ui import widgets
from mfbp.ui.network import upload_card
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Notice, current
from mfbp.views import wording
from mfbp.views.layout import placed

# These change what tables there are, so choices about the tables go with them.
_RESHAPING = {"encoding", "layout", "sheet"}
_PLACES = {"demands": "in the Demands tab below"}


@dataclass
class _Upload:
    files: dict[str, bytes]
    options: ReadOptions = field(default_factory=ReadOptions)
    parsed: Parsed = ()
    reading: Reading | None = None
    problem: InputError | None = None
    opened: Study | None = None  # as the last reading gave it, before any edit
    origin: int = -1  # of the study that was open after the last attempt

    @property
    def drafts(self) -> list[Draft]:
        return [part for part in self.parsed if isinstance(part, Draft)]

    @property
    def uses(self) -> list[Use]:
        """What each table is taken for, or would be if the file could be opened."""
        if self.reading and not self.problem:
            return list(self.reading.uses)
        has_links = len(self.drafts) < len(self.parsed)
        try:
            return planned_uses(self.drafts, self.options, has_links)
        except InputError:
            return planned_uses(self.drafts, ReadOptions(), has_links)

    def attempt(self, **changes: Any) -> None:
        """Read the files with these options changed."""
        session = current()
        if changes.keys() & _RESHAPING:
            self.parsed, changes = (), {"columns": None, "sheets": None, "status": None, **changes}
        self.options = replace(self.options, **changes)
        try:
            self.parsed = self.parsed or parse(self.files, self.options)
            reading = understand(self.parsed, self.options)
            if self.opened is None:
                session.open(reading.study, "opening")
                session.settings[f"file {session.origin}"] = ", ".join(self.files)
                self.opened = session.study
            else:
                self._reopen(self.opened, reading.study)
            self.reading, self.problem = reading, None
        except InputError as error:
            self.problem, session.notice = error, None
        self.origin = session.origin

    def _reopen(self, before: Study, fresh: Study) -> None:
        session = current()
        # The changes being tried are carried over like any other scenario.
        edited = replace(session.study, scenarios=(*session.study.scenarios, session.trial))
        if session.trial.is_empty:
            edited = session.study
        merged, lost = with_edits(before, edited, fresh)
        if not session.trial.is_empty:
            *saved, session.trial = merged.scenarios
            merged = replace(merged, scenarios=tuple(saved))
        session.change(lambda _: merged, "opening")
        self.opened = replace(fresh, network=placed(fresh.network))
        if lost:
            text = (
                f"Your edits are kept, except for {wording.counted(lost, 'change')} to what the "
                "file no longer gives. Undo brings everything back."
            )
            session.notice = Notice("opening", "warning", text)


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
                upload.options = replace(last.options, columns=None, sheets=None, status=None)
            st.session_state["upload"] = upload
            upload.attempt()

    box, blank = st.columns([4, 1], vertical_alignment="bottom")
    box.file_uploader(
        "A workbook, a table, a graph file or a saved study. Links, sites and traffic may be "
        "several files.",
        accept_multiple_files=True,
        key=f"upload-{count}",
        on_change=received,
        help="Excel, CSV, matrices, GraphML, GML, GEXF, DOT, JSON, DIMACS, SNDlib, TNTP, REPETITA, "
        "pyNTM, Net2Plan, or a zip of these. A table needs each link's two ends and its capacity.",
    )
    blank.download_button(
        "Template", template, "network-template.xlsx", on_click="ignore", width="stretch",
        icon=":material/table:", help="A workbook to fill in, with links, sites and traffic.",
    )  # fmt: skip
    upload: _Upload | None = st.session_state.get("upload")
    if upload is None or upload.origin != current().origin:
        st.session_state.pop("upload", None)
        return
    name = wording.listed(list(upload.files), 3)
    notes = upload.reading.notes if upload.reading and not upload.problem else ()
    with st.container():
        if upload.problem:
            was = "was" if len(upload.files) == 1 else "were"
            outcome = f"{was} not opened" if upload.opened is None else "cannot be read so"
            widgets.message("error", f"{name} {outcome}. {in_words(upload.problem, _PLACES)}")
        elif upload.reading:
            widgets.message("success", _summary(name, upload.reading))
            # The card has the control for each of these, so their advice would say it twice.
            widgets.message("warning", *(getattr(note, "text", note) for note in notes))
    card = upload_card.Card(upload.options, upload.attempt, f"card {count}")
    card.draw(upload.uses, upload.drafts, [*notes, *filter(None, [upload.problem])])


def _summary(name: str, reading: Reading) -> str:
    network = reading.study.network
    parts = [wording.size(network)]
    for items, what in ((network.demands, "demand"), (network.groups, "shared-risk group")):
        parts += [wording.counted(len(items), what)] if items else []
    summary = f"Opened {name} ({reading.format}): {', '.join(parts)}."
    if reading.format == "study":
        return summary
    unit = f"are in {network.unit}" if network.unit else "have no unit"
    costs = "" if network.table.is_set("cost") else " Every link costs 1."
    return f"{summary} Capacities {unit}.{costs}"
