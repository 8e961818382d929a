"""The TNTP format of road networks."""

import io
import re

from mfbp.errors import InputError
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.model.amounts import quoted


def recognises(text: str) -> bool:
    return bool(
        re.search(r"(?im)^\s{0,80}<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>", text[:5000])
    )


def read(text: str, options: ReadOptions) -> Draft:
    collector = Collector("TNTP", "Line")
    metadata: dict[str, str] = {}
    nodes: set[str] = set()
    for number, line in enumerate(map(str.strip, io.StringIO(text)), start=1):
        if tag := re.match(r"<([^>]*)>(.*)", line):
            metadata[tag[1].upper()] = tag[2].strip()
        elif line and not line.startswith("~"):
            cells = line.rstrip(";").split()
            if len(cells) < 3 or not all(re.fullmatch(r"\d{1,18}", cell) for cell in cells[:2]):
                raise InputError(
                    f"Line {number}: {quoted(line)} is not a link (from, to, capacity, …). "
                    "Of a TNTP network's files, mfbp reads the one named _net."
                )
            collector.add_link(cells[0], cells[1], {"capacity": cells[2]}, number)
            nodes.update(cells[:2])

    def stated(tag: str, default: int) -> int:
        if tag in metadata and not re.fullmatch(r"\d{1,18}", metadata[tag]):
            raise InputError(f"<{tag}> must be a whole number, not {quoted(metadata[tag])}.")
        return int(metadata.get(tag, default))

    announced = stated("NUMBER OF LINKS", collector.link_count)
    if announced != collector.link_count:
        raise InputError(
            f"The file announces {announced} links but has {collector.link_count}. It may be "
            "cut short."
        )
    draft, first = collector.finish(), stated("FIRST THRU NODE", 1)
    draft.nodes = sorted(nodes, key=lambda node: (int(node), node))
    draft.node_data = {node: {"no_transit": "yes"} for node in draft.nodes if int(node) < first}
    if draft.node_data:
        draft.notes.append(
            f"Nodes below {first} are zones: traffic starts or ends there, and never passes "
            "through."
        )
    draft.unit = "veh/h" if "veh/h" in metadata.get("ORIGINAL HEADER", "") else ""
    return draft
