import random

import numpy as np
import pytest

from mfbp.model.arrays import integers
from mfbp.solvers.control import Control
from mfbp.solvers.cuts.knapsack import THOROUGH_STATES, pack

PROFITS = {
    "small": lambda rng, weight: rng.randint(0, 3),
    "wide": lambda rng, weight: rng.randint(1, 10**6),
    "proportional": lambda rng, weight: 3 * weight,
    "correlated": lambda rng, weight: weight + 10,
    "beyond floats": lambda rng, weight: weight * 10**30 + rng.randint(0, 9),
}


def best_by_table(weights, profits, room):
    best = [0] * (room + 1)
    for weight, profit in zip(weights, profits, strict=True):
        best = [max(b, best[r - weight] + profit) if r >= weight else b for r, b in enumerate(best)]
    return best[room]


@pytest.mark.parametrize("style", PROFITS)
@pytest.mark.parametrize("seed", range(30))
def test_against_a_table(seed, style):
    rng = random.Random(seed)
    kinds = [rng.randint(0, 50) for _ in range(rng.choice([3, 40]))]
    weights = [rng.choice(kinds) for _ in range(rng.randint(1, 50))]
    profits = [PROFITS[style](rng, weight) for weight in weights]
    room = rng.randint(0, sum(weights))
    best = best_by_table(weights, profits, room)
    for needed in (0, best):
        taken, proved = pack(
            integers(weights), integers(profits), room, needed, THOROUGH_STATES, Control()
        )
        assert proved
        assert sum(np.compress(taken, weights)) <= room
        assert sum(profit for profit, chosen in zip(profits, taken, strict=True) if chosen) == best


def test_a_subset_sum_of_large_numbers_is_met_in_the_middle_or_left_unproved():
    weights = np.random.default_rng(0).integers(1, 10**11, 30)
    room = int(weights[::2].sum())
    taken, proved = pack(weights, weights, room, 0, THOROUGH_STATES, Control())
    assert proved and weights[taken].sum() == room
    taken, proved = pack(weights, weights, room, 0, 100, Control())
    assert not proved and weights[taken].sum() < room
