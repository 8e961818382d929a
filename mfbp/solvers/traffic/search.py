"""The failure sets within a budget that the pool of routings cannot clear, likeliest first."""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from mfbp.model.arrays import Ints, wide_enough
from mfbp.solvers.control import Control
from mfbp.solvers.traffic import kernels
from mfbp.solvers.traffic.pool import Pool

# The walk pauses after this many steps, some hundredths of a second, or this many suspects.
STEPS_AT_ONCE = 2_000_000
SUSPECTS_AT_ONCE = 2000
# Suspects wait, because a worse set found later may clear them all. This many at most.
MOST_WAITING = 5000


class Suspects:
    """Every set that adds `candidates` within `budget` to the `given` failures."""

    def __init__(self, pool: Pool, cost: Ints, given: Ints, candidates: Ints, budget: int) -> None:
        self._pool, self._exact_cost, self._budget = pool, cost, budget
        candidates = candidates[cost[candidates] <= budget]
        # Rounding huge costs down lists a few sets too many, and those are dropped later.
        shift = max(0, budget.bit_length() - 60)
        self._cost = np.asarray(np.minimum(wide_enough(cost, budget), budget) >> shift, np.int64)
        room = budget >> shift
        most = int(
            np.count_nonzero(np.cumsum(np.sort(self._cost[candidates]), dtype=object) <= room)
        )
        self._root = root = len(given)
        depths, width = root + most + 1, max(len(candidates), 1)
        self._walk = walk = kernels.Walk(
            depth=np.array([root]),
            chosen=np.zeros(depths, dtype=np.int64),
            budget=np.zeros(depths, dtype=np.int64),
            routing=np.zeros(depths, dtype=np.int64),
            choices=np.zeros(depths, dtype=np.int64),
            cursor=np.zeros(depths, dtype=np.int64),
            candidates=np.zeros((depths, width), dtype=np.int64),
            least=np.zeros((depths, width)),
            weight=np.zeros(width),
        )
        walk.chosen[:root], walk.candidates[root, : len(candidates)] = given, candidates
        walk.choices[root], walk.budget[root] = len(candidates), room
        graph, routings, scratch = pool.graph, pool.routings, pool.scratch
        value, best = kernels.best_repair(graph, routings, scratch, 0, walk.chosen[:root], np.inf)
        kernels.repair(graph, routings, scratch, best, walk.chosen[:root], -np.inf)
        walk.routing[root] = best
        kernels.rank_candidates(graph, scratch, routings.sent[best], self._cost, walk, root, value)
        self._waiting: list[tuple[float, tuple[int, ...]]] = [(value, tuple(given.tolist()))]
        self._found = np.zeros((SUSPECTS_AT_ONCE, depths), dtype=np.int64)
        self._bounds = np.zeros(SUSPECTS_AT_ONCE)

    @property
    def least(self) -> float:
        """No set that is still to be yielded, or was the last, leaves less."""
        walk = self._walk
        open_branches = [
            walk.least[depth, walk.cursor[depth]]
            for depth in range(self._root, walk.depth[0] + 1)
            if walk.cursor[depth] < walk.choices[depth]
        ]
        return float(min([*open_branches, *(bound for bound, _ in self._waiting[:1]), np.inf]))

    def below(
        self, enough: Callable[[], float], control: Control, pause: Callable[[], None]
    ) -> Iterator[Ints]:
        """Yield the sets that may leave less than `enough()`. The caller adds their routings.

        `pause` is called between stretches of the walk. Raises `Interrupted` when time is up.
        """
        while self._walk.depth[0] >= 0:
            control.check()
            pause()
            self._advance(enough())
            yield from self._lowest(enough, control)
            if len(self._waiting) > MOST_WAITING:
                self._waiting = sorted(one for one in self._waiting if one[0] < enough())
            while len(self._waiting) > MOST_WAITING:
                yield from self._lowest(enough, control)
        while self._waiting:
            yield from self._lowest(enough, control)

    def _advance(self, enough: float) -> None:
        pool, found, bounds = self._pool, self._found, self._bounds
        count = kernels.advance(
            pool.graph, pool.routings, pool.scratch, self._cost, self._walk,
            enough, STEPS_AT_ONCE, found, bounds,
        )  # fmt: skip
        for row, bound in zip(found[:count].tolist(), bounds[:count].tolist(), strict=True):
            heapq.heappush(self._waiting, (bound, tuple(row[: row.index(-1)])))

    def _lowest(self, enough: Callable[[], float], control: Control) -> Iterator[Ints]:
        """The one waiting set with the lowest bound, if newer routings do not clear them all."""
        waiting = self._waiting
        while waiting and waiting[0][0] < enough():
            control.check()
            stale, elements = waiting[0]
            failed = np.array(elements, dtype=np.int64)
            affordable = sum(self._exact_cost[failed].tolist()) <= self._budget
            bound = self._pool.lower_bound(failed, enough()) if affordable else np.inf
            if bound >= enough():
                heapq.heappop(waiting)
            elif bound > stale:
                heapq.heapreplace(waiting, (bound, elements))
            else:
                yield np.sort(failed)
                heapq.heappop(waiting)
                return
        waiting.clear()
