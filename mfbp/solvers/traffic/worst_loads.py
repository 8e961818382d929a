"""Each arc's highest load over every set of at most K failures, under any router."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from mfbp.model.arrays import Floats, Ints, Mask
from mfbp.solvers.control import Control, Interrupted

# Loads closer than this share are one value, summed in another order.
_SAME = 1e-13


class Router(Protocol):
    """A way to route all demands: `Ecmp` or `Balancer`."""

    @property
    def failures_at_once(self) -> int: ...

    def flows(self, up: Mask, control: Control) -> tuple[Floats, float, bool]: ...

    def loads_after(
        self, up: Mask, starts: Ints, failing: Ints, control: Control
    ) -> tuple[Floats, Floats]: ...


class Sets(NamedTuple):
    """Of all the failure sets of one size in dictionary order, those from `start` up to `stop`."""

    size: int
    start: int
    stop: int


@dataclass
class Peaks:
    """The highest value of each quantity so far, with the smallest and first set that gives it.

    The quantities are each arc's load and, last, the traffic with no path.
    """

    values: Floats
    causes: list[tuple[int, ...]]
    sets: int  # how many were tried

    def include(self, other: "Peaks") -> None:
        """Take in other sets' peaks. The order in which they come makes no difference."""
        self.sets += other.sets
        for index in np.flatnonzero(other.values >= self.values * (1 - _SAME)).tolist():
            ours, theirs = self.causes[index], other.causes[index]
            higher = other.values[index] > self.values[index] * (1 + _SAME)
            if higher or (len(theirs), theirs) < (len(ours), ours):
                self.values[index], self.causes[index] = other.values[index], theirs


@dataclass(frozen=True, eq=False)
class Sweep:
    """Element i takes down the arcs failing[starts[i]:starts[i + 1]]."""

    router: Router
    up: Mask
    starts: Ints
    failing: Ints

    @property
    def elements(self) -> int:
        """How many elements can fail."""
        return len(self.starts) - 1

    def arcs_of(self, element: int) -> Ints:
        """The working arcs that go down with an element."""
        return self.failing[self.starts[element] : self.starts[element + 1]]

    def without(self, elements: Iterable[int]) -> Mask:
        """The arcs that still work once these elements have failed."""
        up = self.up.copy()
        for element in elements:
            up[self.arcs_of(element)] = False
        return up

    def counts(self, failures: int) -> Iterator[int]:
        """How many sets have 1, 2, … `failures` elements."""
        sizes = range(1, min(failures, self.elements) + 1)
        return (math.comb(self.elements, size) for size in sizes)

    def tasks(self, failures: int) -> Iterator[Sets]:
        """All those sets, the smallest first, in portions of a fraction of a second."""
        step = self.router.failures_at_once
        for size, count in enumerate(self.counts(failures), start=1):
            for start in range(0, count, step):
                yield Sets(size, start, min(start + step, count))

    def peaks(self, sets: Sets, control: Control) -> Peaks:
        """The peaks over as many of these sets as time allows."""
        peaks = Peaks(np.full(len(self.up) + 1, -1.0), [()] * (len(self.up) + 1), 0)
        while (rank := sets.start + peaks.sets) < sets.stop and not control.expired():
            # The sets that differ only in their last element share one routing.
            *shared, first = _set_at(rank, sets.size, self.elements)
            up = self.without(shared)
            starts = self.starts[first : first + sets.stop - rank + 1]
            try:
                values = np.column_stack(self.router.loads_after(up, starts, self.failing, control))
            except Interrupted:
                break
            highest = np.maximum(values.max(axis=0), 0)
            for index in np.flatnonzero(highest > peaks.values * (1 + _SAME)).tolist():
                last = first + int(np.argmax(values[:, index] >= highest[index] * (1 - _SAME)))
                peaks.values[index], peaks.causes[index] = highest[index], (*shared, last)
            peaks.sets += len(values)
        return peaks


def _set_at(rank: int, size: int, elements: int) -> list[int]:
    """The set at this place in the dictionary order of all the sets of a size."""
    chosen, element = [], 0
    for still_to_choose in range(size - 1, 0, -1):
        while rank >= (beginning_here := math.comb(elements - element - 1, still_to_choose)):
            rank, element = rank - beginning_here, element + 1
        chosen.append(element)
        element += 1
    return [*chosen, element + rank]
