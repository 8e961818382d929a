"""What users do on the canvases, delivered in order and exactly once.

The browser numbers each action and repeats it until it is acknowledged. The mailbox is on every
page, so an edit arrives even if its canvas has gone by then.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from mfbp.ui import components
from mfbp.ui.session import Session, current

Action = dict[str, Any]
Handler = Callable[[Session, Action], None]

_KEY = "mailbox"


@dataclass
class Mailbox:
    """Each canvas's handler by its key, and the number of the last action delivered."""

    handlers: dict[str, Handler] = field(default_factory=dict)
    acknowledged: int = 0

    def deliver(self, session: Session, actions: Iterable[Action]) -> None:
        """Apply the actions that are new, unless they were meant for another study."""
        with session.lock:
            for action in actions:
                if action["visit"] == session.visit and action["number"] > self.acknowledged:
                    self.acknowledged = action["number"]
                    if action["origin"] == session.origin:
                        self.handlers[action["canvas"]](session, action)


def of(session: Session) -> Mailbox:
    """This visitor's mailbox."""
    mailbox: Mailbox = session.settings.setdefault(_KEY, Mailbox())
    return mailbox


def deliver() -> None:
    """Catch up with the browser. A control's callback does this first, to keep the user's order."""
    session = current()
    post = (st.session_state.get(_KEY) or {}).get("post")
    if post:
        of(session).deliver(session, post["actions"])


def draw() -> None:
    deliver()  # also here, since a run that is cut short loses its callbacks
    session = current()
    data = {"visit": session.visit, "acknowledged": of(session).acknowledged}
    components.mount("mailbox", _KEY, data, on_post_change=deliver)
