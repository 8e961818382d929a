"""The DIMACS maximum-flow format. Node names travel in comments, which other programs skip."""

import io
import re
from urllib.parse import quote, unquote

from mfbp.errors import InputError
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.model.amounts import UNLIMITED, plain, quoted, scaled
from mfbp.model.arrays import total
from mfbp.model.limits import MAX_LINKS, MAX_NODES, check_count
from mfbp.model.study import Study

_PROBLEM = re.compile(r"(?im)^[ \t]*p[ \t]+(\w+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*$")


def recognises(text: str) -> bool:
    return bool(_PROBLEM.search(text[:200_000]))


def read(text: str, options: ReadOptions) -> Draft:
    kind, nodes, arcs = _PROBLEM.findall(text[:200_000])[0]
    if kind.lower() != "max":
        raise InputError(
            f"This DIMACS file is a {quoted(kind)} problem; mfbp reads “max” (maximum flow)."
        )
    check_count(int(nodes), MAX_NODES, "nodes")
    check_count(int(arcs), MAX_LINKS, "links")
    collector = Collector("DIMACS", "Line")
    draft = collector.draft
    draft.nodes = [str(node) for node in range(1, int(nodes) + 1)]
    for number, line in enumerate(io.StringIO(text), start=1):
        match line.split():
            case ["a" | "A", tail, head, capacity]:
                collector.add_link(tail, head, {"capacity": capacity}, number)
            case ["n" | "N", node, "s" | "S"]:
                draft.sources.append(node)
            case ["n" | "N", node, "t" | "T"]:
                draft.sinks.append(node)
            case ["c", "mfbp-name", node, name] if (
                node.isdecimal() and node[0] != "0" and float(node) <= int(nodes)
            ):
                draft.node_data[node] = {"label": unquote(name)}
            case ["c", "mfbp-unit", unit]:
                draft.unit = unquote(unit)
            case [] | ["p" | "P", _, _, _]:
                pass
            case [first, *_] if first[0] not in "cC":
                raise InputError(
                    f"Line {number}: {quoted(line.strip())} is neither an arc (a FROM TO CAPACITY) "
                    "nor a terminal (n NODE s, n NODE t)."
                )
    if collector.link_count != int(arcs):
        raise InputError(
            f"The file announces {arcs} arcs but has {collector.link_count}. It may be cut short."
        )
    return collector.finish()


def write(study: Study) -> bytes:
    network = study.network
    number = {name: position + 1 for name, position in network.index.items()}
    capacities, unit = network.table.capacity.reduced()
    beyond_any_cut = scaled(total(capacities) + 1, unit)
    arcs = []
    for link in network.links():
        capacity = plain(beyond_any_cut if link.capacity == UNLIMITED else link.capacity)
        arcs.append(f"a {number[link.source]} {number[link.target]} {capacity}")
        if not link.directed:
            arcs.append(f"a {number[link.target]} {number[link.source]} {capacity}")
    lines = [
        f"p max {len(number)} {len(arcs)}",
        *(f"n {number[name]} s" for name in network.sources),
        *(f"n {number[name]} t" for name in network.sinks),
        *([f"c mfbp-unit {quote(network.unit)}"] if network.unit else []),
        *(f"c mfbp-name {n} {quote(name)}" for name, n in number.items() if name != str(n)),
        *arcs,
    ]
    return "\n".join([*lines, ""]).encode()
