"""The compact ILP of one network, with nothing left out: to read, to relax and to export."""

import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np

from mfbp.analysis.formulation import Formulation
from mfbp.analysis.targets import resolve
from mfbp.errors import InputError
from mfbp.model.amounts import Numeric, from_fraction, plain, quoted
from mfbp.model.arrays import largest
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.model import CutModel, cut_model
from mfbp.solvers.rows import SAFE_COEFFICIENT, limit_sum, weighted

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
        if suffix not in SUFFIXES:
            raise InputError(f"A model is written as .lp or .mps, not {quoted(suffix)}.")
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"model{suffix}"
            (self.model.lp.writeLP if suffix == ".lp" else self.model.lp.writeMPS)(str(path))
            body = path.read_text()
        mark = "\\" if suffix == ".lp" else "*"
        return "".join(f"{mark} {line[:200]}\n" for line in self._key()) + body

    def _key(self) -> list[str]:
        formulation = self.formulation
        unit = plain(from_fraction(formulation.flow_unit / self.row_factor))
        lines = [
            "x: blocked. mu: leaves U and is kept. gamma: in U, the source's side.",
            f"The target row counts capacity in units of {unit}.",
        ]
        indices = np.array(list(self.model.x), dtype=np.int64)
        for index, element in zip(indices, formulation.elements(indices), strict=True):
            ends = f" from {element.source!a} to {element.target!a}" if element.source else ""
            lines.append(f"x_{index + 1}: {element.kind} {element.id!a}{ends}")
        names = formulation.network.nodes
        for node in self.model.gamma:
            part = "the exit of " if node >= len(names) else ""
            lines.append(f"gamma_{node + 1}: {part}node {names[node % len(names)]!a}")
        return lines


def plain_model(
    formulation: Formulation, phi: Numeric | None, at_least: Numeric | None
) -> PlainModel:
    limit = resolve(formulation, phi, at_least).limit
    if limit < 0:
        raise InputError("No flow is below 0, so there is no model for “at least 0”.")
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
