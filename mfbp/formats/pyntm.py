"""pyNTM's model file: tables of interfaces, nodes and demands, each under its name."""

import io
import re
from collections import Counter

import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted

_SECTION = re.compile(r'"?([A-Z_]+)_TABLE"?[\s,;]*')
# The columns that each table must have. Here "cost" is the routing metric.
_NEEDED = {
    "INTERFACES": ("node_object_name", "remote_node_object_name", "cost", "capacity"),
    "NODES": ("name",),
    "DEMANDS": ("source", "dest", "traffic"),
}


def recognises(content: Content) -> bool:
    return content.shows(r'(?m)^"?INTERFACES_TABLE')


def read(content: Content, options: ReadOptions) -> Draft:
    collector, sections = Collector("pyNTM", "Line"), _sections(content.text)
    nodes = {row.pop("name"): row for _, row in sections.pop("NODES", [])}
    for number, row in sections.pop("INTERFACES", []):
        ends = row.pop("node_object_name"), row.pop("remote_node_object_name")
        row["metric"] = row.pop("cost")
        collector.add_link(*ends, row, number)
        nodes |= {end: {} for end in ends if end and end not in nodes}
    for name, row in nodes.items():
        collector.add_node(name, row)
    for number, row in sections.pop("DEMANDS", []):
        collector.add_demand(row["source"], row["dest"], row["traffic"], number)
    draft = collector.finish(prescribed=True, may_be_geographic=True)
    links = draft.tables[0]
    ids = links.columns.get("circuit_id", bulk.texts([""] * len(links)))
    links.circuits = pc.if_else(bulk.filled(ids), ids, "any")
    assert links.ends
    arcs = list(zip(*(end.to_pylist() for end in links.ends), strict=True))
    count = Counter(arcs)
    for lone in [n for n, arc in enumerate(arcs) if count[arc] != count[arc[::-1]]][:1]:
        draft.notes.append(f"{links.place(lone)}: an interface with no opposite is a one-way link.")
    draft.notes += [
        f"{name}_TABLE is not read: mfbp does not model RSVP or any other tunnels."
        if "RSVP" in name
        else f"{name}_TABLE is not read."
        for name in sections
    ]
    return draft


def _sections(text: str) -> dict[str, list[tuple[int, dict[str, str]]]]:
    """Each table's rows, with their line numbers."""
    sections: dict[str, list[tuple[int, dict[str, str]]]] = {}
    header: list[str] = []
    name, separator = "", "\t"
    for number, line in enumerate(map(str.strip, io.StringIO(text)), start=1):
        if start := _SECTION.fullmatch(line):
            name, header = start[1], []
            sections.setdefault(name, [])
        elif not name or not line.strip(",;"):
            continue
        elif not header:
            separator = next((mark for mark in "\t,;" if mark in line), " ")
            if separator == "\t" and re.search(r"\w +\w", line):  # spaces and tabs are mixed
                separator = " "
            header = [cell.lower() for cell in _cells(line, separator)]
            for title in [title for title in _NEEDED.get(name, ()) if title not in header][:1]:
                raise InputError(f"Line {number}: the {name}_TABLE has no column “{title}”.")
        else:
            cells = _cells(line, separator)
            if len(cells) < len(_NEEDED.get(name, ())):
                cells = line.split()  # pyNTM itself splits at any white space
            if name == "INTERFACES" and len(cells) <= header.index("capacity"):
                raise InputError(f"Line {number}: {quoted(line)} is not an interface.")
            cells += [""] * len(header)
            sections[name].append((number, dict(zip(header, cells, strict=False))))
    return sections


def _cells(line: str, separator: str) -> list[str]:
    cells = (
        line.split()
        if separator == " "
        else re.split("\t+" if separator == "\t" else separator, line)
    )
    return [cell.strip(' "') for cell in cells]
