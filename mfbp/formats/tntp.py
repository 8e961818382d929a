"""The TNTP format of road networks: the file of links, and the file of trips."""

import io
import re

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted

_NUMBER = re.compile(r"\d{1,18}")


def recognises(content: Content) -> bool:
    return content.shows(
        r"(?im)^\s{0,80}<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>|\AOrigin\s+\d+\s+\d+\s*:"
    )


def read(content: Content, options: ReadOptions) -> Draft:
    metadata: dict[str, str] = {}
    lines, headers = [], []
    for number, line in enumerate(map(str.strip, io.StringIO(content.text)), start=1):
        if tag := re.match(r"<([^>]*)>(.*)", line):
            metadata[tag[1].upper()] = tag[2].strip()
        elif line.startswith("~"):
            headers.append(line)
        elif line:
            lines.append((number, line))
    if lines and lines[0][1].lower().startswith("origin"):
        return _trips(lines, metadata)
    return _links(
        lines, metadata, " ".join([metadata.get("ORIGINAL HEADER", ""), *headers]), options
    )


def _stated(metadata: dict[str, str], tag: str, default: int) -> int:
    if tag in metadata and not _NUMBER.fullmatch(metadata[tag]):
        raise InputError(f"<{tag}> must be a whole number, not {quoted(metadata[tag])}.")
    return int(metadata.get(tag, default))


def _links(
    lines: list[tuple[int, str]], metadata: dict[str, str], header: str, options: ReadOptions
) -> Draft:
    collector = Collector("TNTP", "Line")
    collector.unit = "veh/h" if "veh/h" in header else ""
    unit = re.search(r"(?i)length\s*(\([^)]*\))", header)
    titles = ("capacity", f"length {unit[1]}" if unit else "length")
    if re.search(r"(?i)node\s+length\b[^~]{0,12}capacity", header):
        titles = titles[::-1]
    nodes: set[str] = set()
    for number, line in lines:
        cells = line.rstrip(";").split()
        if len(cells) < 3 or not all(map(_NUMBER.fullmatch, cells[:2])):
            raise InputError(
                f"Line {number}: {quoted(line)} is not a link (from, to, capacity, …)."
            )
        collector.add_link(cells[0], cells[1], dict(zip(titles, cells[2:], strict=False)), number)
        nodes.update(cells[:2])
    if (announced := _stated(metadata, "NUMBER OF LINKS", len(lines))) != len(lines):
        raise InputError(
            f"The file announces {announced} links but has {len(lines)}. It may be cut short."
        )
    first = _stated(metadata, "FIRST THRU NODE", 1)
    for node in sorted(nodes, key=lambda node: (int(node), node)):
        collector.add_node(node, {"no_transit": "yes"} if int(node) < first else {})
    draft = collector.finish(prescribed=True)
    if len(draft.tables) > 1:
        draft.notes.append(
            f"Nodes below {first} are zones: traffic starts or ends there, and never passes "
            "through."
        )
    if "length" in draft.tables[0].columns and not options.length_unit:
        text = "The file gives no unit for its lengths, and kilometres are assumed."
        draft.notes.append(Note(text, Remedy("Their unit can be set", "length_unit")))
    return draft


def _trips(lines: list[tuple[int, str]], metadata: dict[str, str]) -> Draft:
    collector, origin, total = Collector("TNTP trips", "Line"), "", 0.0
    for number, line in lines:
        if start := re.fullmatch(r"(?i)origin\s+(\d+)", line):
            origin = start[1]
            continue
        for entry in filter(None, map(str.strip, line.split(";"))):
            trip = re.fullmatch(r"(\d+)\s*:\s*(-?\d+\.?\d*(?:[eE][-+]?\d+)?)", entry)
            if not trip:
                raise InputError(f"Line {number}: {quoted(entry)} is not “destination : trips”.")
            total += float(trip[2])
            if float(trip[2]):
                collector.add_demand(origin, trip[1], trip[2], number)
    draft = collector.finish(prescribed=True)
    stated = metadata.get("TOTAL OD FLOW", "")
    if re.fullmatch(r"\d+\.?\d*", stated) and abs(float(stated) - total) > 0.001 * total + 1:
        draft.notes.append(
            f"The file announces {stated} trips but has {total:.10g}. It may be cut short."
        )
    return draft
