import math
from fractions import Fraction

import highspy
import pytest

import mfbp
from mfbp import samples
from mfbp.analysis import lessons
from mfbp.analysis.formulation import formulate
from mfbp.analysis.plain_model import plain_model
from mfbp.views import lessons as pictures
from tests.oracle import MODELS, case, keys


def teachable(seeds):
    for seed in seeds:
        network, oracle = case(seed)
        if 0 < oracle.max_flow < math.inf and oracle.cheapest(oracle.max_flow / 2) is not None:
            yield pytest.param(network, oracle, mfbp.solve(network, "50%").phi, id=str(seed))


@pytest.mark.parametrize(("network", "oracle", "phi"), list(teachable(range(70))))
def test_each_lesson_agrees_with_exhaustive_search(network, oracle, phi):
    steps = lessons.augmenting_paths(network)
    assert steps[-1].routing.value == sum(Fraction(step.gain) for step in steps) == oracle.max_flow
    reached = {
        n for n, inside in zip(network.nodes, steps[-1].routing.source_side, strict=True) if inside
    }
    assert reached == oracle.source_side(frozenset())

    best = mfbp.solve(network, phi)
    assert oracle.flows[keys(lessons.greedy(network, phi))] <= phi
    follower = lessons.penalised_follower(network, tuple(best.blocked.positions.tolist()))
    assert follower == pytest.approx(float(best.remaining_flow), abs=1e-6 * oracle.max_flow)
    assert lessons.relaxed_model(network, phi)[0] <= float(best.cost) * (1 + 1e-6) + 1e-9

    pair = lessons.exchange(network, phi)
    assert (
        pair.interdiction.remaining_flow
        == lessons.total_cost(pair.original.failed)
        == oracle.cheapest(phi)
    )
    assert oracle.flows[keys(pair.original.failed)] <= phi

    worst = min(flow for failed, flow in oracle.flows.items() if len(failed) == 2)
    assert min(lessons.try_all(network, 2).outcomes) == worst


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
    assert any(map(pictures.undoes_flow, lessons.augmenting_paths(first.network)))

    biggest = max(trap.network.links(), key=lambda link: link.capacity)
    by_rule, best = lessons.greedy(trap.network, 2), mfbp.solve(trap.network, trap.question.target)
    assert (by_rule[0].id, len(by_rule), best.cost) == (biggest.id, 3, 2)

    weighted, counted = (
        mfbp.solve(costly.network, costly.question.target, unit_costs=u) for u in (False, True)
    )
    assert (len(weighted.blocked), len(counted.blocked)) == (3, 1)
