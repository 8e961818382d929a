"""The seam between operations and engines: a measure of flow, and the way back to names."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, scaled
from mfbp.model.arrays import NO_INDICES, Ints, Mask
from mfbp.model.elements import Element, Elements, ShownCost
from mfbp.model.network import Network
from mfbp.solvers.engine import Answer, Engine


@dataclass(frozen=True)
class Measure:
    """An engine for one network. Its integers count `flow_unit`s and `cost_unit`s."""

    network: Network
    engine: Engine
    positions: Ints | None  # of each engine element in the network; None where they are the links
    kinds: tuple[str, ...]
    unit_costs: bool
    flow_unit: Fraction
    cost_unit: Fraction

    def flow(self, count: int | float) -> Amount:
        """An engine's flow in the user's numbers."""
        return scaled(count, self.flow_unit)

    def cost(self, count: int | float) -> Amount:
        """An engine's cost in the user's numbers."""
        return scaled(count, self.cost_unit)

    @property
    def max_flow(self) -> Amount:
        """What flows with nothing lost."""
        return self.flow(self.engine.flow_after(NO_INDICES))

    @property
    def floor(self) -> Amount:
        """What flows when everything that can fail has failed."""
        return self.flow(self.engine.flow_after(np.flatnonzero(~self.engine.protected)))

    def elements(self, indices: Ints, costs: ShownCost | None = None) -> Elements:
        """The engine's elements by name."""
        positions = indices if self.positions is None else self.positions[indices]
        return Elements(self.network, positions, costs or ("unit" if self.unit_costs else "own"))

    def protection_prices(self) -> tuple[Ints, Fraction]:
        """What protecting each of the engine's elements costs, as integers and their unit."""
        return prices(self.network, "protection_cost", self.positions, self.engine.protected)

    @property
    def result_fields(self) -> dict[str, Any]:
        """The fields of `Result`."""
        return {"notes": self.network.notes}

    def own_loss(self, element: Element, left: Amount) -> Amount | None:
        """Where a failed node has traffic of its own, how much of the loss that is."""
        return None

    def evidence(self, answer: Answer[Any]) -> dict[str, Any]:
        """The fields of a `Solution` that show why no more can flow."""
        return self.evidence_for(
            self.elements(answer.blocked).positions, self.flow(answer.flow.value)
        )

    def evidence_for(self, failed: Ints, left: Amount) -> dict[str, Any]:
        """The same for any failures, by position, that are known to leave `left`."""
        raise NotImplementedError


def prices(
    network: Network, attribute: str, positions: Ints | None, protected: Mask
) -> tuple[Ints, Fraction]:
    """The cost or the protection cost at these `positions`, as integers and their unit."""
    if positions is None:
        values: Amounts = getattr(network.table, attribute)
    else:
        values = network.numbering.amounts(attribute).take(positions)
    return Amounts(np.where(protected, 0, values.digits), values.places).reduced()


def failure_costs(
    network: Network, positions: Ints | None, protected: Mask, unit_costs: bool
) -> tuple[Ints, Fraction]:
    """What each element's failure costs, as integers and their unit."""
    if unit_costs:
        return np.ones(len(protected), dtype=np.int64), Fraction(1)
    return prices(network, "cost", positions, protected)


def check_something_can_fail(network: Network, kinds: tuple[str, ...]) -> None:
    """Groups that have lost all their links, as in a scenario, are still known by their risks."""
    if kinds == ("groups",) and not network.groups and not network.group_risks:
        raise InputError("Only groups can fail, but no link is in a shared-risk group.")


def whole_units(value: Amount, unit: Fraction) -> int:
    """How many whole units fit into a finite amount."""
    return math.floor(Fraction(value) / unit)
