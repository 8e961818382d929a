"""Sums of PuLP variables, and rows that stay exact whatever the size of their weights."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import pulp

from mfbp.solvers.lean import SAFE_COEFFICIENT

Variable: TypeAlias = Any
Terms: TypeAlias = list[tuple[Variable, int]]

_DIGIT = 2**10


def weighted(terms: Sequence[tuple[Variable, float]]) -> pulp.LpAffineExpression:
    """Σ weight·variable."""
    return pulp.lpSum(variable * weight for variable, weight in terms if weight)


def limit_sum(lp: pulp.LpProblem, terms: Terms, limit: int, name: str) -> None:
    """Require Σ weight·variable ≤ limit, exactly, for binary variables and weights of any size.

    Large weights are added digit by digit with integer carries, as in a written sum, so that no
    coefficient is large enough for a solver's tolerance to matter.
    """
    if sum(weight for _, weight in terms) <= limit:
        return
    carry: Terms = []
    place = 0
    while max(weight for _, weight in terms) > SAFE_COEFFICIENT:
        onward = lp.add_variable(f"{name}_carry_{place}", 0, len(terms), cat=pulp.LpInteger)
        digits = [(variable, weight % _DIGIT) for variable, weight in terms]
        lp += weighted([*digits, *carry, (onward, -_DIGIT)]) <= limit % _DIGIT, f"{name}_{place}"
        terms = [(variable, weight // _DIGIT) for variable, weight in terms]
        carry, limit, place = [(onward, 1)], limit // _DIGIT, place + 1
    lp += weighted([*terms, *carry]) <= limit, name
