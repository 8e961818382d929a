"""Upgrades under ECMP. Routes do not depend on capacity, so each link's worst load decides."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from mfbp.analysis.loads import LinkLoad, Loads, loads
from mfbp.analysis.running import Run
from mfbp.analysis.upgrade import routes
from mfbp.analysis.upgrade.results import Upgrade
from mfbp.analysis.upgrade.shop import Shop
from mfbp.errors import InputError, Note, SolverError
from mfbp.model.amounts import UNLIMITED, Amount, amount, quoted
from mfbp.model.study import Scenario
from mfbp.model.units import typed_number

# Loads are sums of floats, so one that is exactly at the limit can come out a little above it.
_ROUNDING = 1e-12


def utilisation_limit(value: object) -> Amount:
    """A utilisation as someone types it: 0.8 or "80%"."""
    text, what = str(value).strip(), "The highest utilisation"
    limit = typed_number(text.removesuffix("%"), what)
    if text.endswith("%"):
        limit = amount(Fraction(limit) / 100)
    elif limit > 2:
        raise InputError(
            f"{what} is {quoted(value)}, where 1 is a full link. Did you mean {text}%?"
        )
    if not limit:
        raise InputError(f"{what} must be above 0.")
    return limit


def within_utilisation(shop: Shop, limit: Amount, run: Run, **options: Any) -> Upgrade:
    """The modules that keep every link at or below `limit`. `options` are for `loads`."""
    network = shop.network
    today = loads(network, **options, time_limit=run.control.seconds_left())
    modules = np.zeros(network.link_count)
    positions = network.find_links([row.id for row in today.links])
    np.maximum.at(modules, positions, [_modules(row, limit, shop.module) for row in today.links])
    purchases = shop.purchases(modules)
    cost = amount(sum(Fraction(purchase.cost) for purchase in purchases))
    cut = today.worst_unrouted_failure
    result = Upgrade(
        status="time_limit",
        cost=None,
        bound=cost,
        upgrades=(),
        scenario=Scenario("Upgrade"),
        failures=today.failures,
        module=shop.module,
        cut=cut,
        cut_off=routes.cut_off(network, routes.gaps(network, cut.positions, traffic=True)),
        max_utilisation=limit,
        offered=today.offered,
        notes=(*today.notes, *shop.notes),
    )
    if today.status != "optimal":
        return result
    scenario = _keeping_routes(shop.scenario(modules), today)
    if today.metric == "inverse-capacity" and purchases:
        note = Note("The plan fixes today's metrics, which would otherwise follow its capacities.")
        result = replace(result, notes=(*result.notes, note))
    after = loads(network, scenario=scenario, **options, time_limit=run.control.seconds_left())
    if after.worst_utilisation > float(limit) * (1 + 2 * _ROUNDING):
        raise SolverError("The plan failed its check: a link still passes the utilisation.")
    checked = after.status == "optimal"
    return replace(
        result,
        status="optimal",
        cost=cost,
        upgrades=purchases,
        scenario=scenario,
        worst_utilisation=after.worst_utilisation if checked else None,
    )


def _modules(row: LinkLoad, limit: Amount, module: Amount) -> int:
    if row.capacity == UNLIMITED:
        return 0
    needed = Fraction(row.worst_load * (1 - _ROUNDING)) / Fraction(limit)
    return max(0, math.ceil((needed - Fraction(row.capacity)) / Fraction(module)))


def _keeping_routes(plan: Scenario, today: Loads) -> Scenario:
    """The plan, such that no closed direction opens and no metric moves with a capacity."""
    changes = {(link, attribute): value for link, attribute, value in plan.link_changes}
    capacities, seen = dict(plan.capacities), set()
    for row in today.links:
        way = "reverse_" if row.id in seen else ""
        seen.add(row.id)
        if row.id in capacities and not row.capacity:
            changes[row.id, f"{way}capacity"] = 0
        if today.metric == "inverse-capacity" and capacities and row.metric is not None:
            changes[row.id, f"{way}metric"] = row.metric
    return replace(plan, link_changes=tuple((*key, value) for key, value in changes.items()))
