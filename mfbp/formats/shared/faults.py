"""Bad cells, gathered so that one message names them all, in the file's order."""

from collections.abc import Callable

import numpy as np

from mfbp.errors import InputError, Remedy
from mfbp.model.arrays import Mask

SHOWN = 6


class Faults:
    """What is wrong in one table. `place` says where a row is."""

    def __init__(self, place: Callable[[int], str]) -> None:
        self._place = place
        self._found: list[tuple[int, str]] = []
        self._general: list[str] = []
        self._remedies: dict[Remedy, None] = {}

    @property
    def overflowing(self) -> bool:
        """Whether there are more than a message shows, so that looking further is wasted."""
        return len(self._found) > SHOWN

    def add(self, rows: Mask, cause: str, *remedies: Remedy, once: bool = False) -> None:
        """A fault of these rows. With `once`, one remedy settles all, so the first stands in."""
        found = np.flatnonzero(rows)[: 1 if once else SHOWN + 1].tolist()
        self._found += [(row, cause) for row in found]
        self._remedies |= dict.fromkeys(remedies if found else ())

    def add_general(self, sentence: str, *remedies: Remedy) -> None:
        self._general.append(sentence)
        self._remedies |= dict.fromkeys(remedies)

    def check(self) -> None:
        """Raise them, if there are any."""
        first = sorted(dict.fromkeys(self._found), key=lambda fault: fault[0])[:SHOWN]
        sentences = [f"{self._place(row)}: {cause}" for row, cause in first]
        if self.overflowing:
            sentences.append("There are more such faults.")
        if sentences := sentences + self._general:
            raise InputError(" ".join(sentences), *self._remedies)
