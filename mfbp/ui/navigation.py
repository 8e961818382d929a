"""The pages, and the way from one to another."""

from typing import Any

import streamlit as st

from mfbp.paths import APP_ROOT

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


def navigation() -> Any:
    """Draw the menu, and return the page that is asked for."""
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
