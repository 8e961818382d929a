"""The cheapest failures that push a network's flow down to a target, with proof.

The names below are the whole public surface; docs/library.md describes them.
"""

from mfbp.amounts import UNLIMITED
from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.critical import alternatives, critical
from mfbp.analysis.frontier import sweep
from mfbp.analysis.hardening import harden
from mfbp.analysis.pairs import pairs
from mfbp.errors import InputError, MfbpError, SolverError
from mfbp.formats.graphs import from_networkx
from mfbp.formats.reading import read, read_study
from mfbp.formats.writing import convert, write
from mfbp.generators import grid_network, random_network
from mfbp.links import Link
from mfbp.network import Network, Risk
from mfbp.results import (
    Alternatives,
    Element,
    Frontier,
    Hardening,
    Loss,
    Pair,
    Pairs,
    Progress,
    Ranking,
    Solution,
    Step,
    to_json,
)
from mfbp.study import Question, Scenario, Study

__version__ = "1.0.0"

__all__ = [
    "UNLIMITED", "Alternatives", "Element", "Frontier", "Hardening", "InputError", "Link", "Loss",
    "MfbpError", "Network", "Pair", "Pairs", "Progress", "Question", "Ranking", "Risk", "Scenario",
    "Solution", "SolverError", "Step", "Study", "alternatives", "convert", "critical", "from_networkx",
    "grid_network", "harden", "interdict", "pairs", "random_network", "read", "read_study", "solve",
    "sweep", "to_json", "write",
]  # fmt: skip
