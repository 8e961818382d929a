"""Exercises: judging a student's try, and making new ones."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mfbp.analysis.blocker import Solution, interdict, solve
from mfbp.analysis.lessons.greedy import greedy, total_cost
from mfbp.analysis.measures import measure_of
from mfbp.analysis.running import OnProgress, Stop
from mfbp.analysis.targets import resolve
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.study import Question, Study

# The nodes of a new exercise, and the links that it may have.
_PLACES = {
    "s": (0, 0), "a": (3, 2), "b": (3, 0), "c": (3, -2),
    "d": (7, 2), "e": (7, 0), "f": (7, -2), "t": (10, 0),
}  # fmt: skip
_ALWAYS = ("sa", "sb", "sc", "ad", "be", "cf", "dt", "et", "ft")
_ONE_OF_EACH = (("ae", "bd"), ("bf", "ce"), ("ab", "ba", "de", "ed"), ("bc", "cb", "ef", "fe"))


@dataclass(frozen=True)
class Verdict:
    """All that a student learns of a try."""

    cost: Amount
    valid: bool  # it reaches the target, or keeps within the budget
    best: bool | None  # None where the optimum is not proved well enough to say


def best_answer(
    network: Network,
    question: Question,
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """The solution. `progress` hears nothing, since the best cost so far would give it away."""
    options: dict[str, Any] = {**question.measure_arguments, "time_limit": time_limit, "stop": stop}
    if question.use_budget:
        return interdict(network, **question.budget_arguments, **options)
    return solve(network, **question.target_argument, **options)


def can_fail(network: Network, question: Question) -> Elements:
    """What a student may choose from."""
    positions = np.flatnonzero(network.numbering.can_fail(question.fail))
    if not question.traffic:
        terminals = network.numbering.find("node", list(network.roles))
        positions = np.setdiff1d(positions, terminals)
    return Elements(network, positions)


def judge(network: Network, question: Question, best: Solution, failed: Sequence[int]) -> Verdict:
    """Hold these failures, by position, against the question and its `best` answer."""
    measure = measure_of(network, **question.measure_arguments)
    engine = measure.engine
    positions = np.arange(len(engine.cost)) if measure.positions is None else measure.positions
    left = engine.flow_after(np.flatnonzero(np.isin(positions, failed) & ~engine.protected))
    elements = Elements(network, np.array(failed, dtype=np.int64))
    cost = len(elements) if question.use_budget and question.failures else total_cost(elements)
    if best.budget is None:
        valid = left <= resolve(measure, **question.target_argument).limit
        score, found = cost, best.cost
    else:
        valid, score, found = cost <= best.budget, measure.flow(left), best.remaining_flow
    if not valid or (found is not None and score > found):
        return Verdict(cost, valid, False)
    proved = best.status == "optimal" or (best.bound is not None and score <= best.bound)
    return Verdict(cost, valid, True if proved else None)


def greedy_trap(seed: int) -> Study:
    """A network of eight nodes on which the greedy rule pays more than it must."""
    rng = np.random.default_rng(seed)
    while True:
        ends = itertools.chain(_ALWAYS, (str(rng.choice(some)) for some in _ONE_OF_EACH))
        links = [
            (a, b, int(rng.integers(2, 10)), int(rng.integers(1, 7))) for a, b in map(tuple, ends)
        ]
        network = Network.from_links(
            links, source="s", sink="t", nodes=_PLACES, name=f"Exercise {seed}"
        )
        phi = int(solve(network, "40%").phi or 0)
        best = solve(network, phi)
        if phi and len(best.blocked) > 1 and total_cost(greedy(network, phi)) > (best.cost or 0):
            positions = np.array(list(_PLACES.values()), dtype=float)
            return Study(replace(network, positions=positions), Question(target=str(phi)))
