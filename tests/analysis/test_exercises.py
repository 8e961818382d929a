import numpy as np
import pytest

from mfbp import Network, Question, samples
from mfbp.analysis.exercises import best_answer, can_fail, greedy_trap, judge
from mfbp.analysis.lessons.greedy import greedy, total_cost
from mfbp.model.elements import Elements, failure_kinds
from mfbp.views.wording.exercises import feedback, task
from tests.oracle import MODELS, case, exact, keys


@pytest.mark.parametrize("seed", range(1, 7))
def test_greedy_is_wrong_on_every_new_exercise(seed):
    study = greedy_trap(seed)
    assert (
        study == greedy_trap(seed)
        and study.network.table.digest != greedy_trap(0).network.table.digest
    )
    best = best_answer(study.network, study.question)
    assert total_cost(greedy(study.network, best.phi)) > best.cost


@pytest.mark.parametrize("fail", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_a_try_is_judged_as_exhaustive_search_would(seed, fail):
    network, oracle = case(seed, fail)
    (phi,) = oracle.targets(seed, 1)
    question = Question(target=phi, fail=failure_kinds(fail))
    best, choices = best_answer(network, question), can_fail(network, question)
    assert keys(choices) == max(oracle.flows, key=len)
    rng = np.random.default_rng(seed)
    tries = [choices.positions[rng.random(len(choices)) < 0.5] for _ in range(4)]
    for tried in (best.blocked.positions, *tries):
        verdict = judge(network, question, best, tried.tolist())
        assert verdict.valid == (oracle.flows[keys(Elements(network, tried))] <= exact(phi))
        assert verdict.best == (verdict.valid and exact(verdict.cost) == oracle.cheapest(phi))


def test_feedback_tells_no_more_than_valid_and_best():
    links = [("s", "t", 60, 13), ("s", "t", 50, 17), ("s", "t", 40, 19)]
    network = Network.from_links(links, source="s", sink="t")

    def heard(question, *tries):
        best = best_answer(network, question)
        return [task(best), *(feedback(judge(network, question, best, x), best) for x in tries)]

    assert heard(Question("at_least", "70%"), [2], [1], [0]) == [
        "Get the flow s → t below 105, as cheaply as you can.",
        "Not valid. That does not get the flow below 105.",
        "Valid, at a cost of 17, but not the cheapest.",
        "Valid, and the cheapest, at a cost of 13. Well done.",
    ]
    assert heard(Question(budget="18", use_budget=True), [2], [1], [0])[1:] == [
        "Not valid. That costs 19, which is over the budget.",
        "Valid, at a cost of 17, but not the most harmful.",
        "Valid, and the most harmful, at a cost of 13. Well done.",
    ]


def test_an_unproved_optimum_is_not_called_cheapest():
    network, question = samples.load("backbone").network, Question(target="10")
    found = best_answer(network, question, time_limit=0)
    assert judge(network, question, found, found.blocked.positions.tolist()).best is None
