"""The small model of a plan: whole modules for each link, and the rows found so far."""

import math
from collections.abc import Iterable
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from mfbp.errors import SolverError
from mfbp.model.arrays import Floats, Ints
from mfbp.solvers.control import Control
from mfbp.solvers.upgrades.rows import Row

_Status = highspy.HighsModelStatus
# A row that is missed by less than this is met, as far as HiGHS can tell.
SLACK = 1e-6


class Master:
    """Its optimum is a lower bound on the price of any plan that holds."""

    def __init__(self, price: Ints, most: Floats) -> None:
        self._most, self._rows = most, list[Row]()
        self._known: set[tuple[bytes, bytes, float]] = set()
        self._matrix, self._needs = sparse.csc_array((0, len(most))), np.zeros(0)
        self._scale = max(1.0, float(price.max(initial=0)) / 2**20)
        self._lp = _quiet()
        costs = price.astype(float) / self._scale
        self._lp.addCols(len(most), costs, np.zeros(len(most)), most, 0, [], [], [])

    def add(self, rows: Iterable[Row]) -> bool:
        """Add rows, and say whether any was new."""
        before = len(self._rows)
        for row in rows:
            key = row.links.tobytes(), row.weights.round(9).tobytes(), round(row.need, 9)
            if key not in self._known:
                self._known.add(key)
                self._rows.append(row)
                links = row.links.astype(np.int32)
                self._lp.addRow(float(row.need), math.inf, len(links), links, row.weights)
        return len(self._rows) > before

    def spare(self, modules: Floats, link: int) -> int:
        """How many of a link's modules a plan can do without, for all that the rows know."""
        if new := self._rows[self._matrix.shape[0] :]:
            starts = np.cumsum([0, *(len(row.links) for row in new)])
            links, weights, needs = zip(*new, strict=True)
            entries = np.concatenate(weights), np.concatenate(links), starts
            block = sparse.csr_array(entries, shape=(len(new), len(modules)))
            self._matrix = sparse.vstack([self._matrix, block], format="csc")
            self._needs = np.append(self._needs, needs)
        own = slice(*self._matrix.indptr[link : link + 2])
        room = (self._matrix @ modules - self._needs + SLACK)[self._matrix.indices[own]]
        return math.floor(float((room / self._matrix.data[own]).min(initial=modules[link])))

    def relaxed(self, least: Floats) -> tuple[Floats, int]:
        """The cheapest plan from `least` up if modules could be split, and its price rounded up."""
        columns = np.arange(len(least), dtype=np.int32)
        self._lp.changeColsBounds(len(least), columns, least, self._most)
        self._lp.run()
        _require(self._lp, _Status.kOptimal)
        value = self._lp.getInfo().objective_function_value
        return np.array(self._lp.getSolution().col_value), self._whole(value)

    def cheapest(
        self, start: Floats, gap: float, control: Control
    ) -> tuple[list[Floats], int, bool]:
        """Ever cheaper whole plans from `start` on, a bound, and whether the last is the cheapest.

        The search ends once the last plan is within the share `gap` of the bound.
        """
        count = len(start)
        columns, mip, plans = np.arange(count, dtype=np.int32), _quiet(), list[Floats]()
        mip.passModel(self._lp.getLp())
        mip.changeColsBounds(count, columns, np.zeros(count), self._most)
        mip.changeColsIntegrality(count, columns, np.full(count, highspy.HighsVarType.kInteger))
        mip.setSolution(count, columns, start)
        for option, value in (
            ("mip_rel_gap", gap),
            ("mip_abs_gap", 0.0),
            ("mip_feasibility_tolerance", 1e-8),
            ("time_limit", control.seconds_left()),
        ):
            mip.setOptionValue(option, value)

        def poll(event: Any) -> None:
            if control.expired():
                event.interrupt()

        mip.cbMipInterrupt += poll
        mip.cbMipImprovingSolution += lambda event: plans.append(
            np.rint(event.data_out.mip_solution)
        )
        mip.run()
        _require(mip, _Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt)
        finished = mip.getModelStatus() == _Status.kOptimal
        if finished:
            plans.append(np.rint(mip.getSolution().col_value))
        return plans, self._whole(mip.getInfo().mip_dual_bound), finished and not gap

    def _whole(self, value: float) -> int:
        """The least whole price that a bound from HiGHS allows, with room for its rounding."""
        if not math.isfinite(value):
            return 0
        return max(0, math.ceil((value - 1e-4 - 1e-9 * abs(value)) * self._scale))


def _quiet() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def _require(highs: highspy.Highs, *expected: Any) -> None:
    if (status := highs.getModelStatus()) not in expected:
        raise SolverError(
            f"The solver HiGHS failed on the upgrade model with status {status.name}."
        )
