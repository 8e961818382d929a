"""An exact 0-1 knapsack for up to millions of items and numbers of any size.

Take the greedy solution and let p/q be the profit per weight of the first item that it leaves out.
Give each item the reduced profit g = q·profit − p·weight. Then q times a solution's profit is

    p·room + Σ max(g, 0) − Σ |g| over the items on the wrong side of g = 0 − p·(unused room).

So only items with a small |g| can differ from the greedy choice in a better solution. They are
tried in rising order of |g|, in two lists of non-dominated changes that meet in the middle.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mfbp.model.arrays import Ints, Mask, total, wide_enough
from mfbp.solvers.control import Control

# How many changes the two lists may go through before the answer is returned without a proof.
# The thorough limit takes about 200 MB.
QUICK_STATES = 30_000
THOROUGH_STATES = 16_000_000


class Packing(NamedTuple):
    taken: Mask
    proved: bool  # no packing is better, among those that reach the profit asked for


def pack(
    weight: Ints, profit: Ints, room: int, needed: int, states: int, control: Control
) -> Packing:
    """The most profitable items that fit `room`. Effort stops once `needed` is out of reach."""
    taken = np.asarray(weight == 0)
    items = np.flatnonzero(~taken & (weight <= room))
    if total(weight[items]) <= room:
        taken[items] = True
        return Packing(taken, True)

    weights, profits = wide_enough(weight[items], total(weight[items])), profit[items]
    # Floats only order the items. The bound above holds for any p/q, so rounding cannot break it.
    order = np.lexsort((-weights.astype(float), -profits.astype(float) / weights.astype(float)))
    divisor = int(np.gcd.reduce(weights))
    packing = _improve(
        weights[order] // divisor,
        profits[order],
        room // divisor,
        needed - total(profit[taken]),
        states,
        control,
    )
    taken[items[order[packing.taken]]] = True
    return Packing(taken, packing.proved)


def _improve(
    weight: Ints, profit: Ints, room: int, needed: int, states: int, control: Control
) -> Packing:
    split = int(np.searchsorted(np.cumsum(weight), room, side="right"))
    p, q = Fraction(int(profit[split]), int(weight[split])).as_integer_ratio()
    magnitude = 2 * (q * total(profit) + p * total(weight)) + p + q
    weight, profit = wide_enough(weight, magnitude), wide_enough(profit, magnitude)
    if weight.dtype == object:
        states //= 16  # Python integers are that much larger and slower
    reduced = q * profit - p * weight
    base = np.where(reduced == 0, np.arange(len(weight)) < split, reduced > 0)
    spare, base_profit = room - int(weight[base].sum()), int(profit[base].sum())
    step = max(1, int(np.gcd.reduce(profit)))

    best = np.arange(len(weight)) < split
    best_profit = int(profit[best].sum())

    def slack() -> int:
        wanted = -(-max(needed, best_profit + 1) // step) * step
        return p * spare + q * (base_profit - wanted)

    if slack() < 0:
        return Packing(best, True)
    lists = (_Changes(weight[:1]), _Changes(weight[:1]))
    for start, count in _pieces(weight, profit, base, np.abs(reduced), slack()):
        loss = count * abs(int(reduced[start]))
        if loss > slack():
            break
        shorter = min(lists, key=lambda changes: len(changes.weight))
        if (
            control.expired()
            or lists[0].stored + lists[1].stored + 4 * len(shorter.weight) > states
        ):
            return Packing(best, False)
        sign = -count if base[start] else count
        shorter.extend(slice(start, start + count), sign * weight[start], sign * profit[start])
        shorter.keep(p * shorter.weight - q * shorter.profit <= slack())

        first, second = lists
        partner = np.searchsorted(second.weight, spare - first.weight, side="right") - 1
        fitting = np.flatnonzero(partner >= 0)
        if len(fitting):
            gains = first.profit[fitting] + second.profit[partner[fitting]]
            winner = fitting[np.argmax(gains)]
            if base_profit + int(gains.max()) > best_profit:
                best, best_profit = base.copy(), base_profit + int(gains.max())
                for piece in [*first.trace(winner), *second.trace(partner[winner])]:
                    best[piece] = ~best[piece]
    return Packing(best, True)


def _pieces(
    weight: Ints, profit: Ints, base: Mask, loss: Ints, slack: int
) -> Iterator[tuple[int, int]]:
    """Runs of equal items cut into pieces of 1, 2, 4… as (start, count), by rising loss."""
    differs = (weight[1:] != weight[:-1]) | (profit[1:] != profit[:-1]) | (base[1:] != base[:-1])
    starts = np.flatnonzero(np.concatenate([[True], differs]))
    left = np.diff(starts, append=len(weight))
    close = loss[starts] <= slack
    starts, left = starts[close], left[close]
    all_starts, all_counts = [starts[:0]], [left[:0]]
    size = 1
    while len(starts):
        counts = np.minimum(left, size)
        all_starts.append(starts)
        all_counts.append(counts)
        more = left > counts
        starts, left, size = (starts + counts)[more], (left - counts)[more], size * 2
    starts, counts = np.concatenate(all_starts), np.concatenate(all_counts)
    # Among ties, a shuffle mixes additions with removals and large weights with small ones.
    order = np.lexsort((np.random.default_rng(0).random(len(starts)), counts))
    order = order[np.argsort((loss[starts] * counts)[order], kind="stable")]
    for piece in order:
        yield int(starts[piece]), int(counts[piece])


class _Changes:
    """Non-dominated (weight, profit) changes to the base solution, by rising weight."""

    def __init__(self, like: Ints) -> None:
        self.weight, self.profit = np.zeros_like(like), np.zeros_like(like)
        self.stored = 0
        self._history: list[tuple[slice, int, Ints]] = []

    def extend(self, piece: slice, weight: int, profit: int) -> None:
        before = len(self.weight)
        weights = np.concatenate([self.weight, self.weight + weight])
        order = np.argsort(weights, kind="stable")
        self.weight = weights[order]
        self.profit = np.concatenate([self.profit, self.profit + profit])[order]
        self._history.append((piece, before, order))

    def keep(self, promising: Mask) -> None:
        """Finish an extension: drop the hopeless changes and those that another one beats."""
        index = np.flatnonzero(promising)
        profit = self.profit[index]
        index = index[np.concatenate([[True], profit[1:] > np.maximum.accumulate(profit)[:-1]])]
        weight = self.weight[index]
        index = index[np.concatenate([weight[:-1] != weight[1:], [True]])]
        self.weight, self.profit = self.weight[index], self.profit[index]
        piece, before, order = self._history.pop()
        self._history.append((piece, before, order[index].astype(np.int32)))
        self.stored += len(index)

    def trace(self, state: int) -> Iterator[slice]:
        """The pieces that make up one change."""
        for piece, before, origin in reversed(self._history):
            flipped, state = divmod(int(origin[state]), before)
            if flipped:
                yield piece
