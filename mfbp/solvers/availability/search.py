"""A proved interval for the probability of missing a target.

A box that misses the target with all its free elements up is failure. Otherwise a judge names
elements that are enough: "all of them up" is success, and the rest of the box is split. Failure
so far is the lower end, and what is still open is the width. Success is never added up, as
1 − success would lose every digit of a small answer.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import betaincinv

from mfbp.model.arrays import Floats, Mask
from mfbp.solvers.availability.boxes import Boxes
from mfbp.solvers.availability.risks import DOWN, FREE, MISSES, UNDECIDED, UP, Judge, Risks
from mfbp.solvers.control import Control

# 24 bytes each. The search ends here as it does when its time is up.
MAX_BOXES = 16_000_000
SAMPLES = 100_000
_SECONDS_AFTER_STOP = 0.2
_KEPT_OUTAGES = 400


def shortened(control: Control, share: float = 1, seconds: float = math.inf) -> Control:
    """The same, with only a share of the time that is left, and no more than these seconds."""
    now = time.monotonic()
    return replace(control, deadline=now + min(share * (control.deadline - now), seconds))


class Search:
    """`low` and `high` hold the probability at every moment."""

    def __init__(self, risks: Risks, judge: Judge) -> None:
        self._risks, self._judge, self._boxes = risks, judge, Boxes(risks)
        self._failure, self._rounds = 0.0, 0
        self._outages: Mask = np.zeros((0, len(risks)), dtype=bool)
        self._outage_logs: Floats = np.zeros(0)
        self.judged = 0
        self.most_when_missing: Any = 0  # `low` holds for any target that this flow misses

    @property
    def _rounding(self) -> float:
        """A bound on the relative error of a sum of boxes.

        All terms are positive. A box has a factor an element at most, each from a few roundings,
        and a term passes through one addition a round, or one a list of the queue.
        """
        return (8 * len(self._risks) + self._rounds + 1000) * 2.0**-52

    @property
    def low(self) -> float:
        return self._failure * (1 - self._rounding) if self._failure < 1 or self._split else 1.0

    @property
    def high(self) -> float:
        return min(1.0, (self._failure + self._boxes.open_chance()) * (1 + self._rounding))

    @property
    def _split(self) -> bool:
        return self._boxes.made > 1

    def within(self, tolerance: float) -> bool:
        """Whether the upper end is at most this share above the lower."""
        return self.high <= self.low * (1 + tolerance)

    def narrow(self, tolerance: float, control: Control, tell: Callable[[], None]) -> None:
        """Judge boxes, likeliest first, until the ends are close or time or room runs out."""
        # A few hundred boxes take no time, and settle a small network to the last digit.
        while not self.within(tolerance if self.judged > self._judge.batch // 4 else 0):
            if not self._round(control) or control.expired() or self._boxes.made > MAX_BOXES:
                return
            tell()

    def _round(self, control: Control) -> bool:
        """Judge one batch. False if that got nowhere."""
        taken = self._boxes.take(min(self._judge.batch, 1 + self.judged // 4))
        if not len(taken):
            return False
        states = self._boxes.states(taken)
        verdicts = self._judge(states, control)
        missing, undecided = verdicts.counts == MISSES, verdicts.counts == UNDECIDED
        self._boxes.split(taken, verdicts)
        self._boxes.put_back(taken[undecided])
        self.judged += int((~undecided).sum())
        self._rounds += 1
        if missing.any():
            self._failure += math.fsum(self._boxes.chances(taken[missing]).tolist())
            self.most_when_missing = max(self.most_when_missing, verdicts.most)
            self._keep_likeliest(states[missing] == DOWN)
        return not undecided.all()

    def _keep_likeliest(self, outages: Mask) -> None:
        logs = np.where(outages, np.log(self._risks.down), 0).sum(axis=1)
        logs = np.concatenate([self._outage_logs, logs])
        kept = np.argsort(-logs.round(9), kind="stable")[:_KEPT_OUTAGES]
        self._outages, self._outage_logs = np.vstack([self._outages, outages])[kept], logs[kept]

    def outages(self, most: int) -> list[Mask]:
        """The likeliest sets found whose failure misses the target; none holds another."""
        left, found = self._outages, list[Mask]()
        while len(left) and len(found) < most:
            found.append(left[0])
            left = left[~left[:, left[0]].all(axis=1)]
        return found

    def sample(self, control: Control, seed: int = 0) -> tuple[float, float, float, int] | None:
        """An estimate from states drawn in the open boxes, its 95% interval, and their number.

        None if there was no time for enough of them.
        """
        wanted = SAMPLES
        if control.stopped():  # whoever stops a slow search would still like a figure
            control, wanted = shortened(Control(), seconds=_SECONDS_AFTER_STOP), SAMPLES // 20
        if control.expired() or not len(boxes := self._boxes.still_open()):
            return None
        random, shares = np.random.default_rng(seed), self._boxes.chances(boxes).cumsum()
        drawn = missed = 0
        while drawn < wanted and not control.expired():
            picks = shares.searchsorted(random.random(self._judge.batch) * shares[-1])
            states = self._boxes.states(boxes[picks])
            by_chance = np.where(random.random(states.shape) < self._risks.down, DOWN, UP)
            states = np.where(states == FREE, by_chance, states).astype(np.int8)
            misses = 0
            while len(states) and not control.expired():
                counts = self._judge(states, control).counts
                misses += int((counts == MISSES).sum())
                states = states[counts == UNDECIDED]
            # Of an unfinished batch, those decided are the easy ones, and no fair sample.
            if not len(states):
                drawn, missed = drawn + len(picks), missed + misses
        if drawn < 100:
            return None
        least = betaincinv(missed, drawn - missed + 1, 0.025) if missed else 0
        most = betaincinv(missed + 1, drawn - missed, 0.975) if missed < drawn else 1
        value, low, high = (
            float(self.low + (self.high - self.low) * share)
            for share in (missed / drawn, least, most)
        )
        return value, low, high, drawn
