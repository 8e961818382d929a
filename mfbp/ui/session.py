"""One visitor's work. It lives in their Streamlit session, which no other visitor can see."""

import os
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import streamlit as st

from mfbp import samples
from mfbp.analysis.terminals import with_suggested_terminals
from mfbp.errors import InputError
from mfbp.model.network import Network
from mfbp.model.study import Scenario, Study
from mfbp.views import wording
from mfbp.views.layout import placed

TIME_LIMIT = float(os.environ.get("MFBP_TIME_LIMIT", "60"))
MAX_TIME_LIMIT = 10 * TIME_LIMIT
UNDO_STEPS = 100
UNDO_LINKS = 3_000_000

Tone = Literal["info", "success", "warning", "error"]


class Notice(NamedTuple):
    where: str  # the part of the page that shows it
    tone: Tone
    text: str | Exception


class _Version(NamedTuple):
    study: Study
    origin: int


@dataclass
class Session:
    study: Study
    origin: int = 0  # differs between networks that were opened separately
    touched: bool = False
    page: str = ""
    notice: Notice | None = None
    trial: Scenario = field(default_factory=Scenario)
    time_limit: float = TIME_LIMIT
    wants_several: bool = False  # sources or sinks
    past: list[_Version] = field(default_factory=list)
    future: list[_Version] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)  # choices that are not part of the study
    widget_versions: Counter[str] = field(default_factory=Counter)
    acknowledged: Counter[str] = field(default_factory=Counter)  # each canvas's last action
    lock: threading.Lock = field(default_factory=threading.Lock)  # quick actions overlap two runs
    _opened: int = 0

    @property
    def network(self) -> Network:
        return self.study.network

    @property
    def several_terminals(self) -> bool:
        return self.wants_several or max(len(self.network.sources), len(self.network.sinks)) > 1

    def open(self, study: Study, where: str = "page") -> None:
        """Replace everything. The previous study is one undo away."""
        network = study.network
        suggest = not (network.sources or network.sinks) and network.link_count
        self._commit(
            replace(study, network=with_suggested_terminals(network)) if suggest else study
        )
        self._opened += 1
        self.origin, self.trial = self._opened, Scenario()
        if suggest and self.network.sources:
            text = (
                f"It names no source and sink, so {wording.terminals(self.network)} is a first "
                "suggestion. Choose your own in the sidebar."
            )
            self.notice = Notice(where, "info", text)

    def restore(self, study: Study) -> None:
        """Take up earlier work. Whatever was done before it arrived is one undo away."""
        if self.touched:
            self.past.append(_Version(self.study, self.origin))
        self._opened += 1
        self.study, self.origin = replace(study, network=placed(study.network)), self._opened

    def change(self, edit: Callable[[Study], Study], where: str = "page") -> bool:
        """Apply an edit, or say why not and leave everything as it was."""
        try:
            self._commit(edit(self.study))
        except InputError as error:
            self.notice = Notice(where, "error", error)
            return False
        return True

    def edit(self, edit: Callable[[Network], Network], where: str = "page") -> bool:
        return self.change(lambda study: replace(study, network=edit(study.network)), where)

    def ask(self, **changes: Any) -> None:
        self.study = replace(self.study, question=replace(self.study.question, **changes))
        self.touched, self.notice = True, None

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _step(self, source: list[_Version], other: list[_Version]) -> None:
        if not source:
            return
        other.append(_Version(self.study, self.origin))
        study, origin = source.pop()
        if origin == self.origin:
            study = replace(study, question=self.study.question)
        else:
            self.trial = Scenario()
        self.study, self.origin, self.notice = study, origin, None

    def _commit(self, study: Study) -> None:
        # Positions are pinned at once, so that no later edit rearranges the picture.
        study = replace(study, network=placed(study.network))
        self.past.append(_Version(self.study, self.origin))
        while (
            len(self.past) > UNDO_STEPS
            or sum(v.study.network.link_count for v in self.past[:-1]) > UNDO_LINKS
        ):
            del self.past[0]
        self.future.clear()
        self.study, self.touched, self.notice = study, True, None


def current() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session(samples.load(samples.OPENING))
    session: Session = st.session_state["session"]
    return session
