"""Solve what the lessons print, knowing only how to read it."""

import math
import random
import re

import pulp
import pytest

import mfbp
from mfbp import Link, Network
from mfbp.analysis.lessons.models import compact_model, whole_solution
from mfbp.analysis.routing import route
from mfbp.views.lessons import models, written
from tests.oracle import Oracle, keys

SCOPES = {
    "": lambda arcs, nodes: [{}],
    r"\text{for all } a \in A": lambda arcs, nodes: [{"a": a} for a in arcs],
    r"\text{for all } a = (u,v) \in A": lambda arcs, nodes: [
        {"a": a, "u": a.source, "v": a.target} for a in arcs
    ],
    r"\text{for all } v \in V": lambda arcs, nodes: [{"v": v} for v in nodes],
    r"\text{for all } v \ne s, t": lambda arcs, nodes: [{"v": v} for v in nodes if v not in "st"],
}


def as_python(latex):
    text = re.sub(r"\\(mu|gamma|Phi|Psi)", r"\1", latex)
    text = re.sub(r"(_[a-z]) (?=[a-z(])", r"\1 * ", text)
    term = r" ((?:\w+ \* )?\w+)"
    text = re.sub(r"\\sum_\{a \\in A\}" + term, r"total(\1 for a in A)", text)
    for words, end in (("into", "target"), ("out of", "source")):
        arcs = rf"\\sum_\{{a \\text\{{ {words} \}} (\w)\}}"
        text = re.sub(arcs + term, rf"total(\2 for a in A if a.{end} == \1)", text)
    text = re.sub(r"\b(\w+)_([a-z])\b", r"\1[\2]", text)
    return text.replace(" = ", " == ").replace(r"\le", "<=").replace(r"\ge", ">=")


def optimum(lp):
    lp.solve(pulp.HiGHS(msg=False, gapRel=0))
    assert pulp.LpStatus[lp.status] == "Optimal"
    return round(pulp.value(lp.objective) or 0, 6)


def solved(latex, network, **given):
    """Every variable is free until a printed row says otherwise."""
    first, *rows = (line.removesuffix(r" \\").split("&") for line in latex.splitlines()[1:-1])
    lp = pulp.LpProblem("printed", pulp.LpMaximize if r"\max" in first[0] else pulp.LpMinimize)
    arcs, nodes = list(network.links()), network.nodes
    names = {"A": arcs, "s": "s", "t": "t", "total": pulp.lpSum, "f": lp.add_variable("f")}
    names |= {"c": {a: a.capacity for a in arcs}, "r": {a: a.cost for a in arcs}}
    for family, owners in (("x", arcs), ("y", arcs), ("mu", arcs), ("gamma", nodes)):
        names[family] = {one: lp.add_variable(f"{family}{i}") for i, one in enumerate(owners)}
    names |= given
    lp.setObjective(pulp.lpSum([eval(as_python(first[1].strip()), names)]))
    for _, row, _, scope in rows:
        left, _, domain = row.strip().rpartition(" \\in \\")
        for bound in SCOPES[scope.strip()](arcs, nodes):
            if domain == r"{0,1\}":
                for variable in eval(f"[{as_python(left)}]", names | bound):
                    variable.cat, variable.lowBound, variable.upBound = pulp.LpInteger, 0, 1
            elif domain != "mathbb{R}":
                lp += eval(as_python(row.strip()), names | bound)
    return optimum(lp)


def seeded(seed, **kinds):
    rng = random.Random(seed)
    pairs = ["sa", "sb", "at", "bt", *(rng.sample("stab", 2) for _ in range(3))]
    links = [
        Link(*ends, rng.randint(1, 9), rng.randint(1, 5), **{k: v(rng) for k, v in kinds.items()})
        for ends in pairs
    ]
    return Network.from_links(links, source="s", sink="t")


@pytest.mark.parametrize("seed", range(6))
def test_each_printed_model_has_the_optimum_that_the_lesson_claims(seed):
    network = seeded(seed)
    oracle, rng = Oracle(network, "links", False), random.Random(seed)
    failed = rng.sample(range(7), 2)
    x = {link: int(position in failed) for position, link in enumerate(network.links())}
    left = oracle.flows[keys(route(network, failed).failed)]
    for model in (models.FOLLOWER, models.PENALISED_FOLLOWER, models.DUAL):
        assert solved(model, network, x=x) == left
    phi = int(oracle.max_flow // 2)
    assert solved(models.BLOCKER, network, Phi=phi) == oracle.cheapest(phi)
    assert solved(models.INTERDICTION, network, Psi=4) == mfbp.interdict(network, 4).remaining_flow


def test_the_printed_leader_has_the_blocker_s_optimum():
    network = seeded(1)
    oracle, arcs = Oracle(network, "links", False), list(network.links())
    objective, row, domain = (
        line.split("&")[1].rstrip("\\").strip() for line in models.LEADER.splitlines()[1:-1]
    )
    assert domain == r"x_a \in \{0,1\}"
    costs = []
    for failed, flow in oracle.flows.items():
        names = {"A": arcs, "total": sum, "F": lambda _, flow=flow: flow, "Phi": 3}
        names |= {
            "x": {a: int(("link", a.id) in failed) for a in arcs},
            "r": {a: a.cost for a in arcs},
        }
        if eval(as_python(row), names):
            costs.append(eval(as_python(objective), names))
    assert min(costs) == mfbp.solve(network, 3).cost > 0


def written_out(network, phi):
    model = compact_model(network, phi)
    rows, _ = written.model_rows(model, whole_solution(route(network)))
    return written.model_text(model).splitlines(), [row for row, _ in rows.rows]


@pytest.mark.parametrize("seed", range(12))
def test_the_model_written_out_for_a_network_costs_what_the_solver_finds(seed):
    network = seeded(
        seed,
        reverse_capacity=lambda rng: rng.choice([None, None, 2, 20, math.inf]),
        protected=lambda rng: rng.random() < 0.1,
    )
    network = network.between(["s", "a"] if seed % 4 == 0 else "s")
    best = mfbp.solve(network, 7.5)
    (objective, target, *separations, _, domain), rows = written_out(network, best.phi)
    assert "every x, μ and gamma is 0 or 1" in domain
    lp, variables = pulp.LpProblem("written"), {}

    def variable(name):
        if name not in variables:
            variables[name] = lp.add_variable(f"v{len(variables)}", cat=pulp.LpBinary)
        return variables[name]

    def value(text):
        text = re.sub(r"[xμ]\d+′?|gamma\[\w+\]", lambda name: f"variable({name[0]!r})", text)
        text = re.sub(r"(\d) v", r"\1 * v", text).replace("−", "-")
        return eval(text.replace("≥", ">=").replace("≤", "<="), {"variable": variable})

    lp.setObjective(value(objective[10:]))
    for row in (target[10:].split("  (")[0], *(line[10:] for line in separations), *rows):
        lp += value(row)
    assert optimum(lp) == best.cost


def test_the_written_model_says_how_it_rounds_and_joins_several_sources():
    links = [("a", "t", 15 * 10**9), ("b", "t", 10 * 10**9, 2), ("a", "b", 5 * 10**9)]
    network = Network.from_links(links, source=["a", "b"], sink="t", unit="b/s")
    assert written_out(network, 125 * 10**8)[0][:4] == [
        "minimise  x1 + 2 x2",
        "with      15 μ1 + 10 μ2 ≤ 10, in Gb/s"
        "  (Φ = 12.5, rounded down: every flow is a multiple of 5)",
        "and       gamma[a] − gamma[t] ≥ 1",
        "and       gamma[b] − gamma[t] ≥ 1",
    ]
