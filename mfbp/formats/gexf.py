"""Gephi's GEXF."""

import re
from xml.etree.ElementTree import Element

from mfbp.errors import InputError
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.graph_attributes import finished_graph, labels_as_capacities
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.xmltext import child_text, walk
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_SEPARATOR

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def recognises(content: Content) -> bool:
    return content.root == "gexf"


def read(content: Content, options: ReadOptions) -> Draft:
    collector = Collector("GEXF")
    titles: dict[tuple[str, str], str] = {}
    lists: set[tuple[str, str]] = set()
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def attributes(element: Element, *own: str) -> dict[str, str]:
        if any(_TIMES & part.attrib.keys() for part in element.iter()):
            raise InputError(
                f"The GEXF file is dynamic: the {element.tag} {quoted(element.get('id', ''))} "
                "changes over time, and links that never coexist must not be added up. In Gephi, "
                "filter it to one moment and export that without its dynamics."
            )
        values = defaults[element.tag] | {
            name: element.attrib[name] for name in own if name in element.attrib
        }
        for value in element.iterfind("attvalues/attvalue"):
            key, text = (
                (element.tag, value.get("for") or value.get("id", "")),
                value.get("value", ""),
            )
            if key in lists and not text.startswith("["):  # before GEXF 1.3, lists had no brackets
                text = re.sub("[,;]", GROUP_SEPARATOR, text)
            values[titles.get(key, key[1])] = text
        return values

    for element, ancestors in walk(content.text, {"attribute", "node", "edge"}):
        if element.tag == "attribute":
            kind, key = ancestors[-1].get("class", "node"), element.get("id", "")
            title = titles[kind, key] = element.get("title") or key
            if element.get("type", "").startswith("list"):
                lists.add((kind, key))
            if kind in defaults and child_text(element, "default"):
                defaults[kind][title] = child_text(element, "default")
        elif element.tag == "node":
            position = element.find("position")
            place = {} if position is None else {axis: position.get(axis, "") for axis in "xy"}
            collector.add_node(element.get("id"), place | attributes(element, "label"))
        else:
            kinds = (ancestor.get("defaultedgetype") for ancestor in ancestors)
            direction = element.get("type") or next(filter(None, kinds), "undirected")
            if direction.lower() not in ("directed", "undirected", "mutual"):
                raise InputError(
                    f"Link {len(collector.links) + 1} has the type {quoted(direction)}."
                )
            values = attributes(element, "id", "weight", "label")
            ends = element.get("source"), element.get("target")
            collector.add_link(*ends, values, directed=direction.lower() == "directed")
    return labels_as_capacities(finished_graph(collector, {}))
