"""One visitor's work. It lives in their Streamlit session, which no other visitor can see."""

import os
import secrets
import threading
from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import streamlit as st

from mfbp import samples
from mfbp.analysis.terminals import with_suggested_terminals
from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import quoted
from mfbp.model.keeping import followed
from mfbp.model.network import Network
from mfbp.model.study import Question, Scenario, Study
from mfbp.views import wording
from mfbp.views.layout import placed

TIME_LIMIT = float(os.environ.get("MFBP_TIME_LIMIT", "60"))
MAX_TIME_LIMIT = 10 * TIME_LIMIT
UNDO_STEPS = 100
UNDO_LINKS = 3_000_000
USUAL_FAILURES = 2
TRAFFIC_TARGET = "90%"

Tone = Literal["info", "success", "warning", "error"]


class Notice(NamedTuple):
    """The outcome of the last action."""

    where: str  # the part of the page that shows it
    tone: Tone
    text: str | Exception


@dataclass(frozen=True)
class Inputs:
    """What was given for one study's questions. The browser keeps it; a study file does not."""

    routes: Scenario = field(default_factory=Scenario)  # its added links are Upgrade's candidates
    values: Mapping[str, Any] = field(default_factory=dict)  # of controls, as JSON can hold them


class Version(NamedTuple):
    """A study at one moment, with the changes being tried on it."""

    study: Study
    trial: Scenario
    inputs: Inputs
    origin: int


class Step(NamedTuple):
    """Something to undo."""

    before: Version
    after: Version


@dataclass
class Session:
    """The open study, its undo history, and the choices that last for the visit."""

    study: Study
    origin: int = 0  # differs between studies that were opened separately
    trial: Scenario = field(default_factory=Scenario)  # the unsaved changes of Try it
    inputs: Inputs = field(default_factory=Inputs)
    touched: bool = False
    drawn: Version | None = None  # what the last whole run began with
    page: str = ""
    notice: Notice | None = None
    time_limit: float = TIME_LIMIT
    wants_several: bool = False  # sources or sinks
    past: list[Step] = field(default_factory=list)
    future: list[Step] = field(default_factory=list)
    closed: list[Version] = field(default_factory=list)  # until the keeper has taken them
    settings: dict[str, Any] = field(default_factory=dict)  # choices that are not part of the study
    widget_versions: Counter[str] = field(default_factory=Counter)
    # Tells this visit's messages from those that a tab repeats after the server has restarted.
    visit: str = field(default_factory=lambda: secrets.token_hex(6))
    lock: threading.RLock = field(default_factory=threading.RLock)  # quick actions overlap two runs
    _opened: int = 0
    _undo_step: Hashable = None
    _grown: tuple[Network, str, Network] | None = None

    @property
    def network(self) -> Network:
        """The network as the user edits it."""
        return self.study.network

    @property
    def asked_network(self) -> Network:
        """The network that questions are about: its demands have grown as the sidebar says."""
        network, growth = self.network, self.study.question.growth
        if self._grown is None or self._grown[0] is not network or self._grown[1] != growth:
            self._grown = network, growth, self.study.grown_network
        return self._grown[2]

    @property
    def version(self) -> Version:
        return Version(self.study, self.trial, self.inputs, self.origin)

    @property
    def outran_page(self) -> bool:
        """Streamlit sends a click together with a fragment's message, and then runs only that."""
        return self.version != self.drawn

    @property
    def several_terminals(self) -> bool:
        return self.wants_several or max(len(self.network.sources), len(self.network.sinks)) > 1

    def open(self, study: Study, where: str = "page") -> None:
        """Start on another study. The one before stays in My studies, and is one undo away."""
        network, text = study.network, ""
        if network.link_count and not (network.sources or network.sinks):
            study = replace(study, network=with_suggested_terminals(network))
            if network.demands:
                study = replace(study, question=_about_traffic(study.question))
            elif study.network.sources:
                text = (
                    f"It names no source and sink, so {wording.terminals(study.network)} is a "
                    "first suggestion. Choose your own in the sidebar."
                )
        before = self.version
        self._switch_to(self._new_version(study, Scenario(), Inputs()))
        self._remember(before)
        self.notice = Notice(where, "info", text) if text else None

    def resume(self, study: Study, trial: Scenario, inputs: Inputs | None = None) -> None:
        """Take up earlier work exactly as it was left."""
        before, was_touched = self.version, self.touched
        self._switch_to(self._new_version(study, trial, inputs or Inputs()))
        if was_touched:
            self._remember(before)

    def change(
        self,
        edit: Callable[[Study], Study],
        where: str = "page",
        undo_step: Hashable = None,
        trial: Scenario | None = None,
    ) -> bool:
        """Apply an edit, or say why not and leave everything as it was.

        Edits in a row that name the same `undo_step` are undone together. A `trial` replaces the
        changes being tried, in the same step.
        """
        before = self.version
        try:
            study = edit(before.study)
        except InputError as error:
            self.notice = Notice(where, "error", error)
            return False
        # Positions are pinned at once, so that no later edit rearranges the picture.
        network = placed(edits.with_named_terminals(study.network, self.network))
        self.study = replace(study, network=network)
        self.trial = self.trial if trial is None else trial
        lost = self._follow(before.study.network)
        if undo_step is not None and undo_step == self._undo_step:
            before = self.past.pop().before
        self._remember(before)
        self.touched, self._undo_step = True, undo_step
        text = f"This also removed {'; '.join(lost)}. Undo brings everything back."
        self.notice = Notice(where, "warning", text) if lost else None
        return True

    def edit(
        self, edit: Callable[[Network], Network], where: str = "page", undo_step: Hashable = None
    ) -> bool:
        """The same as `change`, for an edit of the network alone."""
        return self.change(lambda s: replace(s, network=edit(s.network)), where, undo_step)

    def ask(self, **changes: Any) -> None:
        """Change fields of the question. That is no step to undo."""
        self.study = replace(self.study, question=replace(self.study.question, **changes))
        self.touched, self.notice = True, None

    def give(self, name: str, value: Any) -> None:
        """Set one of the `inputs`. That is no step to undo either."""
        self.inputs = replace(self.inputs, values={**self.inputs.values, name: value})
        self.touched = True

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _follow(self, old: Network) -> list[str]:
        """Make all that names nodes and links fit the edited network. Returns what that cost."""
        new, lost = self.network, []

        def fitted(scenario: Scenario, part: str) -> Scenario:
            scenario, has_lost = followed(scenario, old, new)
            lost.extend([part] if has_lost else [])
            return scenario

        if len(new.nodes) < len(old.nodes) and (count := len(old.demands) - len(new.demands)) > 0:
            lost.append(wording.counted(count, "demand"))
        saved = (fitted(x, f"part of the scenario {quoted(x.name)}") for x in self.study.scenarios)
        self.study = replace(self.study, scenarios=tuple(saved))
        self.trial = fitted(self.trial, "part of what you were trying")
        self.inputs = replace(self.inputs, routes=fitted(self.inputs.routes, "a candidate route"))
        return lost

    def _step(self, source: list[Step], other: list[Step]) -> None:
        if not source:
            return
        now, (before, after) = self.version, source.pop()
        if before.origin != self.origin:
            self._switch_to(before)
        else:
            # What the user has chosen since the step stays. The rest goes back with the network.
            self.study, self.notice, self._undo_step = before.study, None, None
            self._follow(now.study.network)
            self.study = before.study
            if now.study.question != after.study.question:
                self.study = replace(self.study, question=now.study.question)
            if now.trial == after.trial:
                self.trial = before.trial
            if now.inputs.routes == after.inputs.routes:
                self.inputs = replace(self.inputs, routes=before.inputs.routes)
        other.append(Step(now, self.version))

    def _new_version(self, study: Study, trial: Scenario, inputs: Inputs) -> Version:
        self._opened += 1
        return Version(replace(study, network=placed(study.network)), trial, inputs, self._opened)

    def _switch_to(self, version: Version) -> None:
        if self.touched or not self.trial.is_empty:
            self.closed.append(self.version)
        self.study, self.trial, self.inputs, self.origin = version
        self.touched, self.notice, self._undo_step = True, None, None

    def _remember(self, before: Version) -> None:
        self.past.append(Step(before, self.version))
        while (
            len(self.past) > UNDO_STEPS
            or sum(step.before.study.network.link_count for step in self.past[:-1]) > UNDO_LINKS
        ):
            del self.past[0]
        self.future.clear()


def _about_traffic(question: Question) -> Question:
    """Unless the study asks something of its own: which two failures hurt most?"""
    if replace(question, traffic=False) != Question():
        return replace(question, traffic=True)
    return Question(
        "at_least", TRAFFIC_TARGET, use_budget=True, failures=USUAL_FAILURES, traffic=True
    )


def current() -> Session:
    """The session of the visitor whose page is running."""
    session: Session | None = st.session_state.get("session")
    if session is None:
        session = st.session_state["session"] = Session(samples.load(samples.OPENING))
    return session
