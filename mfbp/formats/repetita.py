"""REPETITA's .graph and .demands files. Nodes are named by their numbers, as the files do."""

import io
import re

import pyarrow as pa

from mfbp.errors import InputError
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted

_SECTION = re.compile(r"(NODES|EDGES|DEMANDS)[ \t]+(\d{1,9})")


def recognises(content: Content) -> bool:
    return content.shows(r"(?m)^(NODES|DEMANDS)[ \t]+\d+\s*\n\s*label\s")


def read(content: Content, options: ReadOptions) -> Draft:
    collector = Collector("REPETITA", "Line")
    collector.unit = "kb/s"
    section, announced = "", {}
    for number, line in enumerate(map(str.strip, io.StringIO(content.text)), start=1):
        if start := _SECTION.fullmatch(line):
            section, announced[start[1]] = start[1], int(start[2])
            continue
        match section, line.split():
            case (_, []) | (_, ["label", "x" | "src", *_]) | ("", _):
                pass
            case "NODES", [*label, x, y] if label:
                place = {"x": x, "y": y, "place": " ".join(label)}
                collector.add_node(str(len(collector.nodes)), place)
            case "EDGES", [label, tail, head, weight, bandwidth, delay]:
                values = {"id": label, "metric": weight, "capacity": bandwidth, "delay": delay}
                collector.add_link(tail, head, values, number)
            case "DEMANDS", [_, source, target, size]:
                collector.add_demand(source, target, size, number)
            case _:
                raise InputError(f"Line {number}: {quoted(line)} is not an entry of {section}.")
    found = {"NODES": collector.nodes, "EDGES": collector.links, "DEMANDS": collector.demands}
    for section, count in announced.items():
        if count != len(found[section]):
            raise InputError(
                f"The file announces {count} {section.lower()} but has {len(found[section])}. "
                "It may be cut short."
            )
    if "NODES" in announced and "EDGES" not in announced:
        raise InputError("The REPETITA file has no EDGES. It may be cut short.")
    draft = collector.finish(prescribed=True, may_be_geographic=True)
    draft.tables[0].circuits = pa.repeat("any", len(draft.tables[0]))
    return draft
