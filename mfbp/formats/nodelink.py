"""networkx's node-link JSON."""

from typing import Any

from mfbp.errors import InputError
from mfbp.formats.graphs import as_texts, describe_graph
from mfbp.formats.shared.draft import Collector, Draft


def read(document: Any) -> Draft:
    links = document.get("edges", document.get("links")) if isinstance(document, dict) else None
    if not isinstance(links, list):
        raise InputError(
            "This JSON file is neither an mfbp study nor a node-link graph with “edges” or “links”."
        )
    nodes = document.get("nodes", [])
    for kind, items in (("node", nodes), ("link", links)):
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise InputError(f"Each {kind} in a node-link file must be an object in {{ }}.")

    collector = Collector("node-link JSON")
    for position, node in enumerate(nodes):
        values = as_texts(node)
        collector.add_node(values.pop("id", str(position)), values)
    for link in links:
        values = as_texts(link)
        collector.add_link(values.pop("source", None), values.pop("target", None), values)
    draft = collector.finish()
    draft.directed = bool(document.get("directed"))
    if isinstance(graph := document.get("graph"), dict):
        describe_graph(draft, as_texts(graph))
        if isinstance(demands := graph.get("demands"), dict):
            rows = ((source, row) for source, row in demands.items() if isinstance(row, dict))
            draft.demands = [
                (str(s), str(t), str(value)) for s, row in rows for t, value in row.items()
            ]
    return draft
