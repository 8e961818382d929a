"""The covering model of hardening: from each set, protect at least so many."""

from collections.abc import Mapping

import pulp

from mfbp.model.arrays import Ints, largest, total
from mfbp.solvers.control import Control
from mfbp.solvers.highs import minimise, run_model
from mfbp.solvers.rows import Variable, weighted

Rows = Mapping[frozenset[int], int]


def cheapest(
    rows: Rows, price: Ints, control: Control, known: int, cutoff: int
) -> tuple[set[int] | None, int]:
    """The cheapest cover below `cutoff`, if one was found, and a bound. None is below `known`."""
    lp, protect = _model(rows)

    def read() -> tuple[set[int], int]:
        chosen = _above_half(protect)
        return chosen, total(price[sorted(chosen)])

    objective = [(variable, int(price[element])) for element, variable in protect.items()]
    return minimise(lp, objective, read, control.silent(), cutoff, known=known)


def rounded_relaxation(rows: Rows, price: Ints, control: Control) -> set[int]:
    """The elements that the LP protects by more than half. It only steers the search."""
    lp, protect = _model(rows)
    dearest = max(1, largest(price))
    lp.setObjective(
        weighted([(y, int(price[element]) / dearest) for element, y in protect.items()])
    )
    found = run_model(lp, control, lambda *_: None, "none").found
    return _above_half(protect) if found else set()


def _model(rows: Rows) -> tuple[pulp.LpProblem, dict[int, Variable]]:
    lp = pulp.LpProblem("covering", pulp.LpMinimize)
    elements = sorted(frozenset().union(*rows))
    protect = {one: lp.add_variable(f"protect_{one}", cat=pulp.LpBinary) for one in elements}
    for members, need in rows.items():
        lp += pulp.lpSum(protect[element] for element in sorted(members)) >= need
    return lp, protect


def _above_half(protect: dict[int, Variable]) -> set[int]:
    return {element for element, variable in protect.items() if variable.value() > 0.5}
