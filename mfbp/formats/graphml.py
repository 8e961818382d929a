"""GraphML, including yEd drawings, whose names and capacities are only labels."""

import re
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.exporting import (
    OWN_HEADER,
    Columns,
    cell_texts,
    kept_columns,
    node_columns,
)
from mfbp.formats.shared.graph_attributes import arrowheads, finished_graph, labels_as_capacities
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.words import NO
from mfbp.formats.shared.xmltext import child_text, legal, walk
from mfbp.model.amounts import Amounts
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.study import Study


def recognises(content: Content) -> bool:
    return content.root == "graphml"


def read(content: Content, options: ReadOptions) -> Draft:
    collector = Collector("GraphML")
    names: dict[str | None, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}

    def attributes(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for data in element.iterfind("data"):
            if not len(data) and data.text and data.text.strip():
                values[names.get(data.get("key"), data.get("key", ""))] = data.text.strip()
        return values

    graphs = []
    for element, ancestors in walk(content.text, {"key", "node", "edge", "hyperedge", "graph"}):
        if element.tag == "key":
            name = names[element.get("id")] = element.get("attr.name") or element.get("id", "")
            for kind, values in defaults.items():
                if element.get("for", "all") in (kind, "all") and child_text(element, "default"):
                    values[name] = child_text(element, "default")
        elif element.tag == "node" and element.get("yfiles.foldertype") is None:
            collector.add_node(element.get("id"), _drawn_node(element) | attributes(element))
        elif element.tag == "edge":
            _add_edge(
                collector,
                element,
                attributes(element),
                ancestors[-1].get("edgedefault") if ancestors else None,
            )
        elif element.tag == "hyperedge":
            raise InputError("The GraphML file has hyperedges. A link must join exactly two nodes.")
        elif element.tag == "graph" and len(ancestors) == 1:
            graphs.append(attributes(element))
    if len(graphs) > 1:
        raise InputError(
            f"The GraphML file holds {len(graphs)} graphs. Save the one you want by itself."
        )
    draft = finished_graph(collector, graphs[0] if graphs else {})
    for table in draft.tables:
        table.own = names.get("edge_assumed") == "assumed"
    return labels_as_capacities(draft)


def _label(element: Element, tag: str) -> dict[str, str]:
    texts = (" ".join((label.text or "").split()) for label in element.iter(tag))
    return {"label": text} if (text := next(filter(None, texts), "")) else {}


def _drawn_node(node: Element) -> dict[str, str]:
    values = _label(node, "NodeLabel")
    for box in node.iterfind("data//Geometry"):
        try:
            x, y, width, height = (
                float(box.get(name, 0)) for name in ("x", "y", "width", "height")
            )
        except ValueError:
            break
        return values | {"x": str(x + width / 2), "y": str(-y - height / 2)}
    return values


def _add_edge(
    collector: Collector, edge: Element, values: dict[str, str], default: str | None
) -> None:
    tail, head = edge.get("source"), edge.get("target")
    directed = edge.get("directed", str(default != "undirected")).lower() not in NO
    # yEd calls every graph directed; the arrowheads show what its author meant.
    for arrows in edge.iter("Arrows"):
        at_tail, at_head = (arrows.get(end, "none") != "none" for end in ("source", "target"))
        tail, head, directed = arrowheads(at_tail, at_head, tail, head)
    own = {"id": edge.get("id", "")} | _label(edge, "EdgeLabel")
    collector.add_link(tail, head, own | values, directed=directed)


def write(study: Study) -> bytes:
    network, table = study.network, study.network.table
    about = {"name": network.name, "unit": network.unit, "description": study.description}
    # The key of "assumed" is always there, and shows the reader who wrote the file.
    shown = [n for n in LINK_ATTRIBUTES if n != "directed" and (n in OWN_HEADER or table.is_set(n))]
    columns = {
        "graph": {key: bulk.texts([text]) for key, text in about.items()},
        "node": {"label": bulk.texts(network.nodes)} | node_columns(network),
        "edge": {name: getattr(table, name) for name in shown} | kept_columns(table.extra, "links"),
    }
    keys: list[str] = []
    graph, node, edge = (_data(kind, named, keys) for kind, named in columns.items())
    number = pa.array(np.arange(len(network.nodes))).cast(pa.string())
    one_way = bool(table.directed.any())
    edges = bulk.side_by_side(
        '<edge id="', _escaped(table.ids), '" source="n', number.take(table.tail),
        '" target="n', number.take(table.head),
        pc.if_else(~table.directed & one_way, '" directed="false">', '">'), *edge, "</edge>\n",
    )  # fmt: skip
    top = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *keys,
        f'<graph edgedefault="{"directed" if one_way else "undirected"}">\n',
    ]
    rows = [
        bulk.side_by_side(*graph, "\n"),
        bulk.side_by_side('<node id="n', number, '">', *node, "</node>\n"),
        edges,
    ]
    return b"".join(
        ["\n".join(top).encode(), *map(bulk.end_to_end, rows), b"</graph>\n</graphml>\n"]
    )


def _data(kind: str, columns: Columns, keys: list[str]) -> list[pa.StringArray]:
    """Each column's <data> elements, "" where it has no value. Its <key> is added to `keys`."""
    elements = []
    for number, (name, column) in enumerate(columns.items()):
        if isinstance(column, pa.Array):
            type_name, cells = "string", _escaped(column)
        elif isinstance(column, Amounts):
            type_name, cells = "double", bulk.amount_texts(column, "Infinity")
        else:
            type_name = "boolean" if column.dtype == bool else "double"
            cells = cell_texts(column, ("", "true"))
        key = f"{kind}_{name if re.fullmatch('[a-z_]+', name) else number}"
        named = f"attr.name={quoteattr(legal(name))}"
        keys.append(f'<key id="{key}" for="{kind}" {named} attr.type="{type_name}"/>')
        if (given := bulk.filled(cells)).any():
            whole = bulk.side_by_side(f'<data key="{key}">', cells, "</data>")
            elements.append(whole if given.all() else pc.if_else(given, whole, ""))
    return elements or [pa.repeat("", len(cells))]


def _escaped(column: pa.StringArray) -> pa.StringArray:
    if not bulk.matches(column, r'[&<>"\x00-\x1f\x{fffe}\x{ffff}]').any():
        return column
    marks = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
    return bulk.mapped(column, lambda text: escape(legal(text), marks))
