"""Carried traffic as a measure: from a network with demands to the traffic engine, and back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from mfbp.analysis.formulation import formulate
from mfbp.analysis.impact import Impact, impact_of
from mfbp.analysis.measure import Measure, check_something_can_fail, failure_costs
from mfbp.analysis.traffic_arrays import TrafficArrays, traffic_arrays
from mfbp.errors import InputError, Note
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Amount, difference
from mfbp.model.arrays import Ints
from mfbp.model.elements import Element, Elements, failure_kinds
from mfbp.solvers.control import Control
from mfbp.solvers.traffic.engine import TrafficEngine
from mfbp.solvers.traffic.router import Router

# Destinations times arcs: the size of one LP. Near the limit, one LP takes minutes.
MAX_FLOWS = 600_000


@dataclass(frozen=True)
class TrafficMeasure(Measure):
    """`many` numbers its elements as the network does. It is `engine` too, unless all the traffic
    runs between one pair: that is a maximum flow, and the cut engine finds it exactly."""

    arrays: TrafficArrays
    many: TrafficEngine

    @property
    def result_fields(self) -> dict[str, Any]:
        return {"notes": (*self.network.notes, *self._notes), "offered": self.arrays.offered}

    @cached_property
    def _notes(self) -> list[str]:
        notes: list[str] = []
        if local := len(self.network.demands) - self.arrays.rows:
            notes.append(
                Note(f"Demands from a node to itself ({local:,}) use no link and are left out.")
            )
        if self.network.demands.assumed:
            notes.append(Note("The demands are assumed, not measured."))
        return notes

    def impact(self, failed: Ints, carried: Amount | None = None) -> Impact:
        """Who loses what after the failures at these positions."""
        router = self.many.router
        return impact_of(
            self.network, self.arrays, failed, router.intact, router.route(failed), carried
        )

    def evidence_for(self, failed: Ints, left: Amount) -> dict[str, Any]:
        return {"source_side": (), "impact": self.impact(failed, left)}

    def own_loss(self, element: Element, left: Amount) -> Amount | None:
        if element.kind != "node":
            return None
        nodes = np.array([self.network.index[element.id]])
        own = self.arrays.delivered_at(nodes, self.many.router.intact.delivered)
        return min(own, difference(self.max_flow, left))


def formulate_traffic(
    network: AnyNetwork, fail: str | Iterable[str] = "links", unit_costs: bool = False
) -> TrafficMeasure:
    """The measure of all the network's demands at once."""
    network, kinds = as_network(network), failure_kinds(fail)
    check_something_can_fail(network, kinds)
    arrays = traffic_arrays(network, kinds)
    problem = arrays.problem
    if (flows := len(problem.destinations[0]) * problem.arcs) > MAX_FLOWS:
        raise InputError(
            f"This is too large to route all at once: {len(problem.destinations[0]):,} "
            f"destinations times {problem.arcs:,} link directions is {flows:,}, and the limit is "
            f"{MAX_FLOWS:,}. Merge small sites, keep only the main demands, or ask about one pair."
        )
    protected = ~network.numbering.can_fail(kinds)
    positions = np.arange(len(protected))
    cost, cost_unit = failure_costs(network, positions, protected, unit_costs)
    many = TrafficEngine(Router(problem), cost, protected)
    measure = TrafficMeasure(
        network, many, positions, kinds, unit_costs, arrays.unit, cost_unit, arrays, many
    )
    if len(problem.size) != 1:
        return measure
    source, target = (network.nodes[end[0]] for end in (arrays.source, arrays.target))
    pair = formulate(network, source, target, kinds, unit_costs, demand=arrays.offered)
    return replace(
        measure,
        engine=pair.engine,
        positions=pair.positions,
        flow_unit=pair.flow_unit,
        cost_unit=pair.cost_unit,
    )


def impact(network: AnyNetwork, failed: Iterable[int] = ()) -> Impact:
    """Who loses what after the failures at these positions in the network's numbering."""
    return formulate_traffic(network).impact(np.array(list(failed), dtype=np.int64))


def worst_doubles(
    measure: Measure, count: int, control: Control
) -> tuple[list[tuple[Elements, Amount]], bool]:
    """The worst double failures with what each leaves, and whether the list is proved."""
    assert isinstance(measure, TrafficMeasure)
    found, finished = measure.many.worst_doubles(count, control)
    network, arrays = measure.network, measure.arrays
    return [(Elements(network, pair), arrays.amount(left)) for left, pair in found], finished
