"""The frame around every page."""

import contextlib
from collections.abc import Iterator
from typing import Any

import streamlit as st

from mfbp.errors import MfbpError
from mfbp.paths import APP_ROOT
from mfbp.ui import components, mailbox, sharing, widgets, work
from mfbp.ui.offline import forbid_lookups
from mfbp.ui.session import Session, current
from mfbp.ui.storage import keeper

# No Material icons here: Streamlit would fetch them from the web for the browser tab.
PAGES = {
    "solve": "Solve",
    "network": "Network",
    "resilience": "Resilience",
    "traffic": "Traffic",
    "what_if": "What-if",
    "learn": "Learn",
}
HOME = "solve"


def _script(name: str) -> str:
    return str(APP_ROOT / "pages" / f"{name}.py")


def go_to(name: str) -> None:
    st.switch_page(_script(name))


def _navigation() -> Any:
    st.session_state["navigated"] = True
    pages = [
        st.Page(
            _script(name),
            title=title,
            url_path="home" if name == HOME else name,
            default=name == HOME,
        )
        for name, title in PAGES.items()
    ]
    # The default page answers only at the root, so /solve needs a page that leads there.
    alias = st.Page(lambda: go_to(HOME), title="Solve", url_path=HOME, visibility="hidden")
    return st.navigation([*pages, alias], position="top")


def run() -> None:
    """What stays in place from page to page, and then the page."""
    forbid_lookups()  # for a server that was started as `streamlit run app.py`
    chosen = _navigation()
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
        _navigation()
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
