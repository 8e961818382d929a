"""The models that the lessons print, whole, in LaTeX. The tests solve this very text."""

import numpy as np

from mfbp.model.network import Network

BLOCKER_CREDIT = (
    "These models are from Bentoumi, Furini, Mahjoub and Martin, *An integer linear programming "
    "formulation for the maximum flow blocker problem*."
)
INTERDICTION_CREDIT = (
    "The blocker's model is Bentoumi, Furini, Mahjoub and Martin's, and the interdiction model is "
    "Wood's (1993)."
)
NOTATION = (
    "The nodes $V$ include the source $s$ and the sink $t$. Each one-way link $a$ in $A$ has a "
    "capacity $c_a$ and a cost $r_a$."
)

_EACH_ARC = r"\text{for all } a \in A"
_EACH_ARC_BY_ENDS = r"\text{for all } a = (u,v) \in A"
_EACH_NODE = r"\text{for all } v \in V"
_COST = r"\sum_{a \in A} r_a x_a"
_KEPT = r"\sum_{a \in A} c_a \mu_a"

Row = tuple[str, str]  # what must hold, and for what


def _balance(node: str) -> str:
    return rf"\sum_{{a \text{{ into }} {node}}} y_a - \sum_{{a \text{{ out of }} {node}}} y_a"


_CONSERVATION = [
    (rf"{_balance('v')} = 0", r"\text{for all } v \ne s, t"),
    (rf"{_balance('s')} = -f", ""),
    (rf"{_balance('t')} = f", ""),
]
_FLOW_SIGNS = [(r"y_a \ge 0", _EACH_ARC), (r"f \ge 0", "")]
_CUT = [
    (r"\mu_a + x_a + \gamma_v - \gamma_u \ge 0", _EACH_ARC_BY_ENDS),
    (r"\gamma_s - \gamma_t \ge 1", ""),
]
_BINARY = [(r"x_a, \mu_a \in \{0,1\}", _EACH_ARC), (r"\gamma_v \in \{0,1\}", _EACH_NODE)]


def _model(sense: str, objective: str, *rows: Row) -> str:
    lines = [rf"{sense} \;\; & {objective}"]
    for number, (row, scope) in enumerate(rows):
        lead = r"\text{s.t.} \;\;" if number == 0 else ""
        lines.append(f"{lead} & {row} && {scope}")
    return "\\small \\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


LEADER = _model(r"\min", _COST, (r"F(x) \le \Phi", ""), (r"x_a \in \{0,1\}", _EACH_ARC))
FOLLOWER = _model(r"\max", "f", *_CONSERVATION, (r"y_a \le c_a (1 - x_a)", _EACH_ARC), *_FLOW_SIGNS)
PENALISED_FOLLOWER = _model(
    r"\max",
    r"f - \sum_{a \in A} x_a y_a",
    *_CONSERVATION,
    (r"y_a \le c_a", _EACH_ARC),
    *_FLOW_SIGNS,
)
DUAL = _model(
    r"\min", _KEPT, *_CUT, (r"\mu_a \ge 0", _EACH_ARC), (r"\gamma_v \in \mathbb{R}", _EACH_NODE)
)
BLOCKER = _model(r"\min", _COST, (rf"{_KEPT} \le \Phi", ""), *_CUT, *_BINARY)
INTERDICTION = _model(r"\min", _KEPT, (rf"{_COST} \le \Psi", ""), *_CUT, *_BINARY)


def conventions(network: Network) -> str:
    """How what is special in this network fits the models, in Markdown."""
    table = network.table
    unlimited = np.append(table.unlimited, table.capacity_back.unlimited)
    rules = (
        (not table.directed.all(), "a two-way link is two opposite ones with one $x$, paid once"),
        (table.protected.any(), "a protected link has $x = 0$"),
        (unlimited.any(), r"an unlimited link has no capacity row, and so $\mu = 0$"),
        (len(network.roles) > 2, "all sources are one node, and so are all sinks"),
        (network.no_transit, "links at nodes without through traffic are left out"),
    )
    applying = [rule for applies, rule in rules if applies]
    return f"In this network, {'; '.join(applying)}." if applying else ""
