"""Sharing a study by link, and the exercises that a link can open as."""

from mfbp.ui.sharing.exercise import draw as draw_exercise
from mfbp.ui.sharing.exercise import is_open as exercise_is_open
from mfbp.ui.sharing.receiving import receive
from mfbp.ui.sharing.sending import button

__all__ = ["button", "draw_exercise", "exercise_is_open", "receive"]
