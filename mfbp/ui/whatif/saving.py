"""Saving changes as a scenario with one click."""

import itertools
from dataclasses import replace

from mfbp.model.amounts import quoted
from mfbp.model.study import Scenario
from mfbp.ui.session import Notice, Session


def save(session: Session, scenario: Scenario, stem: str, where: str) -> None:
    """Add it to the study as "`stem` 1" or the next free number, and say so at `where`."""
    taken = {one.name for one in session.study.scenarios}
    name = next(name for n in itertools.count(1) if (name := f"{stem} {n}") not in taken)
    named = replace(scenario, name=name)
    if session.change(lambda study: replace(study, scenarios=(*study.scenarios, named)), where):
        text = f"Saved as {quoted(name)}. What-if's Try it compares the scenarios."
        session.notice = Notice(where, "success", text)


def is_unsaved(session: Session) -> bool:
    """Whether the changes being tried would be lost if others took their place."""
    return not session.trial.is_empty and saved_as(session) is None


def saved_as(session: Session) -> str | None:
    """The name of the scenario that holds just the changes being tried."""
    scenarios = session.study.scenarios
    return next((x.name for x in scenarios if x == replace(session.trial, name=x.name)), None)
