"""Every operation on carried traffic against an LP for every failure set."""

import csv
import itertools
import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import mfbp
from mfbp.analysis.lookup import solution_from
from mfbp.analysis.model_export import model_text
from mfbp.analysis.traffic import impact
from mfbp.solvers.traffic import questions, search
from tests.analysis.test_interruption import StopAfter
from tests.conftest import REFERENCE, needs_reference
from tests.oracle import MODELS, case, keys, subsets
from tests.traffic_oracle import TrafficOracle, carried, reference_network, small_traffic

CASES = [(fail, seed) for fail in MODELS for seed in range(12 if fail == "links" else 6)]
each_case = pytest.mark.parametrize(("fail", "seed"), CASES)


@cache
def known(seed, fail):
    network = small_traffic(seed, fail)
    return network, TrafficOracle(network, fail)


def near(value):
    return value if value == math.inf else Fraction(value).limit_denominator(1000)


def targets(oracle, seed):
    """A target that is no decimal, such as a third, is rounded up a little."""
    return [Fraction(math.ceil(phi * 10**4), 10**4) for phi in oracle.targets(seed, 2)]


def check_blocker(fail, seed, methods):
    network, oracle = known(seed, fail)
    for phi, method in itertools.product(targets(oracle, seed), methods):
        solution = mfbp.solve(network, phi, traffic=True, fail=fail, method=method)
        assert near(solution.max_flow) == oracle.max_flow
        assert solution.cost == solution.bound == oracle.cheapest(phi)
        assert solution.status == ("infeasible" if solution.cost is None else "optimal")
        if solution.cost is not None:
            blocked = keys(solution.blocked)
            assert near(solution.remaining_flow) == oracle.flows[blocked] <= phi
            assert oracle.is_minimal(blocked, phi)


def check_interdiction(fail, seed, methods):
    network, oracle = known(seed, fail)
    cost = oracle.frontier()[seed % len(oracle.frontier())][0]
    for budget, method in itertools.product([cost, max(0, cost - 1)], methods):
        solution = mfbp.interdict(network, budget, traffic=True, fail=fail, method=method)
        least = oracle.least_flow(budget)
        assert (solution.status, near(solution.remaining_flow)) == ("optimal", least)
        assert oracle.flows[keys(solution.blocked)] == least
        assert solution.cost == oracle.cheapest(least)


@each_case
def test_blocker(fail, seed):
    check_blocker(fail, seed, ["auto", "ilp", "interdiction"][: 3 if seed < 4 else 1])


@each_case
def test_interdiction(fail, seed):
    check_interdiction(fail, seed, ["auto", "ilp", "blocker"][: 3 if seed < 4 else 1])


@pytest.mark.parametrize("seed", range(1, 6))
def test_a_search_in_tiny_stretches_that_gives_way_to_the_model(seed, monkeypatch):
    monkeypatch.setattr(search, "SUSPECTS_AT_ONCE", 2)
    monkeypatch.setattr(search, "MOST_WAITING", 1)
    monkeypatch.setattr(questions, "LEAST_SOLVES", seed - 3)
    check_blocker("links,nodes", seed, ["auto"])
    check_interdiction("links,nodes", seed, ["auto"])


@each_case
def test_frontier(fail, seed):
    network, oracle = known(seed, fail)
    frontier = mfbp.sweep(network, traffic=True, fail=fail)
    assert frontier.status == "optimal"
    assert [(s.cost, near(s.remaining_flow)) for s in frontier.steps] == oracle.frontier()
    assert all(oracle.flows[keys(s.blocked)] == near(s.remaining_flow) for s in frontier.steps)
    middle = frontier.steps[len(frontier.steps) // 2]
    start = mfbp.sweep(network, traffic=True, fail=fail, up_to=middle.cost)
    assert (start.status, start.steps[-1].remaining_flow) == ("optimal", middle.remaining_flow)
    if frontier.max_flow:
        looked_up = solution_from(start, middle.remaining_flow)
        assert (looked_up.cost, looked_up.impact.carried) == (middle.cost, middle.remaining_flow)
        assert solution_from(start, budget=middle.cost + 1) is None


@each_case
def test_at_least_alternatives_and_hardening(fail, seed):
    network, oracle = known(seed, fail)
    options = {"traffic": True, "fail": fail}
    short = [oracle.cost(f) for f, flow in oracle.flows.items() if flow < oracle.max_flow]
    assert mfbp.solve(network, at_least="100%", **options).cost == min(short, default=None)

    phi = targets(oracle, seed)[0]
    minimal = {f for f, flow in oracle.flows.items() if flow <= phi and oracle.is_minimal(f, phi)}
    found = [keys(s.blocked) for s in mfbp.alternatives(network, phi, count=3, **options).solutions]
    assert set(found) <= minimal
    assert [oracle.cost(failed) for failed in found] == sorted(map(oracle.cost, minimal))[:3]

    threats = [failed for failed in minimal if len(failed) <= 2]
    enough = [p for p in subsets(oracle.elements) if all(p & threat for threat in threats)]
    prices = (sum(oracle.elements[key].protection_cost for key in p) for p in enough)
    assert mfbp.harden(network, phi, failures=2, **options).cost == min(prices, default=None)


@each_case
def test_critical(fail, seed):
    network, oracle = known(seed, fail)
    ranking = mfbp.critical(network, traffic=True, fail=fail)
    alone = {key: oracle.flows[frozenset({key})] for key in oracle.elements}
    left = {(x.element.kind, x.element.id): near(x.remaining_flow) for x in ranking.losses}
    assert left == {key: flow for key, flow in alone.items() if flow < oracle.max_flow}
    doubles = [
        flow
        for failed, flow in oracle.flows.items()
        if len(failed) == 2 and flow < min(map(alone.get, failed))
    ]
    assert [near(double.remaining_flow) for double in ranking.doubles] == sorted(doubles)[:10]


@pytest.mark.parametrize("seed", range(12))
def test_unlimited_demands(seed):
    network = small_traffic(seed + 100, "groups")
    huge = [x for x in network.links() if 10**11 in (x.capacity, x.reverse_capacity)]
    links = [
        replace(x, capacity=9, reverse_capacity=4) if x in huge else x for x in network.links()
    ]
    demands = [*network.demands, ("n0", "n1", math.inf), ("n2", "n3", math.inf)]
    network = mfbp.Network.from_links(links, nodes=network.nodes, demands=demands)
    frontier = mfbp.sweep(network, traffic=True)
    expected = TrafficOracle(network).frontier()
    assert [(s.cost, near(s.remaining_flow)) for s in frontier.steps] == expected
    assert frontier.offered == math.inf


@pytest.mark.parametrize("seed", [seed for seed in range(30) if seed % 5])
def test_one_unlimited_demand_is_the_maximum_flow(seed):
    network, oracle = case(seed, "links,groups")
    network = network.with_demands([(*network.sources, *network.sinks, math.inf)])
    steps = mfbp.sweep(network, traffic=True, fail="links,groups").steps
    assert [(step.cost, step.remaining_flow) for step in steps] == oracle.frontier()
    solution = mfbp.interdict(network, steps[-1].cost, traffic=True, fail="links,groups")
    assert solution.remaining_flow == solution.impact.carried == steps[-1].remaining_flow


def test_a_unit_beside_huge_demands_is_told_apart():
    links = [("a", "b", 10**11), ("a", "b", 1), ("c", "d", 10**11)]
    network = mfbp.Network.from_links(links, demands={"ab": 10**11 + 1, "cd": 10**11})
    steps = mfbp.sweep(network, traffic=True).steps
    assert [step.remaining_flow for step in steps] == [2 * 10**11 + 1, 10**11 + 1, 1, 0]


def ring():
    links = [
        mfbp.Link(*ends, 10, directed=False, id=ends) for ends in ("ab", "bc", "cd", "da", "de")
    ]
    return mfbp.Network.from_links(links, demands={"ac": 14, "eb": 2, "bd": 1})


def test_who_loses_what():
    network = ring()
    lost = impact(network, network.numbering.find("node", ["d"]))
    assert (lost.offered, lost.intact, lost.carried, lost.own_loss) == (17, 17, 10, 1)
    assert [(x.source + x.target, x.lost, x.cause) for x in lost.shortfalls] == [
        ("ac", 4, "congestion"),
        ("eb", 2, "cut off"),
        ("bd", 1, "failed node"),
    ]
    assert lost.cut_off == ("e",)
    assert [link.id for link in lost.full_links] in (["ab"], ["bc"])


def test_scenarios_keep_the_baselines_target():
    without = mfbp.Scenario("one down", failed_links="ab")
    result = mfbp.compare(ring(), at_least="80%", scenarios=[without], traffic=True)
    assert (result.status, result.offered) == ("optimal", 17)
    assert [(one.curve.max_flow, one.zeta) for one in result.outlooks] == [(17, 1), (11, 0)]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", [2, 3, 4])
def test_the_exported_model_has_the_same_optimum(seed, suffix, tmp_path):
    import highspy

    network, oracle = known(seed, "links,nodes,groups")
    phi = oracle.max_flow / 2
    text = model_text(
        network, suffix, "50%", traffic=True, fail="links,nodes,groups", unit_costs=True
    )
    (path := tmp_path / f"model{suffix}").write_text(text)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    solver.run()
    fewest = min(len(failed) for failed, flow in oracle.flows.items() if flow <= phi)
    assert round(solver.getObjectiveValue()) == fewest


@pytest.mark.parametrize("moment", [0, 1, 2, 3, 5, 8, 13, 21, 34, 60])
def test_stopped_runs_give_real_answers_and_true_bounds(moment):
    network = mfbp.gravity(mfbp.grid_network(3, 3, costs=(1, 4), seed=3))
    options = {"traffic": True}
    cheapest, worst = mfbp.solve(network, "55%", **options), mfbp.interdict(network, 7, **options)

    solution = mfbp.solve(network, "55%", **options, stop=StopAfter(moment))
    assert solution.bound <= cheapest.cost <= solution.cost
    assert (
        impact(network, solution.blocked.positions).carried
        == solution.remaining_flow
        <= solution.phi
    )
    assert moment or solution.status == "time_limit"

    solution = mfbp.interdict(network, 7, **options, stop=StopAfter(moment))
    assert solution.bound <= worst.remaining_flow <= solution.remaining_flow
    assert solution.status != "optimal" or solution.cost == worst.cost

    exact = {s.cost: s.remaining_flow for s in mfbp.sweep(network, **options, up_to=5).steps}
    for step in mfbp.sweep(network, **options, up_to=5, stop=StopAfter(moment)).steps:
        assert not step.proved or exact[step.cost] == step.remaining_flow

    plan = mfbp.harden(network, "80%", failures=1, **options, stop=StopAfter(moment))
    after = mfbp.solve(mfbp.protect(network, plan.protected), "80%", unit_costs=True, **options)
    assert after.cost is None or after.cost > 1
    assert moment or mfbp.critical(network, **options, stop=StopAfter(0)).status == "time_limit"


def test_a_gravity_matrix_fits_and_is_marked():
    network = mfbp.gravity(ring())
    assert network.demands.assumed and len(network.demands) == 20
    assert float(carried(network)) == pytest.approx(float(network.demands.offered))
    assert float(mfbp.gravity(ring(), 500).demands.offered) == pytest.approx(500, rel=0.01)
    assert "assumed" in mfbp.interdict(network, 0, traffic=True).notes[0]


@pytest.mark.parametrize(
    ("demands", "message"),
    [
        ([], "no demands"),
        ([("a", "b", 1), ("a", "q", 1)], "Demand 2: The node “q”"),
        ([("a", "b", -1)], "demand 1 is negative"),
        ([("a", "b", 1), ("a", "c", None)], "Demand 2 needs"),
    ],
)
def test_bad_demands_name_their_row(demands, message):
    with pytest.raises(mfbp.InputError, match=message):
        mfbp.solve(ring().with_demands(demands), 0, traffic=True)


def test_too_much_traffic_is_refused_at_once():
    network = mfbp.random_network(300, 0.2)
    network = network.with_demands(
        (node, other, 1) for node, other in itertools.pairwise(network.nodes)
    )
    with pytest.raises(mfbp.InputError, match="too large"):
        mfbp.solve(network, 0, traffic=True)


@needs_reference
@pytest.mark.parametrize(
    "name", ["Abilene", "Rediris", "Geant2012", "pyntm_sample", "pyntm_parallel", "workbook"]
)
def test_published_networks(name):
    rows = csv.DictReader((REFERENCE / "traffic.csv").read_text().splitlines())
    row = next(row for row in rows if row["name"] == name)
    for failures in range(4):
        if expected := row[f"carried_{failures}"]:
            worst = mfbp.interdict(reference_network(name), failures, traffic=True, unit_costs=True)
            assert (worst.status, worst.offered) == ("optimal", int(row["offered"]))
            assert worst.remaining_flow == float(expected)
