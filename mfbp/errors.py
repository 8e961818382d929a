"""What mfbp says on purpose: errors, and notes on how input was understood.

Both carry their remedies as data. The library names a remedy's setting as a keyword argument, the
command line as a flag, and the app as a control; each passes its own way to `worded`.
"""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Remedy:
    """One thing that the user can do about an error or a note.

    Attributes:
        advice: What to do, as a sentence without its full stop.
        setting: The library's name for the setting that does it, such as "default_capacity".
        value: The value to give that setting, where only one makes sense.

    >>> Remedy("Read them as two-way", "directed", False).setting
    'directed'
    """

    advice: str
    setting: str
    value: object = None


def as_keyword(remedy: Remedy) -> str:
    """How a program applies a remedy."""
    return f"{remedy.setting}={'…' if remedy.value is None else repr(remedy.value)}"


def _with_advice(text: str, remedies: Iterable[Remedy], where: Callable[[Remedy], str]) -> str:
    sentences = [text]
    for remedy in remedies:
        place = where(remedy)
        sentences.append(f"{remedy.advice} ({place})." if place else f"{remedy.advice}.")
    return " ".join(filter(None, sentences))


class Note(str):
    """How mfbp understood something that the input left open. It is a string, worded for programs.

    Attributes:
        text: The note without its advice.
        remedies: The `Remedy`s that would change it.

    >>> Note("Links are one-way.", Remedy("They can be made two-way", "directed", False))
    'Links are one-way. They can be made two-way (directed=False).'
    """

    text: str
    remedies: tuple[Remedy, ...]

    def __new__(cls, text: str, *remedies: Remedy) -> "Note":
        note = super().__new__(cls, _with_advice(text, remedies, as_keyword))
        note.text, note.remedies = text, remedies
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.text, *self.remedies)


class MfbpError(Exception):
    """The root of all mfbp errors. Its message is written for the user.

    Attributes:
        text: The cause and the place, without advice.
        remedies: The `Remedy`s that would resolve it.

    >>> str(MfbpError("No source is set.", Remedy("Choose one", "source")))
    'No source is set. Choose one (source=…).'
    """

    def __init__(self, text: object = "", *remedies: Remedy) -> None:
        super().__init__(text, *remedies)
        self.text, self.remedies = str(text), remedies

    def __str__(self) -> str:
        return _with_advice(self.text, self.remedies, as_keyword)


class InputError(MfbpError, ValueError):
    """A file, a network or an argument that cannot be used as it is.

    >>> issubclass(InputError, ValueError)
    True
    """


class SolverError(MfbpError):
    """A solver broke down, or gave an answer that failed the independent check.

    >>> issubclass(SolverError, MfbpError)
    True
    """


class InputWarning(UserWarning):
    """A `Note`, raised as a warning so that no program misses it. `args[0]` is the note.

    >>> warnings.simplefilter("ignore", InputWarning)  # for programs that read `notes` instead
    """


def worded(message: str | Exception, where: Callable[[Remedy], str]) -> str:
    """An error or a note with its advice. `where` names a remedy's control, or gives ""."""
    if isinstance(message, Note | MfbpError):
        return _with_advice(message.text, message.remedies, where)
    return str(message)


def warn(notes: Iterable[str], stacklevel: int = 2) -> None:
    """Raise each note as an `InputWarning`; by default against the caller's own caller."""
    for note in notes:
        warnings.warn(InputWarning(note), stacklevel=stacklevel + 1)
