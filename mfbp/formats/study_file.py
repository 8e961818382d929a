"""The study file: one versioned JSON document, described in docs/formats.md."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np
import simplejson

from mfbp.errors import InputError
from mfbp.model.amounts import UNLIMITED, Amount, amount, finite_amount, quoted
from mfbp.model.demands import Demand, Demands
from mfbp.model.elements import failure_kinds
from mfbp.model.limits import MAX_COORDINATE, MAX_LINKS, MAX_NODES, check_count
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.risks import DEFAULT_RISK, Risk
from mfbp.model.study import Question, Scenario, Study

FORMAT = "mfbp-study"
VERSION = 1

T = TypeVar("T")
_REQUIRED: Any = object()
_LINK_DEFAULTS = {
    "cost": 1,
    "directed": True,
    "protected": False,
    "groups": (),
    "protection_cost": 1,
    "assumed": False,
}


def write(study: Study) -> bytes:
    network = study.network
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": network.name,
        "description": study.description,
        "unit": network.unit,
        "geographic": network.geographic,
        "sources": network.sources,
        "sinks": network.sinks,
        "question": {
            k: v for k, v in asdict(study.question).items() if k not in ("traffic", "growth")
        },
        "nodes": [_node_entry(network, node) for node in range(len(network.nodes))],
        "links": [_link_entry(link) for link in network.links()],
        "groups": [
            {"name": name, **_risk_entry(risk)} for name, risk in network.group_risks.items()
        ],
        "demands": [{"source": s, "sink": t, "value": v} for s, t, v in network.demands],
        "scenarios": [_scenario_entry(scenario) for scenario in study.scenarios],
    }
    encode = simplejson.JSONEncoder(ensure_ascii=False, use_decimal=True).encode

    def text(value: object) -> str:
        if isinstance(value, list) and value:  # an entry a line, for people and for diffs
            return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        return encode(value)

    lines = (f'  "{key}": {text(value)}' for key, value in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _number(value: Amount) -> Amount | str:
    return "inf" if value == UNLIMITED else value


def _risk_entry(risk: Risk) -> dict[str, Any]:
    return {key: value for key, value in vars(risk).items() if value != getattr(DEFAULT_RISK, key)}


def _node_entry(network: Network, node: int) -> dict[str, Any]:
    name, (x, y) = network.nodes[node], network.positions[node].tolist()
    place = {} if math.isnan(x) else {"x": x, "y": y}
    transit = {"no_transit": True} if name in network.no_transit else {}
    return {"name": name, **place, **_risk_entry(network.node_risk(name)), **transit}


def _link_entry(link: Link) -> dict[str, Any]:
    optional = {
        key: getattr(link, key)
        for key, usual in _LINK_DEFAULTS.items()
        if getattr(link, key) != usual
    }
    return {
        "id": link.id,
        "source": link.source,
        "target": link.target,
        "capacity": _number(link.capacity),
        **optional,
    }


def _scenario_entry(scenario: Scenario) -> dict[str, Any]:
    return {k: v for k, v in vars(scenario).items() if k != "link_changes"} | {
        "capacities": {link_id: _number(value) for link_id, value in scenario.capacities},
        "added_links": [_link_entry(link) for link in scenario.added_links],
    }


class _Entry:
    """A JSON object whose fields are checked as they are taken."""

    def __init__(self, value: object) -> None:
        if not isinstance(value, dict):
            raise InputError("it must be an object in { }.")
        self.fields: dict[str, Any] = value

    def get(self, key: str, kind: Any, default: Any = _REQUIRED) -> Any:
        value = self.fields.get(key, default)
        if value is _REQUIRED:
            raise InputError(f"“{key}” is missing.")
        if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            raise InputError(f"“{key}” cannot be {quoted(value)}.")
        return value

    def number(self, key: str, default: Any = _REQUIRED) -> Any:
        return self.get(key, int | Decimal | str, default)

    def texts(self, key: str, default: Iterable[str] = ()) -> tuple[str, ...]:
        values = self.get(key, list, list(default))
        if not all(isinstance(value, str) for value in values):
            raise InputError(f"“{key}” must be a list of names.")
        return tuple(values)

    def each(self, key: str, read_one: Callable[["_Entry"], T]) -> list[T]:
        results = []
        for number, value in enumerate(self.get(key, list, []), start=1):
            try:
                results.append(read_one(_Entry(value)))
            except InputError as error:
                raise InputError(f"Entry {number} of “{key}”: {error}") from None
        return results


def recognises(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read(document: object) -> Study:
    top = _Entry(document)
    version = top.get("version", int)
    if version > VERSION:
        raise InputError(
            f"This study is in format version {version}, and this mfbp reads up to version "
            f"{VERSION}. Update mfbp to open it."
        )
    return Study(
        _network(top),
        _question(_Entry(top.get("question", dict, {}))),
        tuple(top.each("scenarios", _scenario)),
        top.get("description", str, ""),
    )


def _network(top: _Entry) -> Network:
    check_count(len(top.get("links", list)), MAX_LINKS, "links")
    check_count(len(top.get("nodes", list, [])), MAX_NODES, "nodes")
    nodes = top.each(
        "nodes",
        lambda e: (e.get("name", str), _point(e), _risk(e), e.get("no_transit", bool, False)),
    )
    names = [name for name, *_ in nodes]
    if len(set(names)) != len(names) or "" in names:
        raise InputError("Each node of the study needs a name of its own.")
    network = Network.from_links(
        top.each("links", _link),
        nodes=names,
        source=list(top.texts("sources")),
        sink=list(top.texts("sinks")),
        name=top.get("name", str, ""),
        unit=top.get("unit", str, ""),
        node_risks={name: risk for name, _, risk, _ in nodes if risk != DEFAULT_RISK},
        group_risks=dict(top.each("groups", lambda entry: (entry.get("name", str), _risk(entry)))),
    )

    def demand(entry: _Entry) -> Demand:
        source, sink = (
            network.nodes[network.find_node(entry.get(end, str))] for end in ("source", "sink")
        )
        return Demand(source, sink, finite_amount(entry.number("value"), "the value"))

    positions = network.positions.copy()
    positions[: len(nodes)] = np.array([point for _, point, _, _ in nodes]).reshape(-1, 2)
    return replace(
        network,
        positions=positions,
        geographic=top.get("geographic", bool, False),
        no_transit=frozenset(name for name, _, _, closed in nodes if closed),
        demands=Demands.of(top.each("demands", demand)),
    )


def _point(entry: _Entry) -> tuple[float, float]:
    if "x" not in entry.fields:
        return math.nan, math.nan
    x, y = (float(Decimal(entry.get(axis, int | Decimal))) for axis in "xy")
    if not (abs(x) < MAX_COORDINATE and abs(y) < MAX_COORDINATE):
        raise InputError("its position is not a pair of ordinary numbers.")
    return x, y


def _risk(entry: _Entry) -> Risk:
    return Risk(
        entry.number("cost", 1),
        entry.get("protected", bool, False),
        entry.number("protection_cost", 1),
    )


def _link(entry: _Entry) -> Link:
    return Link(
        entry.get("source", str),
        entry.get("target", str),
        entry.number("capacity"),
        entry.number("cost", 1),
        id=entry.get("id", str, ""),
        directed=entry.get("directed", bool, True),
        protected=entry.get("protected", bool, False),
        groups=entry.texts("groups"),
        protection_cost=entry.number("protection_cost", 1),
        assumed=entry.get("assumed", bool, False),
    )


def _question(entry: _Entry) -> Question:
    usual = Question()
    wording = entry.get("wording", str, usual.wording)
    if wording not in ("phi", "at_least"):
        raise InputError(
            f"The question's wording must be “phi” or “at_least”, not {quoted(wording)}."
        )
    return Question(
        wording,
        str(entry.number("target", usual.target)),
        str(entry.number("budget", usual.budget)),
        entry.get("use_budget", bool, usual.use_budget),
        failure_kinds(entry.texts("fail", usual.fail)),
    )


def _scenario(entry: _Entry) -> Scenario:
    capacities = entry.get("capacities", dict, {})
    return Scenario(
        entry.get("name", str),
        entry.texts("failed_links"),
        entry.texts("failed_nodes"),
        entry.texts("failed_groups"),
        tuple((link_id, amount(value, "a capacity")) for link_id, value in capacities.items()),
        tuple(entry.each("added_links", _link)),
    )
