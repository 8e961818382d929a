"""Every operation, method and failure model against exhaustive search."""

import itertools
import math
from dataclasses import replace
from fractions import Fraction

import pytest

import mfbp
from mfbp.analysis.lookup import solution_from
from mfbp.solvers.cuts import singles
from tests.oracle import MODELS, Oracle, case, exact, keys, small_network, subsets


def cases(plain, other):
    return [(fail, s) for fail in MODELS for s in range(plain if fail == "links" else other)]


@pytest.mark.parametrize(("fail", "seed"), cases(80, 25))
def test_blocker(fail, seed):
    network, oracle = case(seed, fail)
    for phi, method in itertools.product(oracle.targets(seed, 2), ["auto", "ilp", "interdiction"]):
        solution = mfbp.solve(network, phi, fail=fail, method=method)
        assert exact(solution.max_flow) == oracle.max_flow
        if oracle.cheapest(phi) is None:
            assert (solution.status, solution.cost) == ("infeasible", None)
            assert exact(solution.protected_flow) == min(oracle.flows.values())
            continue
        blocked = keys(solution.blocked)
        assert solution.status == "optimal"
        assert solution.cost == solution.bound == oracle.cheapest(phi) == oracle.cost(blocked)
        assert solution.remaining_flow == oracle.flows[blocked] <= phi
        assert oracle.is_minimal(blocked, phi)
        assert set(solution.source_side) == oracle.source_side(blocked)


@pytest.mark.parametrize(("fail", "seed"), cases(80, 25))
def test_interdiction(fail, seed):
    network, oracle = case(seed, fail)
    cost = oracle.frontier()[seed % len(oracle.frontier())][0]
    budgets = [cost, max(0, cost - Fraction(1, 100)), cost + 1]
    for budget, method in itertools.product(budgets, ["auto", "ilp", "blocker"]):
        solution = mfbp.interdict(network, budget, fail=fail, method=method)
        blocked, least = keys(solution.blocked), oracle.least_flow(budget)
        assert solution.status == "optimal"
        assert exact(solution.remaining_flow) == exact(solution.bound) == least
        assert oracle.flows[blocked] == least
        assert solution.cost == oracle.cost(blocked) == oracle.cheapest(least)
        assert oracle.is_minimal(blocked, least)


@pytest.mark.parametrize("unit_costs", [False, True])
@pytest.mark.parametrize(("fail", "seed"), cases(120, 25))
def test_frontier(fail, seed, unit_costs):
    network, oracle = case(seed, fail, unit_costs)
    frontier = mfbp.sweep(network, fail=fail, unit_costs=unit_costs)
    assert frontier.status == "optimal"
    assert [(s.cost, exact(s.remaining_flow)) for s in frontier.steps] == oracle.frontier()
    for step in frontier.steps:
        blocked = keys(step.blocked)
        assert (oracle.cost(blocked), oracle.flows[blocked]) == (
            step.cost,
            exact(step.remaining_flow),
        )
        assert oracle.is_minimal(blocked, oracle.flows[blocked])


@pytest.mark.parametrize(("fail", "seed"), cases(20, 5))
def test_the_cheapest_set_that_leaves_least(fail, seed):
    network, oracle = case(seed, fail, unit_costs=True)
    frontier = mfbp.sweep(network, fail=fail, unit_costs=True)
    for phi in oracle.targets(seed):
        solution = mfbp.solve(network, phi, fail=fail, unit_costs=True, least_flow=True)
        if solution.cost is not None and solution.max_flow:
            assert solution.cost == oracle.cheapest(phi)
            assert exact(solution.remaining_flow) == oracle.least_flow(solution.cost)
            known = solution_from(frontier, phi)
            assert (known.cost, known.remaining_flow) == (solution.cost, solution.remaining_flow)
            assert set(known.source_side) == oracle.source_side(keys(known.blocked))


@pytest.mark.parametrize(("fail", "seed"), cases(30, 12))
def test_at_least(fail, seed):
    network, oracle = case(seed, fail)
    for need in oracle.targets(seed):
        short = [oracle.cost(failed) for failed, flow in oracle.flows.items() if flow < need]
        assert mfbp.solve(network, at_least=need, fail=fail).cost == min(short, default=None)


@pytest.mark.parametrize(("fail", "seed"), cases(40, 15))
def test_hardening(fail, seed):
    network, oracle = case(seed, fail)
    for phi, failures in zip(oracle.targets(seed), [1, 2, 3], strict=True):
        threats = [f for f, flow in oracle.flows.items() if flow <= phi and len(f) <= failures]
        enough = [p for p in subsets(oracle.elements) if all(p & threat for threat in threats)]
        prices = {p: sum(Fraction(oracle.elements[k].protection_cost) for k in p) for p in enough}
        result = mfbp.harden(network, phi, failures=failures, fail=fail)
        assert result.status == ("optimal" if enough else "infeasible")
        if enough:
            chosen = keys(result.protected)
            assert result.cost == prices[chosen] == min(prices.values())
            assert not any(chosen - {key} in prices for key in chosen)


@pytest.mark.parametrize(("fail", "seed"), cases(40, 12))
def test_alternatives(fail, seed):
    network, oracle = case(seed, fail)
    (phi,) = oracle.targets(seed, 1)
    minimal = {f for f, flow in oracle.flows.items() if flow <= phi and oracle.is_minimal(f, phi)}
    found = [keys(s.blocked) for s in mfbp.alternatives(network, phi, count=6, fail=fail).solutions]
    assert len(set(found)) == len(found)
    assert set(found) <= minimal
    assert [oracle.cost(failed) for failed in found] == sorted(map(oracle.cost, minimal))[:6]


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize(("fail", "seed"), cases(40, 15))
def test_critical(fail, seed, compiled, monkeypatch):
    if compiled:
        monkeypatch.setattr(singles, "WORTH_COMPILED", 0)
    network, oracle = case(seed, fail)
    alone = {key: oracle.flows[frozenset({key})] for key in oracle.elements}
    losses = mfbp.critical(network, fail=fail).losses
    left = {(x.element.kind, x.element.id): exact(x.remaining_flow) for x in losses}
    assert left == {key: flow for key, flow in alone.items() if flow < oracle.max_flow}
    assert list(left.values()) == sorted(left.values())


@pytest.mark.parametrize(("fail", "seed"), cases(10, 3))
def test_pairs(fail, seed):
    network = small_network(seed, links=6, nodes=4, groups="groups" in fail)
    result = mfbp.pairs(network, "40%", fail=fail)
    assert len(result.pairs) == (6 if network.table.symmetric else 12)
    for pair in result.pairs:
        oracle = Oracle(network.between(pair.source, pair.sink), fail, unit_costs=True)
        phi = 10**40 if oracle.max_flow == math.inf else oracle.max_flow * Fraction(2, 5)
        assert (exact(pair.max_flow), pair.zeta) == (oracle.max_flow, oracle.cheapest(phi))
        if pair.zeta is not None:
            least = oracle.least_flow(pair.zeta)
            assert exact(pair.remaining_flow) == oracle.flows[keys(pair.blocked)] == least
    ranks = [(math.inf if x.zeta is None else x.zeta, x.remaining_flow or 0) for x in result.pairs]
    assert ranks == sorted(ranks)


@pytest.mark.parametrize(("fail", "seed"), cases(15, 6))
def test_scenarios(fail, seed):
    network, _ = case(seed, fail)
    first, second, *rest = network.links()
    node = network.nodes[2]
    added = mfbp.Link(network.sources[0], network.sinks[0], 3, id="new", groups=first.groups)
    scenario = mfbp.Scenario("plan", (first.id,), (node,), (), ((second.id, 4),), (added,))
    links = [replace(second, capacity=4), *rest, added]
    changed = mfbp.Network.from_links(
        [link for link in links if node not in (link.source, link.target)],
        nodes=network.nodes,
        source=network.sources,
        sink=network.sinks,
        node_risks=network.node_risks,
        group_risks=network.group_risks,
    )
    oracle = Oracle(changed, fail, unit_costs=True)
    outlook = mfbp.compare(network, 2, scenarios=[scenario], fail=fail).outlooks[1]
    assert outlook.zeta == oracle.cheapest(2)
    assert [(s.cost, exact(s.remaining_flow)) for s in outlook.curve.steps] == oracle.frontier()
