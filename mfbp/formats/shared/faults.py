"""Bad cells, gathered so that one message names them all, in the file's order."""

from collections.abc import Callable

import numpy as np

from mfbp.errors import InputError
from mfbp.model.arrays import Mask

SHOWN = 6


class Faults:
    def __init__(self, place: Callable[[int], str]) -> None:
        self._place = place
        self._found: list[tuple[int, str]] = []
        self._general: list[str] = []

    @property
    def overflowing(self) -> bool:
        """Whether there are more than a message shows, so that looking further is wasted."""
        return len(self._found) > SHOWN

    def add(self, links: Mask, cause: str, once: bool = False) -> None:
        most = 1 if once else SHOWN + 1
        self._found += [(link, cause) for link in np.flatnonzero(links)[:most].tolist()]

    def add_general(self, sentence: str) -> None:
        self._general.append(sentence)

    def check(self) -> None:
        first = sorted(self._found, key=lambda fault: fault[0])[:SHOWN]
        sentences = [f"{self._place(link)}: {cause}" for link, cause in first]
        sentences += ["There are more such faults."] * self.overflowing + self._general
        if sentences:
            raise InputError(" ".join(sentences))
