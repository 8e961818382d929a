"""The compact ILP of one network, with nothing left out: to read, to relax and to export."""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pulp

from mfbp.analysis.formulation import Formulation
from mfbp.analysis.measure import Measure
from mfbp.analysis.targets import Target, resolve
from mfbp.errors import InputError
from mfbp.model.amounts import Numeric, from_fraction, plain, quoted
from mfbp.model.arrays import largest
from mfbp.model.elements import Element
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.model import CutModel, cut_model
from mfbp.solvers.lean import SAFE_COEFFICIENT
from mfbp.solvers.rows import limit_sum, weighted

SUFFIXES = (".lp", ".mps")


@dataclass(frozen=True)
class PlainModel:
    """Variables are numbered from 1 by arc and by node. The objective is in the user's costs."""

    formulation: Formulation
    model: CutModel
    limit: int
    row_factor: Fraction  # the target row's coefficients are the problem's integers times this

    def text(self, suffix: str) -> str:
        """An LP or MPS file, with comments that say what each variable stands for."""
        return model_file(self.model.lp, self._key(), suffix)

    def _key(self) -> list[str]:
        formulation = self.formulation
        unit = plain(from_fraction(formulation.flow_unit / self.row_factor))
        lines = [
            "x: blocked. mu: leaves U and is kept. gamma: in U, the source's side.",
            f"The target row counts capacity in units of {unit}.",
        ]
        indices = np.array(list(self.model.x), dtype=np.int64)
        lines += failure_key(formulation.elements(indices), indices.tolist())
        names = formulation.network.nodes
        for node in self.model.gamma:
            part = "the exit of " if node >= len(names) else ""
            lines.append(f"gamma_{node + 1}: {part}node {names[node % len(names)]!a}")
        return lines


def model_file(lp: pulp.LpProblem, comments: list[str], suffix: str) -> str:
    """An LP or MPS file that starts with these comments."""
    if suffix not in SUFFIXES:
        raise InputError(f"A model is written as .lp or .mps, not {quoted(suffix)}.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model{suffix}"
        (lp.writeLP if suffix == ".lp" else lp.writeMPS)(str(path))
        body = path.read_text()
    mark = "\\" if suffix == ".lp" else "*"
    return "".join(f"{mark} {line[:200]}\n" for line in comments) + body


def failure_key(elements: Iterable[Element], numbers: Iterable[int]) -> Iterator[str]:
    """A line for each x, which names its element in ASCII."""
    for number, element in zip(numbers, elements, strict=True):
        ends = f" from {element.source!a} to {element.target!a}" if element.source else ""
        yield f"x_{number + 1}: {element.kind} {element.id!a}{ends}"


def blocking_target(measure: Measure, phi: Numeric | None, at_least: Numeric | None) -> Target:
    """The target, which some flow must be able to reach."""
    target = resolve(measure, phi, at_least)
    if target.limit < 0:
        raise InputError("No flow is below 0, so there is no model for “at least 0”.")
    return target


def plain_model(
    formulation: Formulation, phi: Numeric | None, at_least: Numeric | None
) -> PlainModel:
    """The blocker's model for one pair."""
    limit = blocking_target(formulation, phi, at_least).limit
    model = cut_model(formulation.problem, "blocker", Control())
    costs = [(x, float(cost * formulation.cost_unit)) for x, cost in model.blocked_cost]
    model.lp.setObjective(weighted(costs))
    unit = formulation.flow_unit
    # The user's own capacities are easier to recognise, where a solver can take them.
    if (
        largest(formulation.problem.capacity) <= SAFE_COEFFICIENT
        and Fraction(1, 100) <= unit <= 1000
    ):
        kept = [(mu, float(capacity * unit)) for mu, capacity in model.kept_capacity]
        if any(capacity for _, capacity in kept):
            model.lp.addConstraint(weighted(kept) <= float(limit * unit), "target")
        return PlainModel(formulation, model, limit, unit)
    limit_sum(model.lp, model.kept_capacity, limit, "target")
    return PlainModel(formulation, model, limit, Fraction(1))
