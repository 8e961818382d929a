import math
from fractions import Fraction

import highspy
import pytest

import mfbp
from mfbp import Link, Network, samples
from mfbp.analysis.formulation import formulate
from mfbp.analysis.lessons.exchange import blocker_behind, exchanged, with_ways_apart
from mfbp.analysis.lessons.greedy import greedy, total_cost
from mfbp.analysis.lessons.models import penalised_follower, relaxed_model
from mfbp.analysis.lessons.paths import augmenting_paths
from mfbp.analysis.lessons.trials import sizes_to_try, try_all
from mfbp.analysis.plain_model import plain_model
from mfbp.analysis.routing import route
from mfbp.views.lessons.paths import explanation
from tests.oracle import MODELS, case, keys


def teachable(seeds):
    for seed in seeds:
        network, oracle = case(seed)
        if 0 < oracle.max_flow < math.inf and oracle.cheapest(oracle.max_flow / 2) is not None:
            yield pytest.param(network, oracle, mfbp.solve(network, "50%").phi, id=str(seed))


def by_exchange(network, phi):
    network = with_ways_apart(network)
    twin = exchanged(network)
    interdiction = mfbp.interdict(twin, phi)
    blocker = blocker_behind(network, route(twin, interdiction.blocked.positions))
    return interdiction.remaining_flow, blocker


@pytest.mark.parametrize(("network", "oracle", "phi"), list(teachable(range(70))))
def test_each_lesson_agrees_with_exhaustive_search(network, oracle, phi):
    steps = augmenting_paths(network)
    assert steps[-1].routing.value == sum(Fraction(step.gain) for step in steps) == oracle.max_flow
    reached = {
        n for n, inside in zip(network.nodes, steps[-1].routing.source_side, strict=True) if inside
    }
    assert reached == oracle.source_side(frozenset())

    best = mfbp.solve(network, phi)
    assert oracle.flows[keys(greedy(network, phi))] <= phi
    follower = penalised_follower(network, tuple(best.blocked.positions.tolist()))
    assert follower == pytest.approx(float(best.remaining_flow), abs=1e-6 * oracle.max_flow)
    assert relaxed_model(network, phi)[0] <= float(best.cost) * (1 + 1e-6) + 1e-9

    left, blocker = by_exchange(network, phi)
    assert left == total_cost(blocker.failed) == oracle.cheapest(phi)
    assert oracle.flows[keys(blocker.failed)] <= phi

    worst = min(flow for failed, flow in oracle.flows.items() if len(failed) == 2)
    assert min(try_all(network, 2).outcomes) == worst


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("fail", MODELS)
@pytest.mark.parametrize("seed", range(8))
def test_the_exported_model_solves_to_the_same_cost(seed, fail, suffix, tmp_path):
    network, oracle = case(seed, fail, unit_costs=seed % 2)
    if max(oracle.costs.values(), default=0) > 1e7:  # past what an objective in floats can rank
        network, oracle = case(seed, fail, unit_costs=True)
    unit_costs = set(oracle.costs.values()) <= {1}
    (phi,) = oracle.targets(seed, 1)
    path = tmp_path / f"model{suffix}"
    path.write_text(
        plain_model(formulate(network, fail=fail, unit_costs=unit_costs), phi, None).text(suffix)
    )
    expected = oracle.cheapest(phi)
    assert solved_cost(path) == (None if expected is None else pytest.approx(float(expected)))


def solved_cost(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue() if optimal else None


def test_the_samples_show_what_they_say():
    first, trap, costly = (
        samples.load(name) for name in ("first_steps", "greedy_trap", "costs_matter")
    )
    assert any(step.undoes_flow for step in augmenting_paths(first.network))

    biggest = max(trap.network.links(), key=lambda link: link.capacity)
    by_rule, best = greedy(trap.network, 2), mfbp.solve(trap.network, trap.question.target)
    assert (by_rule[0].id, len(by_rule), best.cost) == (biggest.id, 3, 2)

    weighted, counted = (
        mfbp.solve(costly.network, costly.question.target, unit_costs=u) for u in (False, True)
    )
    assert (len(weighted.blocked), len(counted.blocked)) == (3, 1)


def test_the_lessons_honour_a_way_back():
    links = [Link("a", "s", 1, 5, reverse_capacity=7), Link("a", "t", 9, 6), Link("s", "t", 2, 1)]
    network = Network.from_links(links, source="s", sink="t")
    steps = augmenting_paths(network)
    assert [step.gain for step in steps] == [2, 7, 0]
    assert (steps[-1].room((0, True)), steps[-1].room((0, False))) == (8, 0)
    assert [link.id for link in greedy(network, 2)] == ["3", "1"]
    assert penalised_follower(network, (0,)) == pytest.approx(2)
    assert by_exchange(network, 2)[0] == 5
    assert try_all(network, 1).outcomes == {2: 2, 7: 1}


def test_the_lessons_take_an_unlimited_flow_and_none():
    links = [("s", "t", 3, 1), ("s", "a", math.inf, 4), ("a", "t", math.inf, 2)]
    network = Network.from_links(links, source="s", sink="t")
    steps = augmenting_paths(network)
    assert explanation(steps[-1])[0] == "The path s → a → t has no limit, so the flow is unlimited."
    assert [link.id for link in greedy(network, 3)] == ["3"]
    assert penalised_follower(network, (2,)) == pytest.approx(3)
    assert relaxed_model(network, 3)[0] == pytest.approx(2)
    assert by_exchange(network, 3)[0] == 2
    (only,) = augmenting_paths(network.between("t", "s"))
    assert "the maximum flow is 0" in explanation(only)[0]


def test_only_as_many_sets_are_tried_as_is_quick():
    assert sizes_to_try(samples.load("grid").network, 5) == [0, 1, 2]
    assert sizes_to_try(mfbp.grid_network(20, 40), 5) == [0]
