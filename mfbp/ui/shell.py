"""The frame around every page."""

import contextlib
import gc
from collections.abc import Iterator
from functools import cache

import streamlit as st

from mfbp import samples
from mfbp.errors import MfbpError
from mfbp.ui import components, mailbox, sharing, widgets, work
from mfbp.ui.logs import hide_departures
from mfbp.ui.navigation import PAGES, go_to, navigation
from mfbp.ui.offline import forbid_lookups
from mfbp.ui.session import Session, current
from mfbp.ui.storage import keeper

__all__ = ["go_to", "page", "run", "tolerating"]


@cache
def _prepare_server() -> None:
    forbid_lookups()  # for one that was started as `streamlit run app.py`
    hide_departures()
    for name in samples.NAMES:  # the first change of any study is compared with them
        samples.load(name)
    gc.freeze()  # or each full collection walks the libraries, for longer than a run takes


def run() -> None:
    """What stays in place from page to page, and then the page."""
    _prepare_server()
    chosen = navigation()
    st.html(f"<style>{components.asset('app.css')}</style>")
    with st.container(key="unseen"):
        mailbox.draw()
        keeper.draw()
        if not keeper.of(current()).greeted:  # the greeting comes from the library
            components.send_library()
    chosen.run()


@contextlib.contextmanager
def page(name: str) -> Iterator[Session]:
    """Every page's script runs inside this."""
    if "navigated" not in st.session_state:
        # A direct link on a fresh server runs the page without app.py. This makes Streamlit use it.
        navigation()
        st.rerun()
    icon = components.asset("icon.svg")
    st.set_page_config(f"{PAGES[name]} · mfbp", icon, "wide", initial_sidebar_state=290)
    st.logo(icon)
    session = current()
    if session.page != name:
        session.page, session.notice = name, None
    with st.container(key="unseen-link"):
        if wanted := sharing.receive(PAGES):
            go_to(wanted)
    if not sharing.exercise_is_open():
        hint = "Tap » above for the other pages and the question."
        st.html(f'<p class="mfbp-quiet mfbp-narrow">This is {PAGES[name]}. {hint}</p>')
    widgets.notice("page")
    keeper.warn()
    if sharing.exercise_is_open():  # it takes the place of every page
        with tolerating():
            sharing.draw_exercise()
        _finish_page()
        st.stop()
    with tolerating():
        yield session
    _finish_page()


def _finish_page() -> None:
    with st.sidebar:
        sharing.button()
    work.stop_unwanted()


@contextlib.contextmanager
def tolerating() -> Iterator[None]:
    """A part that cannot be shown yet, or at all, says so and lets the rest of the page go on."""
    try:
        yield
    except work.Pending:
        pass
    except MfbpError as error:
        widgets.message("error", error)
