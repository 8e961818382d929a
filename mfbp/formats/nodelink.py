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
    links = next((document[key] for key in ("edges", "links", "arcs") if key in document), None)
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
        values = as_texts(node)
        without_id = values.get("name", str(position)) if by_name else str(position)
        collector.add_node(values.pop("id", without_id), values)
    for link in links:
        values = as_texts(link)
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
    parts = {"nodes": nodes, "edges": edges, "graph": about}
    return "Cytoscape JSON", {"directed": document.get("directed"), **parts}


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
