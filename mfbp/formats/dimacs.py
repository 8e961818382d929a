"""The DIMACS maximum-flow format. Node names travel in comments, which other programs skip."""

import re
from fractions import Fraction
from urllib.parse import quote, unquote

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft, Table
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import Amounts, amount, quoted
from mfbp.model.arrays import Ints
from mfbp.model.limits import MAX_LINKS, MAX_NODES, check_count
from mfbp.model.study import Study

_PROBLEM = re.compile(r"(?im)^[ \t]*p[ \t]+(\w+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*$")


def recognises(content: Content) -> bool:
    return bool(_PROBLEM.search(content.start))


def read(content: Content, options: ReadOptions) -> Draft:
    kind, nodes, announced = _PROBLEM.findall(content.start)[0]
    if kind.lower() != "max":
        raise InputError(
            f"This DIMACS file is a {quoted(kind)} problem; mfbp reads “max” (maximum flow)."
        )
    check_count(int(nodes), MAX_NODES, "nodes")
    check_count(int(announced), MAX_LINKS, "links")
    text = pa.array([content.text], pa.large_string())
    lines = pc.ascii_trim_whitespace(pc.split_pattern(text, "\n").flatten()).cast(pa.string())
    is_arc = bulk.matches(lines, r"^[aA]\s+\S+\s+\S+\s+\S+$")
    words = pc.ascii_split_whitespace(lines.filter(is_arc))
    tails, heads, capacities = (pc.list_element(words, n) for n in (1, 2, 3))
    keys = [str(node) for node in range(1, int(nodes) + 1)]
    links = Table(
        {"capacity": capacities}, np.flatnonzero(is_arc) + 1, "Line", title="links", role="links",
        ends=(tails, heads), keys=keys, directed=True, prescribed=True,
    )  # fmt: skip
    draft = Draft("DIMACS", [links])
    labels: dict[str, str] = {}
    joining: list[str] = []
    others = np.flatnonzero(~is_arc)
    for number, line in zip(others.tolist(), lines.take(others).to_pylist(), strict=True):
        match line.split():
            case ["n" | "N", node, "s" | "S"]:
                draft.sources.append(node)
            case ["n" | "N", node, "t" | "T"]:
                draft.sinks.append(node)
            case ["c", "mfbp-name", node, name]:
                labels[node] = unquote(name)
            case ["c", "mfbp-unit", unit]:
                links.unit = unquote(unit)
            case ["c", "mfbp-joins", node]:
                joining.append(node)
            case [] | ["p" | "P", _, _, _]:
                pass
            case [first, *_] if first[0] not in "cC":
                raise InputError(
                    f"Line {number + 1}: {quoted(line)} is neither an arc (a FROM TO CAPACITY) "
                    "nor a terminal (n NODE s, n NODE t)."
                )
    if len(links) != int(announced):
        raise InputError(
            f"The file announces {announced} arcs but has {len(links)}. It may be cut short."
        )
    for node in joining:
        _remove_joining_node(draft, node)
    if labels:
        keys = draft.tables[0].keys
        names = {"label": bulk.texts([labels.get(key, "") for key in keys])}
        places = np.arange(len(keys))
        draft.tables.append(
            Table(names, places, "Node", title="nodes", role="nodes", keys=keys, own=True)
        )
    return draft


def _remove_joining_node(draft: Draft, node: str) -> None:
    """Undo what `write` does for several sources or sinks."""
    links = draft.tables[0]
    assert links.ends
    leaving, entering = (bulk.as_mask(pc.equal(end, node)) for end in links.ends)
    if draft.sources == [node]:
        draft.sources = links.ends[1].filter(leaving).to_pylist()
    if draft.sinks == [node]:
        draft.sinks = links.ends[0].filter(entering).to_pylist()
    draft.tables[0] = links.only(~(leaving | entering))
    draft.tables[0].keys = [key for key in links.keys if key != node]


def write(study: Study) -> bytes:
    network, table = study.network, study.network.table
    two_way = np.flatnonzero(~table.directed)
    # Each way back follows its link.
    order = np.argsort(np.concatenate([np.arange(len(table)), two_way]), kind="stable")
    tails = np.concatenate([table.tail, table.head[two_way]])[order] + 1
    heads = np.concatenate([table.head, table.tail[two_way]])[order] + 1
    capacities = Amounts.joined(table.capacity, table.capacity_back.take(two_way)).take(order)
    finite = capacities.replaced(capacities.unlimited, 0)
    beyond_any_cut = amount(Fraction(finite.total()) + 1)
    arcs = [_arcs(tails, heads, capacities.replaced(capacities.unlimited, beyond_any_cut))]

    count, lines = len(network.nodes), []
    for mark, names in (("s", network.sources), ("t", network.sinks)):
        numbers = np.array([network.index[name] + 1 for name in names], dtype=np.int64)
        if len(names) > 1:  # the format has room for one, so a new node joins them
            count += 1
            hub = np.full(len(names), count)
            unlimited = Amounts.filled(len(names), beyond_any_cut)
            tails, heads = (hub, numbers) if mark == "s" else (numbers, hub)
            arcs.append(_arcs(tails, heads, unlimited))
            lines += [f"n {count} {mark}", f"c mfbp-joins {count}"]
        else:
            lines += [f"n {number} {mark}" for number in numbers]
    lines = [
        f"p max {count} {sum(map(len, arcs))}",
        *lines,
        *([f"c mfbp-unit {quote(network.unit)}"] if network.unit else []),
        *(
            f"c mfbp-name {n} {quote(name)}"
            for n, name in enumerate(network.nodes, start=1)
            if name != str(n)
        ),
    ]
    return "\n".join([*lines, ""]).encode() + bulk.end_to_end(pa.concat_arrays(arcs))


def _arcs(tails: Ints, heads: Ints, capacities: Amounts) -> pa.StringArray:
    tail, head = (pa.array(ends).cast(pa.string()) for ends in (tails, heads))
    return bulk.side_by_side("a ", tail, " ", head, " ", bulk.amount_texts(capacities), "\n")
