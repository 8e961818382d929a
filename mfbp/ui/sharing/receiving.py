"""Opening the link in the address bar. Browsers send no fragment, so a script hands it in."""

from collections.abc import Container
from dataclasses import dataclass

import streamlit as st

from mfbp.errors import InputError
from mfbp.formats import share_link
from mfbp.ui.session import Notice, Session, current
from mfbp.ui.sharing import exercise
from mfbp.views.scene import asset

_KEY = "link-inbox"
_OPENED = "This study came from a link. Your own work is under My studies, on the Network page."


@dataclass
class _Inbox:
    received: str = ""  # the last delivery's id; the browser repeats one until it sees this
    page: str = ""  # to go to
    notice: Notice | None = None  # to show there


def receive(pages: Container[str]) -> str | None:
    """Open a link, if one has come. Returns the page to go to, if that is another of `pages`."""
    session, practice = current(), exercise.state()
    inbox: _Inbox = session.settings.setdefault("link inbox", _Inbox())

    # Read here and not in a callback, which a change of page can leave without its state.
    delivery = (st.session_state.get(_KEY) or {}).get("delivery")
    if delivery and delivery["id"] != inbox.received:
        inbox.received = delivery["id"]
        _open(session, inbox, str(delivery["fragment"]))

    component = st.components.v2.component("mfbp_inbox", js=asset("inbox.js", __package__))
    data = {"received": inbox.received, "exercise": practice.link, "longest": share_link.MAX_LENGTH}
    component(key=_KEY, data=data, on_delivery_change=lambda: None)

    # A link's path is its page already, unless its fragment was moved to another address.
    page, inbox.page = inbox.page, ""
    if page in pages and page != session.page:
        return page
    if inbox.notice:
        session.notice, inbox.notice = inbox.notice, None
    return None


def _open(session: Session, inbox: _Inbox, fragment: str) -> None:
    try:
        shared = share_link.read(fragment)
    except InputError as error:
        inbox.notice = Notice("page", "error", error)
        return
    if shared.exercise:
        exercise.start(shared.study)
        return
    exercise.leave()
    session.resume(shared.study, shared.trial)
    session.settings[f"tab:{shared.page}"] = shared.tab
    inbox.page, inbox.notice = shared.page, Notice("page", "info", _OPENED)
