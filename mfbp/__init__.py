"""The cheapest failures that push a network's flow down to a target, with proof.

The names below are the whole public surface; docs/library.md describes them.
"""

from typing import TYPE_CHECKING

from mfbp.analysis.blocker import interdict, solve
from mfbp.analysis.critical import alternatives, critical
from mfbp.analysis.frontier import sweep
from mfbp.analysis.hardening import harden, protect
from mfbp.analysis.pairs import pairs
from mfbp.analysis.results import (
    Alternatives,
    Comparison,
    Frontier,
    Hardening,
    Loss,
    Outlook,
    Pair,
    Pairs,
    Progress,
    Ranking,
    Report,
    Solution,
    Step,
    to_json,
)
from mfbp.analysis.scenarios import compare
from mfbp.errors import InputError, MfbpError, SolverError
from mfbp.formats.graphs import from_networkx
from mfbp.formats.reading import read, read_study
from mfbp.formats.writing import convert, write
from mfbp.model.amounts import UNLIMITED
from mfbp.model.elements import Element
from mfbp.model.generators import grid_network, random_network
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.risks import Risk
from mfbp.model.study import Question, Scenario, Study

if TYPE_CHECKING:
    from mfbp.views.report import report
else:

    def __getattr__(name: str) -> object:
        # The drawing libraries take a second to load, and only the report needs them.
        if name != "report":
            raise AttributeError(f"module 'mfbp' has no attribute {name!r}")
        from mfbp.views.report import report

        return report


__version__ = "1.0.0"

__all__ = [
    "UNLIMITED",
    "Alternatives",
    "Comparison",
    "Element",
    "Frontier",
    "Hardening",
    "InputError",
    "Link",
    "Loss",
    "MfbpError",
    "Network",
    "Outlook",
    "Pair",
    "Pairs",
    "Progress",
    "Question",
    "Ranking",
    "Report",
    "Risk",
    "Scenario",
    "Solution",
    "SolverError",
    "Step",
    "Study",
    "alternatives",
    "compare",
    "convert",
    "critical",
    "from_networkx",
    "grid_network",
    "harden",
    "interdict",
    "pairs",
    "protect",
    "random_network",
    "read",
    "read_study",
    "report",
    "solve",
    "sweep",
    "to_json",
    "write",
]
