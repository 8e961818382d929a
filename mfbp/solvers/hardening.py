"""The cheapest protection that no K failures can defeat.

The protected set has to meet every set of at most K failures that reaches the target. A hitting-set
model holds the failure sets found so far, which makes its optimum a lower bound, and the blocker
looks for one that the model's answer still misses.
"""

from dataclasses import dataclass

import numpy as np

from mfbp.model.arrays import NO_INDICES, Ints, total
from mfbp.model.status import Status
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.engine import Engine


@dataclass(frozen=True)
class Protection:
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

    def attack(protected: Ints) -> Ints | None:
        answer = engine.protecting(protected).cheapest(phi, control.silent(), cutoff=failures + 1)
        if answer.status == "time_limit" and not len(answer.blocked):
            raise Interrupted
        return None if answer.status == "infeasible" else answer.blocked

    # Protecting all that the intact flow uses is always enough.
    best = np.sort(engine.in_use())
    threats: list[Ints] = []
    chosen, bound = NO_INDICES, 0
    try:
        while bound < total(price[best]):
            # Growing the model's answer until it holds gives many rows a round, and an incumbent.
            while (threat := attack(chosen)) is not None:
                control.check()
                threats.append(threat)
                chosen = np.union1d(chosen, threat)
            best = min(best, chosen, key=lambda elements: total(price[elements]))
            control.report(total(price[best]), bound)
            if bound < total(price[best]):
                cheaper, floor = _hitting_set(threats, price, control, total(price[best]))
                bound = max(bound, floor)
                control.check()
                chosen = best if cheaper is None else cheaper
        for element in best[price[best] == 0]:
            if attack(best[best != element]) is None:
                best = best[best != element]
    except Interrupted:
        pass
    cost = total(price[best])
    return Protection("optimal" if bound == cost else "time_limit", best, cost, bound)


def _hitting_set(
    threats: list[Ints], price: Ints, control: Control, cutoff: int
) -> tuple[Ints | None, int]:
    import pulp

    from mfbp.solvers.highs import minimise

    lp = pulp.LpProblem("hitting_set", pulp.LpMinimize)
    elements = np.unique(np.concatenate(threats)).tolist()
    protect = {e: lp.add_variable(f"protect_{e}", cat=pulp.LpBinary) for e in elements}
    for threat in threats:
        lp += pulp.lpSum(protect[element] for element in threat.tolist()) >= 1

    def read() -> tuple[Ints, int]:
        chosen = np.array([e for e in elements if protect[e].value() > 0.5], dtype=np.int64)
        return chosen, total(price[chosen])

    objective = [(protect[element], int(price[element])) for element in elements]
    return minimise(lp, objective, read, control.silent(), cutoff)
