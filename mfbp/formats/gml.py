"""GML. networkx refuses the repeated labels and undeclared parallel links of real files."""

import html
import re

from mfbp.errors import InputError
from mfbp.formats.shared.columns import candidates
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.graph_attributes import (
    LIST_MARKER,
    arrowheads,
    finished_graph,
    labels_as_capacities,
)
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.limits import MAX_NESTING, check_count

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+|"')
_ARROW = "graphics arrow"  # with a space, as no key of the file can have
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def recognises(content: Content) -> bool:
    return content.shows(r'(?im)^([ \t]*+[a-z]\w*+[ \t]++("[^"\n]*"|[\d.]++))*+[ \t]*graph\s*\[')


def read(content: Content, options: ReadOptions) -> Draft:
    collector, text = Collector("GML"), content.text
    graph: dict[str, str] = {}
    path: list[str] = []
    open_lists: list[dict[str, str]] = [{}]
    key: str | None = None
    line, counted, graphs = 1, 0, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if token == "]" or key is None or token == '"':
            line, counted = line + text.count("\n", counted, match.start()), match.start()
        if token == "]" and path and key is None:
            values = open_lists.pop()
            if path == ["graph"]:
                graph, graphs = values, graphs + 1
            by_yed = "yFiles" in open_lists[0].get("Creator", "")
            _close(collector, path, values, open_lists[-1], by_yed)
            path.pop()
        elif token in ("]", '"') or (key is None and not (token[0].isalpha() or token[0] == "_")):
            raise InputError(f"Line {line}: the GML file is damaged at {quoted(token)}.")
        elif key is None:
            key = token
        elif token == "[":
            path.append(key.lower())
            open_lists.append({})
            check_count(len(path), MAX_NESTING, "levels of nesting")
            key = None
        else:
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
            # networkx writes a list as the same key several times, after a marker if it is short.
            if key in open_lists[-1] and candidates([key], "groups"):
                value = open_lists[-1][key] + GROUP_SEPARATOR + value
            open_lists[-1][key] = value.removeprefix(LIST_MARKER + GROUP_SEPARATOR)
            key = None
    if path or key:
        raise InputError(f"The GML file is cut short: it ends at line {line} inside a “[”.")
    if graphs > 1:
        raise InputError(f"The GML file holds {graphs} graphs. Save the one you want by itself.")
    collector.directed = graph.get("directed") == "1"
    return labels_as_capacities(finished_graph(collector, graph))


def _close(
    collector: Collector,
    path: list[str],
    values: dict[str, str],
    parent: dict[str, str],
    by_yed: bool,
) -> None:
    match path:
        case ["graph", "node"] if values.get("isGroup") != "1":
            collector.add_node(values.pop("id", None), values)
        case ["graph", "edge"]:
            tail, head, directed = values.pop("source", None), values.pop("target", None), None
            if arrow := values.pop(_ARROW, ""):
                at_ends = arrow in ("first", "both"), arrow in ("last", "both")
                tail, head, directed = arrowheads(*at_ends, tail, head)
            collector.add_link(tail, head, values, directed=directed)
        case ["graph", "node", "graphics"] if "x" in values and "y" in values:
            y = values["y"]  # drawings count it downward
            parent |= {"x": values["x"], "y": y[1:] if y.startswith("-") else f"-{y}"}
        case ["graph", "edge", "graphics"] if "arrow" in values:
            parent[_ARROW] = values["arrow"]
        case ["graph", "edge", "graphics"] if by_yed or {"sourceArrow", "targetArrow"} & set(
            values
        ):
            # yEd calls every graph directed; the arrowheads show what its author meant.
            first, last = (
                values.get(f"{end}Arrow", "none") != "none" for end in ("source", "target")
            )
            parent[_ARROW] = ("both" if last else "first") if first else "last" if last else "none"
        case ["graph", "node" | "edge", "labelgraphics"] if values.get("text"):
            parent.setdefault("label", values["text"])
