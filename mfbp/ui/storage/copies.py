"""What the browser has yet to store of each study."""

from dataclasses import dataclass
from typing import Any

from mfbp import samples
from mfbp.ui.session import Inputs, Version
from mfbp.ui.storage import packing
from mfbp.views import wording


@dataclass
class Copy:
    """One study's way into the browser's storage. Each change gets the next `number`."""

    key: str  # the browser finds its record by this
    number: int = 0
    confirmed: int = 0  # the last number that the browser is known to have
    too_large: bool = False
    _content: object = None
    _state: object = None
    _body: str = ""
    _body_number: int = 0
    _heading: dict[str, Any] | None = None

    def take_as_stored(self, version: Version) -> None:
        """For a study that came from the browser, and so need not go back."""
        self._content, self._state = _content(version), _state(version)

    def update(self, version: Version) -> None:
        """Note the study's latest version. Its body is written only if that has changed."""
        content, state, study = _content(version), _state(version), version.study
        if (content, state) == (self._content, self._state):
            return
        self.number += 1
        if content != self._content:
            self._body, self._body_number = packing.pack(study), self.number
            self.too_large = not self._body
        self._content, self._state = content, state
        self._heading = {
            "name": study.network.name,
            "size": wording.size(study.network),
            "state": packing.pack_state(study, version.trial, version.inputs),
            "listed": _is_own_work(version),
        }

    def confirm(self, number: int) -> None:
        self.confirmed = max(self.confirmed, number)
        if number >= self._body_number:
            self._body = ""

    def parcel(self) -> dict[str, Any] | None:
        """What to send, again and again until it is confirmed."""
        if self.too_large or self._heading is None or self.confirmed >= self.number:
            return None
        return {"key": self.key, "number": self.number, "body": self._body, **self._heading}


def _content(version: Version) -> object:
    study = version.study
    return study.network.fingerprint, study.scenarios, study.description


def _state(version: Version) -> object:
    return version.study.question, version.trial, version.inputs


def _is_own_work(version: Version) -> bool:
    """An empty canvas and an untouched sample last through a reload, but are not listed."""
    study = version.study
    if not study.network.nodes:
        return False
    if not version.trial.is_empty or version.inputs != Inputs():
        return True
    return all(study != samples.load(name) for name in samples.NAMES)
