"""The frontier of carried traffic, filled in from the cheapest failures."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from mfbp.model.arrays import NO_INDICES
from mfbp.solvers.control import Control
from mfbp.solvers.engine import Stair

if TYPE_CHECKING:
    from mfbp.solvers.traffic.engine import TrafficEngine


class RisingStaircase:
    """Each step is the cheapest way to leave less than the last, and then the worst at that cost.

    A stair's bound is the floor until the next one is proved.
    """

    def __init__(
        self, engine: "TrafficEngine", control: Control, up_to: int | None, down_to: int | None
    ) -> None:
        self._engine, self._control = engine, control.silent()
        self._cutoff, self._down_to = None if up_to is None else up_to + 1, down_to
        self._floor = engine.flow_after(np.flatnonzero(~engine.protected))
        anything_free = bool((~engine.protected & (engine.cost == 0)).any())
        self._stairs = [
            Stair(0, engine.flow_after(NO_INDICES), NO_INDICES, not anything_free, self._floor)
        ]

    def stairs(self) -> list[Stair]:
        return list(self._stairs)

    def refine(self) -> Iterator[None]:
        engine, stairs = self._engine, self._stairs
        cutoff = sum(engine.cost.tolist()) + 1 if self._cutoff is None else self._cutoff
        yield
        while True:
            last = stairs[-1]
            if last.proved and self._down_to is not None and last.flow <= self._down_to:
                break
            limit, known = engine.router.just_below(last.flow), last.cost + 1 if last.proved else 0
            cheapest = engine.cheapest(limit, self._control, cutoff=cutoff, bound=known)
            if cheapest.status == "infeasible":
                break
            if cheapest.status != "optimal":
                return
            worst = engine.worst(cheapest.cost, self._control, near=cheapest)
            stairs[-1] = last._replace(proved=True, bound=last.flow)
            if worst.cost == last.cost:  # failures that cost nothing
                stairs.pop()
            proved = worst.status == "optimal"
            stairs.append(Stair(worst.cost, worst.flow.value, worst.blocked, proved, self._floor))
            if not proved:
                return
            yield
        stairs[-1] = last._replace(proved=True, bound=last.flow)
