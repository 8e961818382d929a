"""From a named network to the arrays that the box search takes, for one pair or all traffic."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np

from mfbp.analysis.availability.rates import Defaults, Rates, failure_rates
from mfbp.analysis.measure import Measure
from mfbp.analysis.measures import measure_of
from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, scaled
from mfbp.model.arrays import Ints, mask_of
from mfbp.model.network import Network
from mfbp.model.study import Wording
from mfbp.solvers.availability.pair import PairJudge, PairNetwork
from mfbp.solvers.availability.risks import Judge, Risks

if TYPE_CHECKING:
    from mfbp.analysis.traffic import TrafficMeasure

# One flow cannot be interrupted, and a search needs thousands.
MAX_LINKS = 100_000


class Subject(Protocol):
    """What is measured: one pair's flow or carried traffic."""

    def judge(self, wording: Wording, value: Amount) -> Judge:
        """The judge of whether more than Φ, or at least D, is carried."""

    def rounded_up(self, need: Amount) -> Amount:
        """The largest need that is sure to have the same answer."""

    def flow(self, value: Any) -> Amount:
        """A judge's flow in the user's numbers."""


@dataclass(frozen=True)
class Setting:
    """All that does not depend on the target."""

    measure: Measure
    rates: Rates
    positions: Ints  # of the elements in `risks`
    risks: Risks
    subject: Subject


def prepare(network: Network, kinds: tuple[str, ...], traffic: bool, defaults: Defaults) -> Setting:
    """Check the network and its rates. Elements that are always up or always down drop out."""
    if network.link_count > MAX_LINKS:
        raise InputError(f"Availability takes networks of up to {MAX_LINKS:,} links.")
    measure = measure_of(network, fail=kinds, traffic=traffic)
    rates = failure_rates(network, kinds, traffic, defaults)
    positions = np.flatnonzero((rates.up > 0) & (rates.down > 0))
    risks = Risks(rates.up[positions], rates.down[positions], *_dependencies(network, positions))
    dead = np.flatnonzero(rates.up == 0)
    subject: Subject
    if traffic:
        subject = _all_traffic(cast("TrafficMeasure", measure), risks, positions, dead)
    else:
        subject = _Pair(network, measure.max_flow, risks, dead)
    return Setting(measure, rates, positions, risks, subject)


def _all_traffic(measure: "TrafficMeasure", risks: Risks, positions: Ints, dead: Ints) -> Subject:
    network, arrays = measure.network, measure.arrays
    if len(arrays.source) > 1:
        return _Traffic(measure, risks, positions, dead)
    # Traffic between one pair is a maximum flow, which needs no LP and is exact.
    pair = network.between(network.nodes[arrays.source[0]], network.nodes[arrays.target[0]])
    return _Pair(pair, measure.max_flow, risks, dead)


def _dependencies(network: Network, positions: Ints) -> tuple[Ints, Ints]:
    """For each link, which of these elements take it down, as `Risks` lists them."""
    members = [network.numbering.links_of(position) for position in positions.tolist()]
    links = np.concatenate([np.zeros(0, np.int64), *members])
    elements = np.repeat(np.arange(len(members)), np.array(list(map(len, members)), np.int64))
    order = np.argsort(links, kind="stable")
    starts = np.searchsorted(links[order], np.arange(network.link_count + 1))
    return starts.astype(np.int32), elements[order].astype(np.int32)


def _least_enough(wording: Wording, value: Amount, unit: Fraction) -> int:
    """The fewest whole units that meet a target."""
    units = Fraction(value) / unit
    return math.floor(units) + 1 if wording == "phi" else math.ceil(units)


class _Pair:
    """`most` is the intact flow, which a demand may hold below what the links could carry."""

    def __init__(self, network: Network, most: Amount, risks: Risks, dead: Ints) -> None:
        self._most, self._risks = most, risks
        table, size = network.table, len(network.nodes)
        sources, sinks, closed = (
            [network.index[name] for name in names]
            for names in (network.sources, network.sinks, network.no_transit - set(network.roles))
        )
        merged, shut = np.arange(size), mask_of(closed, size)
        merged[sources], merged[sinks] = sources[0], sinks[0]
        idle = network.numbering.links_down(dead) | shut[table.tail] | shut[table.head]
        both = Amounts.joined(table.capacity, table.capacity_back).replaced(np.tile(idle, 2), 0)
        capacity, self._unit = both.reduced()
        self._arrays = PairNetwork(
            size,
            sources[0],
            sinks[0],
            merged[table.tail],
            merged[table.head],
            capacity,
            both.unlimited,
        )

    def judge(self, wording: Wording, value: Amount) -> Judge:
        arrays, need = self._arrays, _least_enough(wording, value, self._unit)
        if value > self._most or (value == self._most and wording == "phi"):
            arrays = replace(arrays, head=arrays.tail)  # loops carry nothing
        return PairJudge(arrays, self._risks, need)

    def rounded_up(self, need: Amount) -> Amount:
        return min(self._most, self.flow(_least_enough("at_least", need, self._unit)))

    def flow(self, value: Any) -> Amount:
        return scaled(value, self._unit)


@dataclass(frozen=True)
class _Traffic:
    measure: "TrafficMeasure"
    risks: Risks
    positions: Ints
    dead: Ints

    def judge(self, wording: Wording, value: Amount) -> Judge:
        from mfbp.solvers.availability.traffic import TrafficJudge  # loads HiGHS

        router = self.measure.many.router
        limit = _least_enough(wording, value, self.measure.arrays.unit) - 1
        if limit < router.intact.value:  # a loss within the rounding is no loss
            limit = min(limit, router.just_below(router.intact.value))
        return TrafficJudge(router, self.risks, self.positions, self.dead, limit)

    def rounded_up(self, need: Amount) -> Amount:
        return need

    def flow(self, value: Any) -> Amount:
        return self.measure.arrays.amount(value)
