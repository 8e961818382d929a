"""The boxes that the states are split into, and a queue that gives the likeliest first.

Splitting a box on elements e₁…eₖ adds k boxes in a row, and the i-th has e₁…eᵢ₋₁ up and eᵢ down.
So a box stores one element, and the rest of its state is read from its row and its ancestors.

The queue has a list for each power of two. Each list's probability is counted in whole units,
rounded up, so that taking a box out leaves no rounding error behind, however small the rest is.
"""

import math
from typing import Any

import numpy as np
from numba import njit

from mfbp.model.arrays import Floats, Ints
from mfbp.solvers.availability.risks import DOWN, UP, Risks, States, Verdicts

_BOX = np.dtype(
    [("chance", "f8"), ("element", "i4"), ("first", "i4"), ("parent", "i4"), ("next", "i4")]
)
_NONE = -1
_UNIT_BITS = 36  # leaves room in 64 bits for 2**27 boxes
# Rarer boxes are counted as this likely and never opened, which keeps clear of underflow.
_LISTS = 900
_RAREST = 2.0 ** -(_LISTS - 1)


class Boxes:
    """At first, one open box that holds every state."""

    def __init__(self, risks: Risks) -> None:
        self._risks = risks
        self._boxes = np.zeros(1024, _BOX)
        self._heads = np.full(_LISTS, _NONE, np.int32)
        self._units = np.zeros(_LISTS, np.int64)
        self._boxes[0] = (1.0, _NONE, 0, _NONE, _NONE)
        self.made = 1
        self.put_back(np.zeros(1, np.int32))

    def open_chance(self) -> float:
        """No less than the sum of the open boxes' probabilities, but for one rounding a term."""
        return float(np.ldexp(self._units, 1 - _UNIT_BITS - np.arange(_LISTS)).sum())

    def take(self, most: int) -> Ints:
        """Up to `most` of the likeliest open boxes, which are then no longer open."""
        return np.asarray(_take(self._boxes, self._heads, self._units, most))

    def put_back(self, taken: Ints) -> None:
        _put_back(self._boxes, self._heads, self._units, taken)

    def still_open(self) -> Ints:
        """Every open box. They stay open."""
        return np.asarray(_take(self._boxes, self._heads.copy(), self._units.copy(), self.made))

    def chances(self, boxes: Ints) -> Floats:
        return np.asarray(self._boxes["chance"][boxes])

    def states(self, boxes: Ints) -> States:
        return np.asarray(_states(self._boxes, boxes, len(self._risks)))

    def split(self, taken: Ints, verdicts: Verdicts) -> None:
        """Open a box for each way in which the elements that a box relies on can let it down."""
        size = self.made + int(verdicts.counts.clip(0).sum())
        if size > len(self._boxes):
            self._boxes.resize(size * 3 // 2, refcheck=False)
        up, down = self._risks.up, self._risks.down
        _split(self._boxes, self.made, taken, verdicts.counts, verdicts.needed, up, down)
        self.put_back(np.arange(self.made, size, dtype=np.int32))
        self.made = size


@njit(cache=True)  # type: ignore[untyped-decorator]
def _place(chance: float) -> tuple[int, int]:
    """A probability's list, and its size in that list's units."""
    fraction, exponent = math.frexp(chance)
    return 1 - exponent, math.ceil(fraction * 2.0**_UNIT_BITS)


@njit(cache=True)  # type: ignore[untyped-decorator]
def _put_back(boxes: Any, heads: Ints, units: Ints, taken: Ints) -> None:
    for box in taken:
        rank, size = _place(boxes[box]["chance"])
        boxes[box]["next"], heads[rank] = heads[rank], box
        units[rank] += size


@njit(cache=True)  # type: ignore[untyped-decorator]
def _take(boxes: Any, heads: Ints, units: Ints, most: int) -> Ints:
    taken, count = np.empty(most, np.int32), 0
    for rank in range(_LISTS - 1):
        while heads[rank] != _NONE and count < most:
            box = heads[rank]
            heads[rank] = boxes[box]["next"]
            units[rank] -= _place(boxes[box]["chance"])[1]
            taken[count] = box
            count += 1
    return taken[:count]


@njit(cache=True)  # type: ignore[untyped-decorator]
def _states(boxes: Any, taken: Ints, elements: int) -> States:
    states = np.zeros((len(taken), elements), np.int8)
    for row in range(len(taken)):
        box = taken[row]
        while boxes[box]["parent"] != _NONE:
            states[row, boxes[box]["element"]] = DOWN
            for earlier in range(boxes[box]["first"], box):
                states[row, boxes[earlier]["element"]] = UP
            box = boxes[box]["parent"]
    return states


@njit(cache=True)  # type: ignore[untyped-decorator]
def _split(
    boxes: Any, made: int, taken: Ints, counts: Ints, needed: Ints, up: Floats, down: Floats
) -> None:
    for row in range(len(taken)):
        first, all_up = made, boxes[taken[row]]["chance"]
        for place in range(counts[row]):
            element, box = needed[row, place], boxes[made]
            box["chance"] = max(all_up * down[element], _RAREST)
            box["element"], box["first"], box["parent"] = element, first, taken[row]
            all_up *= up[element]
            made += 1
