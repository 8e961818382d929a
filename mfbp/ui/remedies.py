"""Errors and notes in the app's words: each remedy points at the control that applies it."""

from collections.abc import Mapping

from mfbp.errors import worded

_SIDEBAR = "in the sidebar"
_ADVANCED = "under Advanced in the sidebar"
_NETWORK = "on the Network page"

# By `Remedy.setting`. A setting that is not here is set beside the message, and needs no pointer.
PLACES = {
    "source": _SIDEBAR,
    "sink": _SIDEBAR,
    "phi": _SIDEBAR,
    "at_least": _SIDEBAR,
    "budget": _SIDEBAR,
    "fail": _SIDEBAR,
    "traffic": _SIDEBAR,
    "scale": _SIDEBAR,
    "time_limit": _ADVANCED,
    "method": _ADVANCED,
    "unit": _NETWORK,
    "directed": _NETWORK,
    "demands": _NETWORK,
}


def in_words(message: str | Exception, places: Mapping[str, str] = PLACES) -> str:
    """An error or a note with its advice, and where in the app to follow it.

    >>> from mfbp.errors import InputError, Remedy
    >>> in_words(InputError("No source is set.", Remedy("Choose one", "source")))
    'No source is set. Choose one (in the sidebar).'
    """
    return worded(message, lambda remedy: places.get(remedy.setting, ""))
