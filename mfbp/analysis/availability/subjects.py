"""From a named network to the arrays that the box search takes, for one pair or all traffic."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

from mfbp.analysis.availability.rates import Defaults, Rates, failure_rates
from mfbp.analysis.formulation import formulate
from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, scaled
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.network import Network
from mfbp.model.study import Wording
from mfbp.solvers.availability.pair import PairJudge, PairNetwork
from mfbp.solvers.availability.risks import Judge, Risks
from mfbp.solvers.control import Control

# One flow cannot be interrupted, and a search needs thousands.
MAX_LINKS = 100_000


class Subject(Protocol):
    """What is measured: one pair's flow or carried traffic."""

    max_flow: Amount
    offered: Amount | None

    def judge(self, wording: Wording, value: Amount) -> Judge:
        """The judge of whether more than Φ, or at least D, is carried."""

    def rounded_up(self, need: Amount) -> Amount:
        """The largest need that is sure to have the same answer."""

    def flow(self, value: Any) -> Amount:
        """A judge's flow in the user's numbers."""


@dataclass(frozen=True)
class Setting:
    """All that does not depend on the target."""

    rates: Rates
    positions: Ints  # of the elements in `risks`
    risks: Risks
    subject: Subject


def prepare(
    network: Network, kinds: tuple[str, ...], traffic: bool, defaults: Defaults, control: Control
) -> Setting:
    if network.link_count > MAX_LINKS:
        raise InputError(f"Availability takes networks of up to {MAX_LINKS:,} links.")
    max_flow = formulate(network, fail=kinds).max_flow
    rates = failure_rates(network, kinds, traffic, defaults)
    positions = np.flatnonzero((rates.up > 0) & (rates.down > 0))
    risks = Risks(rates.up[positions], rates.down[positions], *_dependencies(network, positions))
    dead = network.numbering.links_down(np.flatnonzero(rates.up == 0))
    return Setting(rates, positions, risks, _Pair(network, max_flow, risks, dead))


def _dependencies(network: Network, positions: Ints) -> tuple[Ints, Ints]:
    """For each link, which of these elements take it down, as `Risks` lists them."""
    members = [network.numbering.links_of(position) for position in positions.tolist()]
    links = np.concatenate([np.zeros(0, np.int64), *members])
    elements = np.repeat(np.arange(len(members)), np.array(list(map(len, members)), np.int64))
    order = np.argsort(links, kind="stable")
    starts = np.searchsorted(links[order], np.arange(network.link_count + 1))
    return starts.astype(np.int32), elements[order].astype(np.int32)


class _Pair:
    offered: Amount | None = None

    def __init__(self, network: Network, max_flow: Amount, risks: Risks, dead: Mask) -> None:
        self.max_flow, self._risks = max_flow, risks
        table, size = network.table, len(network.nodes)
        sources, sinks, closed = (
            [network.index[name] for name in names]
            for names in (network.sources, network.sinks, network.no_transit - set(network.roles))
        )
        merged, shut = np.arange(size), mask_of(closed, size)
        merged[sources], merged[sinks] = sources[0], sinks[0]
        dead = dead | shut[table.tail] | shut[table.head]
        both = Amounts.joined(table.capacity, table.capacity_back).replaced(np.tile(dead, 2), 0)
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
        units = Fraction(value) / self._unit
        need = math.floor(units) + 1 if wording == "phi" else math.ceil(units)
        return PairJudge(self._arrays, self._risks, need)

    def rounded_up(self, need: Amount) -> Amount:
        return self.flow(math.ceil(Fraction(need) / self._unit))

    def flow(self, value: Any) -> Amount:
        return scaled(value, self._unit)
