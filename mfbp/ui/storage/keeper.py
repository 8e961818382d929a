"""The server's side of My studies: it sends each change to the browser, and opens what comes back.

assets/keeper.js is the other side. It runs in a fragment, so its receipts do not rerun the page.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from mfbp.errors import InputError
from mfbp.formats import study_file
from mfbp.ui import components, mailbox, widgets
from mfbp.ui.network import actions as drawing
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Notice, Session, current
from mfbp.ui.storage import packing
from mfbp.ui.storage.copies import Copy

_KEY = "keeper"
_REFUSALS = {
    "full": "This browser's storage is full, so your latest changes are not kept. Under My studies "
    "on the Network page, delete some, or download what is not kept before you close the tab.",
    "refused": "This browser refuses to keep your work. Download it under My studies on the "
    "Network page before you close the tab.",
}
_TOO_LARGE = (
    f"The browser keeps networks of up to {packing.MAX_LINKS:,} links or nodes, and this one is "
    "larger. Download it before you reload, close the tab or open another."
)
_FORKED = (
    "Another tab has changed the same study. Both versions are kept, under My studies on the "
    "Network page."
)


@dataclass
class Keeper:
    """One visit's dealings with the browser's storage."""

    greeted: bool = False  # the browser has said what this tab had open
    acknowledged: int = 0
    copies: dict[int, Copy] = field(default_factory=dict)  # by the study's origin
    refusal: str = ""
    forked: bool = False  # not a notice, which the next edit of a fast hand would clear
    unreadable: bytes = b""
    file: dict[str, Any] | None = None  # a download on its way
    page_is_stale: bool = False

    def copy_of(self, session: Session, origin: int) -> Copy:
        return self.copies.setdefault(origin, Copy(f"{session.visit}-{origin}"))

    def parcels(self, session: Session) -> list[dict[str, Any]]:
        """Every change that the browser is not known to have, of closed studies too."""
        with session.lock:
            session.touched |= not session.trial.is_empty
            while session.closed:
                version = session.closed.pop(0)
                self.copy_of(session, version.origin).update(version)
            if session.touched:
                self.copy_of(session, session.origin).update(session.version)
            edits = {"edits": mailbox.of(session).acknowledged}  # those that the parcels include
            return [parcel | edits for copy in self.copies.values() if (parcel := copy.parcel())]

    def receive(self, session: Session, actions: list[mailbox.Action]) -> None:
        with session.lock:
            for action in actions:
                if action["visit"] == session.visit and action["number"] > self.acknowledged:
                    self.acknowledged = action["number"]
                    self._apply(session, action)

    def _apply(self, session: Session, action: mailbox.Action) -> None:
        match action["action"]:
            case "greet":
                self.greeted = True
                # What the user has begun in the meantime stays open; the rest is in My studies.
                if not session.touched and session.trial.is_empty:
                    self._take_up(session, action)
            case "open":
                self._open(session, action)
            case "download":
                self._download(session, action)
            case "rename":
                session.edit(lambda network: replace(network, name=action["name"]))
                self.page_is_stale = True
            case "received":
                for copy in self.copies.values():
                    if copy.key == action["key"]:
                        copy.confirm(action["parcel"])
            case "forked":
                self.forked = self.page_is_stale = True
            case "storage":
                self.refusal, self.page_is_stale = _REFUSALS.get(action["problem"], ""), True

    def _take_up(self, session: Session, greeting: mailbox.Action) -> None:
        """Open the tab's study, and add what was drawn too late to be stored with it."""
        if "body" in greeting:
            self._open(session, greeting)
        for edit in () if self.unreadable else greeting["edits"]:
            drawing.apply(session, edit)
            mailbox.of(session).acknowledged, self.page_is_stale = edit["number"], True

    def _open(self, session: Session, record: mailbox.Action) -> None:
        self.page_is_stale = True
        try:
            session.resume(*packing.unpack(record["body"], record["state"], record["name"]))
        except InputError as error:
            self._give_up(session, record, error)
        else:
            copy = self.copies[session.origin] = Copy(record["key"])
            copy.take_as_stored(session.version)

    def _download(self, session: Session, record: mailbox.Action) -> None:
        try:
            study, trial, _ = packing.unpack(record["body"], record["state"], record["name"])
        except InputError as error:
            self._give_up(session, record, error)
            return
        if not trial.is_empty and all(replace(trial, name=s.name) != s for s in study.scenarios):
            tried = replace(trial, name="Unsaved changes")
            study = replace(study, scenarios=(*study.scenarios, tried))
        self.file = {
            "id": f"{session.visit}-{record['number']}",
            "name": f"{widgets.file_stem(study.network)}.json",
            "text": study_file.write(study).decode(),
        }

    def _give_up(self, session: Session, record: mailbox.Action, error: InputError) -> None:
        text = f"The work kept in this browser could not be opened. {in_words(error)}"
        session.notice, self.page_is_stale = Notice("page", "warning", text), True
        self.unreadable = packing.unpacked_bytes(record["body"])


def of(session: Session) -> Keeper:
    """This visitor's keeper."""
    keeper: Keeper = session.settings.setdefault(_KEY, Keeper())
    return keeper


def draw() -> None:
    """Call this before the page, so that a change is on its way before it shows."""
    session = current()
    of(session).page_is_stale, session.drawn = False, session.version  # the whole page runs next
    _exchange()


@st.fragment
def _exchange() -> None:
    session = current()
    keeper = of(session)
    if keeper.page_is_stale or session.outran_page:
        st.rerun()
    parcels = keeper.parcels(session)
    copy = keeper.copy_of(session, session.origin)
    data = {
        "visit": session.visit,
        "acknowledged": keeper.acknowledged,
        "parcels": parcels,
        "open": copy.key,
        "tooLarge": copy.too_large,
        "file": keeper.file,
    }
    components.mount("keeper", _KEY, data, on_post_change=_received)
    keeper.file = None


def _received() -> None:
    mailbox.deliver()
    if post := (st.session_state.get(_KEY) or {}).get("post"):
        of(current()).receive(current(), post["actions"])


def warn() -> None:
    """Say what is not being kept, while it can still be downloaded."""
    session = current()
    keeper, study = of(session), session.study
    too_large = keeper.copy_of(session, session.origin).too_large
    with st.container(key="notice-storage"):
        if too_large or keeper.refusal:
            with st.container(horizontal=True, vertical_alignment="center"):
                widgets.message("warning", _TOO_LARGE if too_large else keeper.refusal)
                widgets.download(
                    "Download the open study", lambda: study_file.write(study), ".json"
                )
        if keeper.forked:
            with st.container(horizontal=True, vertical_alignment="center"):
                widgets.message("info", _FORKED)
                widgets.button("Got it", lambda: setattr(keeper, "forked", False), type="tertiary")
        if data := keeper.unreadable:
            widgets.download("The work that did not open", lambda: data, "-recovered.json")


def my_studies() -> None:
    """The list. The browser fills it from its own storage."""
    components.mount("studies", "my-studies", None, components.asset("studies.css"))
