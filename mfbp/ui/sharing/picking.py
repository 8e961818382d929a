"""Choosing what fails by hand: with clicks on the graph, or from a list."""

import streamlit as st

from mfbp.model.elements import Element, Elements
from mfbp.model.units import show_number
from mfbp.ui import canvas, widgets
from mfbp.ui.session import Notice, Session, current
from mfbp.views import wording


class Picking:
    """The choice lasts for the visit, for this network and these `choices`."""

    def __init__(self, choices: Elements, where: str) -> None:
        self._session, self._choices, self._where = current(), choices, where
        self._key = f"picked in {where} of {choices.network.fingerprint}"

    @property
    def chosen(self) -> list[int]:
        """By position."""
        allowed = set(self._choices.positions.tolist())
        return [x for x in self._session.settings.get(self._key, []) if x in allowed]

    def choose(self, positions: list[int]) -> None:
        """Replace the choice."""
        self._session.settings[self._key], self._session.notice = sorted(positions), None

    def click(self, session: Session, action: canvas.Action) -> None:
        """Add or remove what was clicked on the graph."""
        kind, name = "link" if action["item"].startswith("l:") else "node", action["item"][2:]
        for position, element in zip(self._choices.positions.tolist(), self._choices, strict=True):
            if (element.kind, element.id) == (kind, name):
                self.choose(list({*self.chosen} ^ {position}))
                return
        session.notice = Notice(self._where, "info", f"That {kind} cannot be blocked.")

    def draw_list(self, label: str) -> None:
        """The list, and under it what became of the last click."""
        titles = dict(
            zip(self._choices.positions.tolist(), map(_title, self._choices), strict=True)
        )
        widgets.bound(
            st.multiselect,
            label,
            self.chosen,
            self.choose,
            options=list(titles),
            format_func=titles.get,
            placeholder="Or choose here",
            wrap=True,
        )
        widgets.notice(self._where)


def _title(element: Element) -> str:
    name = wording.element_name(element)
    if element.kind == "link":
        return f"{name} (link {element.id})"
    return f"{name} (cost {show_number(element.cost)})"
