"""From a named network to the solver's source of rows, for one pair or for all traffic."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from mfbp.analysis.upgrade.goal import Goal
from mfbp.analysis.upgrade.shop import Shop
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, from_fraction
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import Floats, Ints, Mask, integers, mask_of
from mfbp.model.network import Network
from mfbp.solvers.upgrades.pair import PairCuts
from mfbp.solvers.upgrades.rows import Row

Rows: TypeAlias = Callable[[Floats, Mask], list[Row]]


def pair_rows(shop: Shop, goal: Goal) -> Rows:
    """The rows of one pair's flow."""
    network, arcs = shop.network, Arcs.of(shop.network.table)
    _, unit = Amounts.joined(arcs.capacity, Amounts.of([shop.module])).reduced()
    in_units = goal.value / unit
    needed = math.floor(in_units) + 1 if goal.at_least is None else math.ceil(in_units)
    # All sources become the first source, and all sinks the first sink.
    merged = np.arange(len(network.nodes))
    sources, sinks = ([network.index[n] for n in ends] for ends in (network.sources, network.sinks))
    merged[sources], merged[sinks] = sources[0], sinks[0]
    closed = [network.index[name] for name in network.no_transit if name not in network.roles]
    tail, head = merged[arcs.tail], merged[arcs.head]
    kept = (tail != head) & ~mask_of(closed, len(merged))[head]
    return PairCuts(
        nodes=len(merged),
        source=sources[0],
        sink=sinks[0],
        link=arcs.link[kept],
        tail=tail[kept],
        head=head[kept],
        capacity=_in_units(arcs.capacity, unit, needed)[kept],
        fails_alone=network.numbering.can_fail(goal.today.kinds)[arcs.link[kept]],
        module=int(Fraction(shop.module) / unit),
        needed=needed,
        failures=goal.failures,
    ).rows


def traffic_rows(shop: Shop, goal: Goal, boundless: Network) -> Rows:
    """The rows of carried traffic. `boundless` has all the modules that could be of use."""
    from mfbp.analysis.traffic_arrays import traffic_arrays
    from mfbp.solvers.traffic.lp import TrafficLp
    from mfbp.solvers.upgrades.traffic import TrafficDuals

    # No one demand has to deliver more than this, and the LP's tolerance follows their sum.
    enough, sizes = from_fraction(2 * goal.value + Fraction(shop.module)), boundless.demands.size
    demands = replace(
        boundless.demands, size=sizes.replaced(sizes.floats() > float(enough), enough)
    )
    arrays = traffic_arrays(replace(boundless, demands=demands), goal.today.kinds)
    table, link = shop.network.table, arrays.link
    capacity = table.capacity.take(link).replaced(arrays.backward, table.capacity_back.take(link))
    # The LP's values are rounded to whole units.
    margin = Fraction(1 if goal.at_least is None else -1, 2)
    return TrafficDuals(
        lp=TrafficLp(arrays.problem),
        link=link,
        capacity=_in_units(capacity, arrays.unit, arrays.problem.scale),
        module=Fraction(shop.module) / arrays.unit,
        needed=goal.value / arrays.unit + margin,
        fails_alone=shop.network.numbering.can_fail(goal.today.kinds)[link],
        failures=goal.failures,
        control=goal.run.control,
    ).rows


def _in_units(capacities: Amounts, unit: Fraction, most: int) -> Ints:
    def count(capacity: Amount) -> int:
        return most if capacity == UNLIMITED else min(most, math.ceil(Fraction(capacity) / unit))

    return integers(list(map(count, capacities)))
