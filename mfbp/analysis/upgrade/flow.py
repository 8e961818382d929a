"""Upgrades for a flow target: one pair's flow, or all carried traffic."""

import contextlib
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mfbp.analysis.blocker import Solution
from mfbp.analysis.upgrade import routes
from mfbp.analysis.upgrade.goal import Goal
from mfbp.analysis.upgrade.results import Upgrade
from mfbp.analysis.upgrade.rows import pair_rows, traffic_rows
from mfbp.analysis.upgrade.shop import Shop
from mfbp.errors import InputError, SolverError
from mfbp.model.amounts import Amount
from mfbp.model.arrays import NO_INDICES, Floats, Mask
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.study import Scenario
from mfbp.solvers.control import Interrupted
from mfbp.solvers.upgrades.search import Search

MAX_MODULES = 10**12


def for_flow(shop: Shop, goal: Goal, suggest: bool) -> Upgrade:
    """The cheapest plan, adding suggested routes where it needs them if `suggest` is set."""
    try:
        while not goal.is_met((worst := goal.worst(_boundless(shop, goal))).remaining_flow):
            result = _impossible(shop, goal, worst)
            if not (suggest and result.suggestions):
                return result
            shop = shop.with_routes(result.suggestions, suggested=True)
    except Interrupted:
        return _no_plan(shop, goal)

    checks: dict[bytes, Amount] = {}

    def threat(modules: Floats) -> Mask | None:
        worst = goal.worst(shop.upgraded(modules))
        if goal.is_met(worst.remaining_flow):
            checks[modules.tobytes()] = worst.remaining_flow
            return None
        return shop.network.numbering.links_down(worst.blocked.positions)

    rows = (
        traffic_rows(shop, goal, worst.blocked.network) if goal.traffic else pair_rows(shop, goal)
    )
    search = Search(shop.price[0], _most(shop, goal), rows, threat, goal.run.reporting(shop.cost))
    search.run()
    if search.best is None:
        return replace(_no_plan(shop, goal), bound=shop.cost(search.bound))
    cost, scenario = search.cost(search.best), shop.scenario(search.best)
    if cost < search.bound:
        raise SolverError("The solver's bound failed its check: a real plan lies below it.")
    left = checks[search.best.tobytes()]
    # Once more, on the network that the user gets. With no time left, the last check stands.
    with contextlib.suppress(Interrupted):
        left = goal.worst(scenario.applied(goal.today.network)).remaining_flow
    if not goal.is_met(left):
        raise SolverError("The plan failed its check: some failures still miss the target.")
    return replace(
        _no_plan(shop, goal),
        status="optimal" if cost == search.bound else "time_limit",
        cost=shop.cost(cost),
        bound=shop.cost(search.bound),
        upgrades=shop.purchases(search.best),
        scenario=scenario,
        worst_flow=left,
    )


def _most(shop: Shop, goal: Goal) -> Floats:
    """The modules past which a link gains nothing: it then carries the whole target alone."""
    count = math.floor(goal.value / Fraction(shop.module)) + 1
    if count > MAX_MODULES:
        raise InputError(f"The target is over {MAX_MODULES:,} modules. Choose a larger module.")
    return np.where(shop.for_sale, float(count), 0.0)


def _boundless(shop: Shop, goal: Goal) -> Network:
    return shop.upgraded(_most(shop, goal))


def _no_plan(shop: Shop, goal: Goal) -> Upgrade:
    return Upgrade(
        status="time_limit",
        cost=None,
        bound=0,
        upgrades=(),
        scenario=Scenario("Upgrade"),
        failures=goal.failures,
        module=shop.module,
        cut=Elements(shop.network, NO_INDICES),
        max_flow=goal.today.max_flow,
        phi=goal.phi,
        at_least=goal.at_least,
        offered=shop.network.demands.size.total() if goal.traffic else None,
        notes=(*shop.network.notes, *shop.notes),
    )


def _impossible(shop: Shop, goal: Goal, worst: Solution) -> Upgrade:
    """The cut that no capacity mends, with routes across it if those could."""
    result, failed, boundless = _no_plan(shop, goal), worst.blocked.positions, worst.blocked.network
    if result.offered is not None and not goal.is_met(result.offered):
        return replace(result, status="infeasible", bound=None, worst_flow=result.offered)
    gaps = list(routes.gaps(boundless, failed, goal.traffic))
    others = shop.network.demands.without_nodes(boundless.numbering.names("node", failed))
    routes_help = gaps and (not goal.traffic or goal.is_met(others.size.total()))
    return replace(
        result,
        status="infeasible",
        bound=None,
        cut=Elements(shop.network, failed),
        cut_off=routes.cut_off(boundless, gaps),
        suggestions=tuple(routes.routes_across(boundless, gaps[0])) if routes_help else (),
        worst_flow=worst.remaining_flow,
    )
