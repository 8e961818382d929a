"""The study file: one versioned JSON document, described in docs/formats.md."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import simplejson

from mfbp.errors import InputError, Note
from mfbp.formats.shared import bulk
from mfbp.formats.shared.exporting import cell_texts, node_extra, risk_columns
from mfbp.formats.shared.nodes import changed_risks
from mfbp.formats.shared.records import (
    EXTRA,
    Records,
    json_texts,
    json_values,
    unknown_keys,
    written,
)
from mfbp.model.amounts import UNLIMITED, quoted
from mfbp.model.attributes import LINK_ATTRIBUTES, Attribute, Kind, attributes_of
from mfbp.model.demands import Demands
from mfbp.model.elements import failure_kinds
from mfbp.model.limits import MAX_COORDINATE, MAX_LINKS, MAX_NODES, check_count
from mfbp.model.links import Link, LinkTable
from mfbp.model.network import Network, completed_ids
from mfbp.model.risks import DEFAULT_RISK, Risk
from mfbp.model.study import Question, Scenario, Study
from mfbp.model.units import standard_unit

FORMAT = "mfbp-study"
VERSION = 2

# Version 1 ignored every other attribute, whatever it held.
_VERSION_1 = {"capacity", "cost", "directed", "protected", "groups", "protection_cost", "assumed"}
_SIZE = replace(LINK_ATTRIBUTES["capacity"], name="value")
_NO_TRANSIT = replace(LINK_ATTRIBUTES["protected"], name="no_transit")
_REQUIRED: Any = object()
_encode = simplejson.JSONEncoder(ensure_ascii=False, use_decimal=True).encode


def write(study: Study) -> bytes:
    network, demands = study.network, study.network.demands
    heading = {
        "format": FORMAT,
        "version": VERSION,
        "name": network.name,
        "description": study.description,
        "unit": network.unit,
        "geographic": network.geographic,
        "sources": network.sources,
        "sinks": network.sinks,
        "question": asdict(study.question),
        **({"demands_assumed": True} if demands.assumed else {}),
    }
    ends = json_texts(bulk.texts(demands.names))
    groups = [name for name, risk in network.group_risks.items() if risk != DEFAULT_RISK]
    scenarios = ",".join(f"\n    {_scenario_text(scenario)}" for scenario in study.scenarios)
    parts = {key: _encode(value) for key, value in heading.items()} | {
        "nodes": written(_node_columns(network)),
        "links": written(_link_columns(network.table, network.nodes)),
        "groups": written(_risk_columns("group", groups, network.group_risks)),
        "demands": written(
            {
                "source": ends.take(demands.source),
                "sink": ends.take(demands.target),
                "value": json_values(_SIZE, demands.size),
            }
        ),
        "scenarios": f"[{scenarios}\n  ]" if scenarios else "[]",
    }
    return ("{\n" + ",\n".join(f'  "{k}": {text}' for k, text in parts.items()) + "\n}\n").encode()


def _link_columns(table: LinkTable, nodes: Sequence[str]) -> dict[str, pa.StringArray]:
    names = json_texts(bulk.texts(nodes))
    return {
        "id": json_texts(table.ids),
        "source": names.take(table.tail),
        "target": names.take(table.head),
        **{
            name: json_values(attribute, getattr(table, name))
            for name, attribute in LINK_ATTRIBUTES.items()
            if table.is_set(name)
        },
        **{EXTRA + header: json_texts(cells) for header, cells in table.extra.items()},
    }


def _risk_columns(
    kind: Kind, names: Sequence[str], risks: Mapping[str, Risk]
) -> dict[str, pa.StringArray]:
    columns = {"name": json_texts(bulk.texts(names))}
    for name, column in risk_columns(kind, names, risks).items():
        columns[name] = json_values(attributes_of(kind)[name], column)
    return columns


def _node_columns(network: Network) -> dict[str, pa.StringArray]:
    columns = _risk_columns("node", network.nodes, network.node_risks)
    closed = np.array([node in network.no_transit for node in network.nodes], dtype=bool)
    return {
        "name": columns["name"],
        **dict(zip("xy", map(cell_texts, network.positions.T), strict=True)),
        **columns,
        "no_transit": json_values(_NO_TRANSIT, closed),
        **{EXTRA + header: json_texts(cells) for header, cells in node_extra(network).items()},
    }


def _scenario_text(scenario: Scenario) -> str:
    def number(value: Any) -> Any:
        return "inf" if value == UNLIMITED else value

    links = scenario.added_links
    nodes = list(dict.fromkeys(end for link in links for end in (link.source, link.target)))
    table = LinkTable.of(links, {node: position for position, node in enumerate(nodes)})
    added = written(_link_columns(table, nodes)).replace("\n    ", " ").replace("\n  ", " ")
    entry = vars(scenario) | {
        "capacities": {link: number(value) for link, value in scenario.capacities},
        "added_links": simplejson.RawJSON(added),
        "link_changes": [(link, name, number(v)) for link, name, v in scenario.link_changes],
    }
    return _encode(entry)


def recognises(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read(document: object) -> Study:
    """The study in a parsed document. What it holds to no effect is in its notes."""
    return _Reader(document).study()


class _Entry:
    """A JSON object whose fields are checked as they are taken."""

    def __init__(self, value: object, where: str) -> None:
        if not isinstance(value, dict):
            raise InputError("it must be an object in { }.")
        self.fields: dict[str, Any] = value
        self._where, self._taken = where, {"format"}

    def get(self, key: str, kind: Any, default: Any = _REQUIRED) -> Any:
        self._taken.add(key)
        value = self.fields.get(key, default)
        if value is _REQUIRED:
            raise InputError(f"“{key}” is missing.")
        if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            raise InputError(f"“{key}” cannot be {quoted(value)}.")
        return value

    def texts(self, key: str, default: Iterable[str] = ()) -> tuple[str, ...]:
        values = self.get(key, list, list(default))
        if not all(isinstance(value, str) for value in values):
            raise InputError(f"“{key}” must be a list of names.")
        return tuple(values)

    def notes(self) -> Iterable[Note]:
        return unknown_keys(self.fields, self._taken, self._where)


class _Reader:
    def __init__(self, document: object) -> None:
        self.top = _Entry(document, "the study")
        self.parts: list[_Entry | Records] = [self.top]
        self.version = self.top.get("version", int)
        if self.version > VERSION:
            raise InputError(
                f"This study is in format version {self.version}, and this mfbp reads up to "
                f"version {VERSION}. Update mfbp to open it."
            )

    def study(self) -> Study:
        network = self.network()
        question = self.question(bool(network.demands) and not (network.sources or network.sinks))
        scenarios = []
        for number, value in enumerate(self.top.get("scenarios", list, []), start=1):
            try:
                scenarios.append(self.scenario(self.entry(value, f"scenario {number}")))
            except InputError as error:
                raise InputError(f"Entry {number} of “scenarios”: {error}") from None
        description = self.top.get("description", str, "")
        notes = [note for part in self.parts for note in part.notes()]
        if notes and self.version < VERSION:
            notes.append(Note(f"The study is in version 1. Newer keys need “version”: {VERSION}."))
        notes += [
            Note(f"{network.unknown_group(group)} What is set for it has no effect.")
            for group in network.group_risks
            if group not in network.groups
        ]
        try:
            question.check(network.unit)
        except InputError as error:
            notes.append(Note(f"The saved question cannot be asked as it is. {error.text}"))
        network = replace(network, notes=tuple(notes)) if notes else network
        return Study(network, question, tuple(scenarios), description)

    def entry(self, value: object, where: str) -> _Entry:
        self.parts.append(entry := _Entry(value, where))
        return entry

    def records(self, owner: _Entry, key: str, default: Any = ()) -> Records:
        content = owner.get(key, list | dict, [] if default == () else default)
        self.parts.append(records := Records(key, content))
        return records

    def present(self, records: Records, kind: Kind) -> dict[str, Attribute]:
        """The attributes that these records have a column for."""
        return {
            name: attribute
            for name, attribute in attributes_of(kind).items()
            if (self.version > 1 or name in _VERSION_1) and records.has(name)
        }

    def network(self) -> Network:
        top = self.top
        nodes, groups = self.records(top, "nodes"), self.records(top, "groups")
        check_count(nodes.count, MAX_NODES, "nodes")
        listed = nodes.values("name", (str,), required=True)
        if len(set(listed)) != len(listed) or "" in listed:
            raise InputError("Each node of the study needs a name of its own.")
        table, names = self.links(self.records(top, "links", _REQUIRED), listed)
        positions = np.full((len(names), 2), np.nan)
        positions[: len(listed)] = _points(nodes)
        extra = {header: cells.to_pylist() for header, cells in nodes.extra().items()}
        rows = ({h: cells[n] for h, cells in extra.items() if cells[n]} for n in range(len(listed)))
        network = Network(
            names,
            table,
            positions,
            sources=tuple(dict.fromkeys(top.texts("sources"))),
            sinks=tuple(dict.fromkeys(top.texts("sinks"))),
            name=top.get("name", str, ""),
            unit=standard_unit(top.get("unit", str, "")),
            geographic=top.get("geographic", bool, False),
            node_risks=self.risks(nodes, "node"),
            group_risks=self.risks(groups, "group"),
            no_transit=frozenset(listed[n] for n in np.flatnonzero(nodes.column(_NO_TRANSIT))),
            node_extra={name: row for name, row in zip(listed, rows, strict=True) if row},
        )
        demands = self.records(top, "demands")
        ends, source, target = bulk.numbered(
            demands.texts("source", True), demands.texts("sink", True)
        )
        size, assumed = demands.column(_SIZE, True), top.get("demands_assumed", bool, False)
        return replace(network, demands=Demands(tuple(ends), source, target, size, assumed))

    def links(self, links: Records, nodes: Sequence[str] = ()) -> tuple[LinkTable, tuple[str, ...]]:
        """The table, and its nodes: those given, and then any others that it names."""
        check_count(links.count, MAX_LINKS, "links")
        ends = links.texts("source", True), links.texts("target", True)
        for row in np.flatnonzero(~(bulk.filled(ends[0]) & bulk.filled(ends[1])))[:1].tolist():
            raise links.error(row, "one end has no name.")
        names, tail, head = bulk.numbered(*ends, nodes)
        attributes = self.present(links, "link") | {"capacity": LINK_ATTRIBUTES["capacity"]}
        stored = {name: links.column(a, name == "capacity") for name, a in attributes.items()}
        ids = links.texts("id")
        # A scenario's new links get their ids when it is applied.
        if links.name == "links" and not bulk.are_ids(ids):
            ids = bulk.texts(completed_ids(ids.to_pylist()))
        return LinkTable(tail, head, ids, stored, links.extra()), tuple(names)

    def risks(self, records: Records, kind: Kind) -> dict[str, Risk]:
        names = records.values("name", (str,), required=True)
        columns = {key: records.column(a) for key, a in self.present(records, kind).items()}
        return changed_risks({}, names, columns)

    def question(self, usually_traffic: bool) -> Question:
        entry, usual = self.entry(self.top.get("question", dict, {}), "“question”"), Question()
        typed: dict[str, Any] = {
            key: str(entry.get(key, int | Decimal | str, getattr(usual, key)))
            for key in ("target", "budget", "growth")
        }
        return Question(
            entry.get("wording", str, usual.wording),
            use_budget=entry.get("use_budget", bool, usual.use_budget),
            fail=failure_kinds(entry.texts("fail", usual.fail)),
            traffic=entry.get("traffic", bool, usually_traffic),
            failures=max(entry.get("failures", int, usual.failures), 0),
            **typed,
        )

    def scenario(self, entry: _Entry) -> Scenario:
        table, nodes = self.links(self.records(entry, "added_links"))
        added: tuple[Link, ...] = tuple(table.records(nodes))
        changes = entry.get("link_changes", list, [])
        if not all(isinstance(c, list) and len(c) == 3 and isinstance(c[1], str) for c in changes):
            raise InputError("each of “link_changes” must be [link id, attribute, value].")
        return Scenario(
            entry.get("name", str),
            entry.texts("failed_links"),
            entry.texts("failed_nodes"),
            entry.texts("failed_groups"),
            entry.get("capacities", dict, {}),
            added,
            changes,
        )


def _points(nodes: Records) -> Any:
    """One (x, y) a node; NaN where it has none."""
    x = nodes.values("x", (int, Decimal))
    y = nodes.values("y", (int, Decimal))
    points = np.array([[np.nan if v is None else float(Decimal(v)) for v in a] for a in (x, y)]).T
    placed = np.array([value is not None for value in x], dtype=bool)
    for row in np.flatnonzero(placed & ~(np.abs(points) < MAX_COORDINATE).all(axis=1))[:1].tolist():
        raise nodes.error(row, "its position is not a pair of ordinary numbers.")
    points[~placed] = np.nan
    return points
