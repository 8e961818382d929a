"""The Share button, which copies a link to what is on the screen."""

from dataclasses import replace

import streamlit as st

from mfbp.formats import share_link, study_file
from mfbp.formats.share_link import Shared
from mfbp.model.study import Question
from mfbp.ui import widgets
from mfbp.ui.session import current
from mfbp.ui.sharing import exercise
from mfbp.views.scene import asset
from mfbp.views.wording.exercises import FOR_PRACTICE

# Some mail and chat programs cut a link that is longer.
SAFE_LENGTH = 4000
# Their answers also depend on inputs that are no part of a study.
_TABS_WITH_INPUTS = ("Availability", "Upgrade")
_OPEN = "sharing"


def button() -> None:
    """The link is made only when this is pressed."""
    widgets.button("Share by link", lambda: _set_open(True), icon=":material/link:")
    if current().settings.get(_OPEN):
        _dialog()


def _set_open(is_open: bool) -> None:
    # Remembered, or the rerun at the end of some long work would close the dialog.
    current().settings[_OPEN] = is_open


@st.dialog("Share by link", on_dismiss=lambda: _set_open(False))
def _dialog() -> None:
    session, practised = current(), exercise.state().study
    study = practised or session.study
    asked = study.question
    if practised is None and session.page == "learn":  # the lessons show only the target
        asked = Question(asked.wording, asked.target)
    as_asked = replace(study, question=asked, scenarios=())
    unfit = exercise.why_unfit(as_asked)
    as_exercise = practised is not None or st.toggle(
        "Open as an exercise",
        disabled=bool(unfit),
        help=unfit or "Every answer stays hidden while the student tries to block the flow.",
    )
    tab = session.settings.get(f"tab:{session.page}", "")
    if as_exercise:
        shared = Shared(as_asked, exercise=True)
    else:
        shared = Shared(study, session.page, tab, trial=session.trial)
    fragment = share_link.write(shared)
    if fragment is None:
        widgets.message(
            "info",
            f"This study is too large for a link, which can have {share_link.MAX_LENGTH:,} "
            "characters. Send it as a file: it opens on the Network page.",
        )
    else:
        component = st.components.v2.component(
            "mfbp_copier", js=asset("copier.js", __package__), css=asset("copier.css", __package__)
        )
        component(key="link-copier", data={"fragment": fragment})
        contents = "The link holds the study, the question and this page. The server keeps nothing."
        if tab in _TABS_WITH_INPUTS:
            contents += " What you typed on this tab is not in the link."
        widgets.paragraph(FOR_PRACTICE if as_exercise else contents, quiet=True)
        if len(fragment) <= SAFE_LENGTH:
            return
        widgets.paragraph(
            f"It has {len(fragment):,} characters, and some mail and chat programs cut a link "
            "that long.",
            quiet=True,
        )
    if not as_exercise or fragment is None:
        widgets.download("Study file", lambda: study_file.write(study), ".json")
