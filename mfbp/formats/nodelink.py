"""JSON lists of nodes and links: networkx's node-link form, Cytoscape's, and from/to records."""

from typing import Any

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared.columns import end_columns, name_a_circuit
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft, Rows
from mfbp.formats.shared.graph_attributes import (
    arrowheads,
    as_texts,
    finished_graph,
    labels_as_capacities,
)
from mfbp.formats.shared.options import ReadOptions

_LINK_KEYS = ("edges", "links", "arcs", "circuits", "connections")
_IN_ORDER = ("from", "to", "capacity")
_NESTED = ("metadata", "attributes", "properties", "data")
_UNSTATED = Note(
    "The file does not say that it is directed, so its links are read as two-way.",
    Remedy("They can be made one-way", "directed", True),
)


def recognises(content: Content) -> bool:
    return content.document is not None


def read(content: Content, options: ReadOptions) -> Draft:
    draft = read_document(content.document)
    if options.directed is not None:
        draft.notes = [note for note in draft.notes if note is not _UNSTATED]
    return draft


def read_document(document: Any) -> Draft:
    """The graph in a parsed document."""
    format, document = _as_node_link(document)
    links = next((document[key] for key in _LINK_KEYS if key in document), None)
    if isinstance(links, list):
        links = [dict(zip(_IN_ORDER, x, strict=False)) if _is_row(x) else x for x in links]
    demands = document.get("demands", [])
    if not isinstance(links, list) and not (isinstance(demands, list) and demands):
        raise InputError(
            "This JSON file is neither an mfbp study nor a node-link graph with “edges” or “links”."
        )
    collector, links = Collector(format), _objects(links or [], "link")
    headers = end_columns(list(dict.fromkeys(key for link in links[:100] for key in link)))
    ends = headers.get("source", "source"), headers.get("target", "target")
    by_name = any(isinstance(link.get(ends[0]), str) for link in links[:1])
    for position, node in enumerate(_objects(_listed_nodes(document.get("nodes", [])), "node")):
        values = _flat(node)
        without_id = values.get("name", str(position)) if by_name else str(position)
        collector.add_node(values.pop("id", without_id), values)
    for link in links:
        values = _flat(link)
        tail, head, directed = values.pop(ends[0], None), values.pop(ends[1], None), None
        if "arrows" in values:  # as vis.js draws them
            arrows = values.pop("arrows")
            tail, head, directed = arrowheads("from" in arrows, "to" in arrows, tail, head)
        collector.add_link(tail, head, values, directed=directed)
    graph = document["graph"] if isinstance(document.get("graph"), dict) else {}
    if isinstance(matrix := graph.get("demands"), dict):
        for source, row in matrix.items():
            for target, size in row.items() if isinstance(row, dict) else ():
                collector.add_demand(source, target, str(size))
    stated = document.get("directed")
    collector.directed = (
        stated not in (False, None, "false")
        if stated is not None
        else _usual_direction(ends, collector)
    )
    draft = finished_graph(collector, as_texts(graph))
    if isinstance(demands, list) and demands:
        rows = Rows("demands", "Demand")
        for demand in _objects(demands, "demand"):
            rows.add("", "", as_texts(demand))
        table = rows.table()
        table.ends = None
        draft.tables = [*draft.tables, table] if links else [table]
    return labels_as_capacities(draft)


def _is_row(link: Any) -> bool:
    return isinstance(link, list) and len(link) in (2, 3) and not isinstance(link[-1], dict)


def _flat(item: dict[str, Any]) -> dict[str, str]:
    """An item's attributes, with those that it keeps in an object of their own."""
    nested = (item[key] for key in _NESTED if isinstance(item.get(key), dict))
    return as_texts(next(nested, {}) | item)


def _usual_direction(ends: tuple[str, str], collector: Collector) -> bool | None:
    """For a file that does not say: networkx's own keys are two-way, and others as in a table."""
    if (
        ends == ("source", "target") and collector.draft.format != "JSON records"
    ) or name_a_circuit(*ends):
        collector.draft.notes.append(_UNSTATED)
        return False
    return None


def _as_node_link(document: Any) -> tuple[str, dict[str, Any]]:
    """The format's name, and the document with its lists under "nodes" and "edges"."""
    if isinstance(document, list):
        if not any(isinstance(item, dict) and "data" in item for item in document):
            return "JSON records", {"edges": document}
        document = {"elements": document}
    inner = document.get("graph")
    if isinstance(inner, dict) and isinstance(inner.get("edges"), list):
        return "node-link JSON", {"directed": True, **inner}  # the JSON Graph Format
    if isinstance(document.get("adjacency"), list):
        return "adjacency JSON", document | {"edges": _adjacent(document)}
    elements = document.get("elements")
    if not isinstance(elements, dict | list):
        return "node-link JSON", document
    if isinstance(elements, dict):
        elements = [
            *_objects(elements.get("nodes", []), "node"),
            *_objects(elements.get("edges", []), "link"),
        ]
    nodes, edges = [], []
    for element in _objects(elements, "element"):
        (data, place) = _objects([element.get("data"), element.get("position", {})], "element")
        if "source" in data and "target" in data:
            edges.append(data)
        else:
            drawn = (
                {"x": place["x"], "y": f"-{place['y']}".replace("--", "")}
                if {"x", "y"} <= place.keys()
                else {}
            )
            nodes.append(drawn | {k: v for k, v in data.items() if k not in ("SUID", "selected")})
    about = document.get("data")
    if isinstance(about, list):  # networkx writes pairs
        about = {str(pair[0]): pair[1] for pair in about if isinstance(pair, list) and pair[1:]}
    parts = {"nodes": nodes, "edges": edges, "graph": about}
    return "Cytoscape JSON", {"directed": document.get("directed"), **parts}


def _adjacent(document: dict[str, Any]) -> list[dict[str, Any]]:
    """The links of networkx's adjacency form, which lists a two-way link at both its ends."""
    names = [str(node.get("id")) for node in _objects(document.get("nodes"), "node")]
    if len(names) != len(document["adjacency"]):
        raise InputError("The JSON file's “adjacency” must have one list for each node.")
    links, done = [], set()
    for name, neighbours in zip(names, document["adjacency"], strict=True):
        for link in map(dict, _objects(neighbours, "link")):
            other = link.pop("id", "")
            if document.get("directed") or str(other) not in done:
                links.append(link | {"source": name, "target": other})
        done.add(name)
    return links


def _listed_nodes(nodes: Any) -> Any:
    """Nodes as objects, from a list of names or an object by id too."""
    if isinstance(nodes, dict):
        return [
            {**data, "id": key} if isinstance(data, dict) else data for key, data in nodes.items()
        ]
    if isinstance(nodes, list):
        return [{"id": node} if isinstance(node, str | int) else node for node in nodes]
    return nodes


def _objects(items: Any, kind: str) -> list[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"Each {kind} in a node-link file must be an object in {{ }}.")
    return items
