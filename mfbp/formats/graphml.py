"""GraphML, including yEd drawings, whose names and capacities are only labels."""

import math
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from mfbp.errors import InputError
from mfbp.formats.graphs import describe_graph, labels_as_capacities
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.formats.shared.xmltext import child_text, legal, walk
from mfbp.model.amounts import plain
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.network import Network
from mfbp.model.study import Study


def read(text: str, options: ReadOptions) -> Draft:
    collector = Collector("GraphML")
    names: dict[str | None, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}

    def attributes(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for data in element.iterfind("data"):
            if not len(data) and data.text and data.text.strip():
                values[names.get(data.get("key"), data.get("key", ""))] = data.text.strip()
        return values

    graphs = 0
    for element, ancestors in walk(text, {"key", "node", "edge", "hyperedge", "graph"}):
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
            describe_graph(collector.draft, attributes(element))
            graphs += 1
    if graphs > 1:
        raise InputError(
            f"The GraphML file holds {graphs} graphs. Save the one you want by itself."
        )
    draft = collector.finish()
    labels_as_capacities(draft)
    return draft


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
    directed = edge.get("directed", str(default != "undirected"))
    # yEd calls every graph directed; the arrowheads show what its author meant.
    for arrows in edge.iter("Arrows"):
        at_tail, at_head = (arrows.get(end, "none") != "none" for end in ("source", "target"))
        directed = str(at_tail != at_head)
        if at_tail and not at_head:
            tail, head = head, tail
    own = {"id": edge.get("id", ""), "directed": directed}
    collector.add_link(tail, head, own | _label(edge, "EdgeLabel") | values)


_KEYS = {
    "graph": {"name": "string", "unit": "string"},
    "node": {
        "label": "string", "role": "string", "x": "double", "y": "double", "longitude": "double",
        "latitude": "double", "cost": "double", "protected": "boolean", "protection_cost": "double",
        "no_transit": "boolean",
    },
    "edge": {
        "capacity": "double", "cost": "double", "protected": "boolean", "groups": "string",
        "protection_cost": "double", "assumed": "boolean",
    },
}  # fmt: skip


def write(study: Study) -> bytes:
    return "\n".join(_lines(study.network)).encode()


def _lines(network: Network) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for kind, keys in _KEYS.items():
        for name, type_name in keys.items():
            yield (
                f'<key id="{kind}_{name}" for="{kind}" attr.name="{name}" attr.type="{type_name}"/>'
            )
    one_way = bool(network.table.directed.any())
    yield f'<graph edgedefault="{"directed" if one_way else "undirected"}">'
    yield _data("graph", {"name": network.name, "unit": network.unit})
    axes = ("longitude", "latitude") if network.geographic else ("x", "y")
    for number, (name, point) in enumerate(
        zip(network.nodes, network.positions.tolist(), strict=True)
    ):
        risk = network.node_risk(name)
        values = {
            "label": name,
            "role": network.roles.get(name, ""),
            **{
                axis: repr(value)
                for axis, value in zip(axes, point, strict=True)
                if not math.isnan(value)
            },
            "cost": plain(risk.cost),
            "protected": _flag(risk.protected),
            "protection_cost": plain(risk.protection_cost),
            "no_transit": _flag(name in network.no_transit),
        }
        yield f'<node id="n{number}">{_data("node", values)}</node>'
    for link in network.links():
        values = {
            "capacity": plain(link.capacity).replace("inf", "Infinity"),
            "cost": plain(link.cost),
            "protected": _flag(link.protected),
            "groups": GROUP_SEPARATOR.join(link.groups),
            "protection_cost": plain(link.protection_cost),
            "assumed": _flag(link.assumed),
        }
        ends = f'source="n{network.index[link.source]}" target="n{network.index[link.target]}"'
        exception = ' directed="false"' if one_way and not link.directed else ""
        yield (
            f"<edge id={quoteattr(legal(link.id))} {ends}{exception}>{_data('edge', values)}</edge>"
        )
    yield "</graph>\n</graphml>\n"


def _flag(value: bool) -> str:
    return "true" if value else ""


def _data(kind: str, values: Mapping[str, str]) -> str:
    return "".join(
        f'<data key="{kind}_{name}">{escape(legal(text))}</data>'
        for name, text in values.items()
        if text
    )
