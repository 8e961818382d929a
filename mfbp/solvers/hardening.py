"""The cheapest protection that no K failures can defeat.

The protected set has to meet every set of at most K failures that reaches the target. A covering
model holds rows for the sets found so far, which makes its optimum a lower bound. Each weakness
that the engine finds is kept, as it yields many more rows without another search.
"""

import contextlib
import itertools
from collections import Counter
from dataclasses import dataclass

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, total
from mfbp.model.status import Status
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.engine import Engine, Weakness

# The model's LP is much quicker than the model, and points to most of the rows that matter.
LP_ROUNDS = 10
# A plan grows an element at a time for this many attacks, and then by whole threats. Otherwise a
# ring takes an attack for every two of its links.
THRIFTY_ATTACKS = 6


@dataclass(frozen=True)
class Protection:
    """Elements that are enough to protect, with a bound on what any protection costs."""

    status: Status
    elements: Ints
    cost: int
    bound: int


def cheapest_protection(
    engine: Engine, price: Ints, phi: int, failures: int, control: Control
) -> Protection:
    """`engine` has unit costs; `price` is what protecting each element costs."""
    if engine.flow_after(NO_INDICES) <= phi:
        return Protection("infeasible", NO_INDICES, 0, 0)
    search = _Search(engine, price, phi, failures, control)
    with contextlib.suppress(Interrupted):
        search.run()
    cost = search.cost(search.best)
    status: Status = "optimal" if search.bound >= cost else "time_limit"
    elements = np.array(sorted(search.best), dtype=np.int64)
    return Protection(status, elements, cost, min(search.bound, cost))


class _Search:
    def __init__(
        self, engine: Engine, price: Ints, phi: int, failures: int, control: Control
    ) -> None:
        self._engine, self._price, self._control = engine, price, control
        self._phi, self._failures = phi, failures
        self._weaknesses: list[Weakness] = []
        self._rows: dict[frozenset[int], int] = {}  # how many of these must be protected
        # Protecting all that the intact flow uses is always enough.
        self.best, self.bound = set(engine.in_use().tolist()), 0

    def cost(self, elements: set[int]) -> int:
        return total(self._price[sorted(elements)])

    def run(self) -> None:
        self._complete(set())
        while self.bound < self.cost(self.best):
            from mfbp.solvers import covering  # loads PuLP

            for _ in range(LP_ROUNDS):
                rows = len(self._rows)
                self._complete(covering.rounded_relaxation(self._rows, self._price, self._control))
                if len(self._rows) == rows or self.bound >= self.cost(self.best):
                    break
            cutoff = self.cost(self.best)
            cheaper, floor = covering.cheapest(
                self._rows, self._price, self._control, self.bound, cutoff
            )
            self.bound = max(self.bound, floor)
            self._control.check()
            if cheaper is not None:
                self._complete(cheaper)
        for element in sorted(one for one in self.best if self._price[one] == 0):
            if self._attack(self.best - {element}) is None:
                self.best.remove(element)

    def _complete(self, chosen: set[int]) -> None:
        """Protect more until no failures get through, which gives rows and an incumbent."""
        for attacks in itertools.count(1):
            self._control.check()
            while threats := self._known_threats(chosen):
                met = Counter(element for threat in threats for element in threat)
                chosen.add(max(met, key=lambda one: met[one] / (float(self._price[one]) + 1e-9)))
            if attacks <= THRIFTY_ATTACKS:
                chosen = self._trimmed(chosen)
            if (weakness := self._attack(chosen)) is None:
                break
            self._weaknesses.append(weakness)
            if attacks >= THRIFTY_ATTACKS:
                chosen.update(self._threat(weakness, chosen))
        self.best = min(self.best, chosen, key=self.cost)
        self.bound = max(self.bound, self._disjoint_rows_cost())
        self._control.report(self.cost(self.best), min(self.bound, self.cost(self.best)))

    def _trimmed(self, chosen: set[int]) -> set[int]:
        """Without the elements that no known weakness needs, dearest first."""
        for element in sorted(chosen, key=self._price.__getitem__, reverse=True):
            others = chosen - {element}
            touched = (one for one in self._weaknesses if element in one.weight)
            if not any(one.threat(others, self._failures) for one in touched):
                chosen = others
        return chosen

    def _known_threats(self, chosen: set[int]) -> list[list[int]]:
        return [threat for one in self._weaknesses if (threat := self._threat(one, chosen))]

    def _threat(self, weakness: Weakness, chosen: set[int]) -> list[int]:
        """Failures that get through here, if any do. They become a row."""
        if threat := weakness.threat(chosen, self._failures):
            alike = weakness.interchangeable(threat)
            need = len(alike) - len(threat) + 1
            self._rows[alike] = max(need, self._rows.get(alike, 0))
        return threat

    def _disjoint_rows_cost(self) -> int:
        """A bound that needs no model: rows that share no element are each paid for."""
        used: set[int] = set()
        cost = 0
        for members, need in self._rows.items():
            if used.isdisjoint(members):
                used |= members
                cost += total(np.sort(self._price[list(members)])[:need])
        return cost

    def _attack(self, chosen: set[int]) -> Weakness | None:
        protecting = self._engine.protecting(np.array(sorted(chosen), dtype=np.int64))
        answer = protecting.cheapest(self._phi, self._control.silent(), cutoff=self._failures + 1)
        if answer.status == "infeasible":
            return None
        if not len(answer.blocked):
            raise Interrupted
        return self._engine.weakness(answer, self._phi)
