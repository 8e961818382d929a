"""What all users of HiGHS share, without loading PuLP."""

import math
from typing import Any

# HiGHS accepts errors of 1e-6 in a variable, so a coefficient far above this could hide a whole
# unit.
SAFE_COEFFICIENT = 2**16

_HEURISTICS = ("rins", "rens", "root_reduced_cost", "feasibility_jump")


def make_lean(highs: Any, below: float, known: float = -math.inf) -> None:
    """For a small model with a good answer in hand: look only `below` that, and go straight to it.

    On such models HiGHS's heuristics and restarts take most of its time. An answer as low as the
    bound that is already `known` needs no proof.
    """
    highs.setOptionValue("objective_bound", below - 0.5)
    highs.setOptionValue("objective_target", known + 0.5)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_heuristic_effort", 0.0)
    highs.setOptionValue("mip_pscost_minreliable", 0)
    highs.setOptionValue("mip_allow_restart", False)
    highs.setOptionValue("mip_detect_symmetry", False)
    for name in _HEURISTICS:
        highs.setOptionValue(f"mip_heuristic_run_{name}", False)
