"""The judge for all traffic: a known routing, repaired. An LP is the last resort."""

import contextlib

import numpy as np
from numba import njit

from mfbp.model.arrays import Floats, Ints, Mask
from mfbp.solvers.availability.risks import DOWN, FREE, MISSES, UNDECIDED, Risks, States, Verdicts
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.traffic.kernels import Graph, Routings, Scratch, exposure, repair
from mfbp.solvers.traffic.lp import Routing
from mfbp.solvers.traffic.router import Router


class TrafficJudge:
    """A box misses if it carries at most `limit`.

    `elements` are the router's numbers for those in `risks`, and `dead` are always down.
    """

    def __init__(self, router: Router, risks: Risks, elements: Ints, dead: Ints, limit: int):
        self._router, self._risks, self._elements, self._dead = router, risks, elements, dead
        self._limit = limit
        self._missing = np.zeros((0, len(risks)), dtype=bool)  # sets that are known to miss
        self._most = 0
        problem = router.problem
        self.batch = int(np.clip(2**16 // (problem.arcs + 1), 16, 512))
        self._lps_a_call = 1 + 200_000 // (len(problem.destinations[0]) * problem.arcs + 2000)

    def __call__(self, states: States, control: Control) -> Verdicts:
        counts, needed = Verdicts.room(states)
        down = states == DOWN
        counts[_holds_any(down, self._missing)] = MISSES
        self._repair(states, counts, needed, 0)
        with contextlib.suppress(Interrupted):
            for _ in range(self._lps_a_call):
                if not len(undecided := np.flatnonzero(counts == UNDECIDED)):
                    break
                self._decide(int(undecided[0]), states, counts, needed, control)
                control.check()
        return Verdicts(counts, needed, self._most)

    def _decide(
        self, row: int, states: States, counts: Ints, needed: Ints, control: Control
    ) -> None:
        """Settle one box, and every other that its answer settles too."""
        router, down = self._router, states[row] == DOWN
        failed = np.concatenate([self._dead, self._elements[down]])
        known = len(router.pool.routings.value)
        if (most := router.with_a_path(failed)) > self._limit:
            routing = router.route(failed, control)
            if routing.value > self._limit:
                self._repair(states, counts, needed, known)
                if counts[row] == UNDECIDED:  # it meets the target by less than a repair can see
                    used = self._used(routing, states[row])
                    counts[row], needed[row, : len(used)] = len(used), used
                return
            most = int(routing.value)
        self._missing, self._most = np.vstack([self._missing, down]), max(self._most, most)
        counts[_holds_any(states == DOWN, down[None])] = MISSES

    def _repair(self, states: States, counts: Ints, needed: Ints, first: int) -> None:
        """Try the routings from `first` on, on every undecided box."""
        pool, enough = self._router.pool, self._router.clears(self._limit)
        useful = first + np.flatnonzero(pool.routings.value[first:] >= enough)
        risks = (self._elements, self._dead, self._risks.weights)
        _judge(
            pool.graph, pool.routings, pool.scratch, useful, enough, risks, states, counts, needed
        )

    def _used(self, routing: Routing, state: States) -> list[int]:
        load, arcs_of = routing.load, self._router.problem.arcs_of
        free = np.flatnonzero(state == FREE).tolist()
        return [element for element in free if load[arcs_of[self._elements[element]]].any()]


def _holds_any(sets: Mask, parts: Mask) -> Mask:
    """The rows of `sets` that contain some row of `parts`."""
    lacking = (~sets).astype(np.float32) @ parts.T.astype(np.float32)
    return np.asarray((lacking == 0).any(axis=1))


# numba's cache does not see changes in `repair` and `exposure`: after one, touch this file too.
@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def _judge(
    graph: Graph,
    pool: Routings,
    scratch: Scratch,
    order: Ints,
    enough: float,
    risks: tuple[Ints, Ints, Floats],
    states: States,
    counts: Ints,
    needed: Ints,
) -> None:
    """Decide each box for which one of the routings in `order`, repaired, carries `enough`."""
    elements, dead, weights = risks
    failed, at_stake = np.empty(len(dead) + len(elements), np.int64), np.empty(len(elements))
    for row in range(len(states)):
        if counts[row] != UNDECIDED:
            continue
        count = 0
        for element in dead:
            failed[count] = element
            count += 1
        for element in range(len(elements)):
            if states[row, element] == DOWN:
                failed[count] = elements[element]
                count += 1
        for routing in order:
            value = repair(graph, pool, scratch, routing, failed[:count], enough)
            if value >= enough:
                for element in range(len(elements)):
                    at_stake[element] = 0.0
                    if states[row, element] == FREE:
                        sent = pool.sent[routing]
                        at_stake[element] = exposure(graph, scratch, sent, elements[element])
                counts[row] = _relied_on(at_stake, weights, value - enough, needed[row])
                break


@njit(cache=True, nogil=True)  # type: ignore[untyped-decorator]
def _relied_on(at_stake: Floats, weights: Floats, slack: float, needed: Ints) -> int:
    """List the elements to rely on, heaviest first. The rest can lose no more than the slack."""
    for element in np.argsort(at_stake / weights):
        if at_stake[element] <= slack:
            slack -= at_stake[element]
            at_stake[element] = 0.0
    count = 0
    for element in np.argsort(-at_stake):
        if at_stake[element] > 0:
            needed[count] = element
            count += 1
    return count
