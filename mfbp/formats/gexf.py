"""Gephi's GEXF."""

from xml.etree.ElementTree import Element

from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.formats.shared.xmltext import child_text, walk


def read(text: str, options: ReadOptions) -> Draft:
    collector = Collector("GEXF")
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def attributes(element: Element, *own: str) -> dict[str, str]:
        values = defaults[element.tag] | {
            name: element.attrib[name] for name in own if name in element.attrib
        }
        for value in element.iterfind("attvalues/attvalue"):
            key = value.get("for") or value.get("id", "")
            values[titles.get((element.tag, key), key)] = value.get("value", "")
        return values

    for element, ancestors in walk(text, {"attribute", "node", "edge"}):
        if element.tag == "attribute":
            kind, key = ancestors[-1].get("class", "node"), element.get("id", "")
            title = titles[kind, key] = element.get("title") or key
            if kind in defaults and child_text(element, "default"):
                defaults[kind][title] = child_text(element, "default")
        elif element.tag == "node":
            position = element.find("position")
            place = {} if position is None else {axis: position.get(axis, "") for axis in "xy"}
            collector.add_node(element.get("id"), place | attributes(element, "label"))
        else:
            kinds = (ancestor.get("defaultedgetype") for ancestor in ancestors)
            direction = element.get("type") or next(filter(None, kinds), "undirected")
            values = {"directed": direction} | attributes(element, "id", "weight", "label")
            collector.add_link(element.get("source"), element.get("target"), values)
    return collector.finish()
