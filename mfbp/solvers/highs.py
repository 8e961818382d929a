"""Run a PuLP model in HiGHS with no gap, under a time limit and a stop flag."""

import contextlib
import itertools
import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

import highspy
import numpy as np
import pulp

from mfbp.errors import SolverError
from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.lean import SAFE_COEFFICIENT, make_lean
from mfbp.solvers.rows import Terms, limit_sum, weighted

T = TypeVar("T")

_Status = highspy.HighsModelStatus
# PuLP 3 calls an interrupted run "Optimal", so the status is read from HiGHS itself.
_FINISHED = {
    _Status.kOptimal: True,
    _Status.kObjectiveTarget: True,  # it met a bound that was known
    _Status.kInfeasible: True,
    _Status.kUnboundedOrInfeasible: True,  # every variable is bounded
    _Status.kTimeLimit: False,
    _Status.kInterrupt: False,
}


# Which variables are integer: every one, those declared so, or none, for the LP relaxation.
Integers = Literal["all", "declared", "none"]


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    def __init__(
        self,
        control: Control,
        on_bounds: Callable[[float, float], None],
        integers: Integers,
        lean: tuple[int, int] | None,
    ) -> None:
        # PuLP 3 marks integer columns one call at a time, which takes minutes on a large model.
        super().__init__(mip=integers == "declared", msg=False, gapRel=0, gapAbs=0)
        self._control, self._on_bounds = control, on_bounds
        self._integers, self._lean = integers, lean

    def callSolver(self, lp: pulp.LpProblem, **_: Any) -> None:
        self._control.check()
        highs = lp.solverModel
        if self._integers == "declared":
            highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        elif self._integers == "all":
            columns = np.arange(highs.getNumCol(), dtype=np.int32)
            kinds = np.full(len(columns), highspy.HighsVarType.kInteger)
            highs.changeColsIntegrality(len(columns), columns, kinds)
        if self._lean is not None:
            make_lean(highs, *self._lean)
        highs.setOptionValue("time_limit", self._control.seconds_left())
        highs.cbMipInterrupt += self._poll
        highs.run()

    def _poll(self, event: Any) -> None:
        self._on_bounds(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
        if self._control.expired():
            event.interrupt()


class ModelRun(NamedTuple):
    """How one run of HiGHS ended."""

    finished: bool
    found: bool
    objective: float
    bound: float


def run_model(
    lp: pulp.LpProblem,
    control: Control,
    on_bounds: Callable[[float, float], None],
    integers: Integers,
    lean: tuple[int, int] | None = None,
) -> ModelRun:
    """Solve once. `lean` holds the arguments of `make_lean`."""
    lp.solve(_Highs(control, on_bounds, integers, lean))
    status, info = lp.solverModel.getModelStatus(), lp.solverModel.getInfo()
    if status not in _FINISHED:
        raise SolverError(f"The ILP solver HiGHS failed with status {status.name}.")
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return ModelRun(_FINISHED[status], found, info.objective_function_value, info.mip_dual_bound)


def minimise(
    lp: pulp.LpProblem,
    objective: Terms,
    read: Callable[[], tuple[T, int]],
    control: Control,
    cutoff: int,
    integers: Integers = "all",
    known: int | None = None,
) -> tuple[T | None, int]:
    """The best solution below `cutoff`, if one was found, and a lower bound (at most `cutoff`).

    `read` turns the variables' values into a solution and its exact objective value. An objective
    too large for floating point to rank by single units is proved by asking for one unit less,
    in exact rows, until there is no such solution. With a `known` lower bound, HiGHS runs lean.
    """
    heaviest = max((weight for _, weight in objective), default=0)
    trusted = heaviest <= SAFE_COEFFICIENT
    scale = 1 if trusted else heaviest / SAFE_COEFFICIENT
    lp.setObjective(weighted([(variable, weight / scale) for variable, weight in objective]))
    best: T | None = None
    bound = 0

    def note(primal: float, dual: float) -> None:
        nonlocal bound
        if math.isfinite(dual):
            margin = 1e-3 + 1e-9 * abs(dual) if trusted else 1 + 1e-6 * abs(dual)
            bound = min(cutoff, max(bound, math.ceil((dual - margin) * scale)))
        control.report(min(cutoff, round(primal * scale)) if math.isfinite(primal) else None, bound)

    with contextlib.suppress(Interrupted):
        for attempt in itertools.count():
            run = run_model(
                lp,
                control,
                note,
                integers,
                (cutoff, known) if trusted and known is not None else None,
            )
            if run.found:
                solution, value = read()
                if value < cutoff:
                    best, cutoff = solution, value
                elif attempt:
                    raise SolverError("The ILP solver HiGHS broke a row of the model.")
            if not run.finished:
                note(math.inf, run.bound)
                break
            if trusted or not run.found or cutoff == 0:
                return best, cutoff
            limit_sum(lp, objective, cutoff - 1, f"better_{attempt}")
    return best, min(bound, cutoff)
