"""GML. networkx refuses the repeated labels and undeclared parallel links of real files."""

import html
import re

from mfbp.errors import InputError
from mfbp.formats.graphs import describe_graph, labels_as_capacities
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_NESTING, check_count

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]"]+|"')
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def recognises(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*graph\s*\[", text[:20_000]))


def read(text: str, options: ReadOptions) -> Draft:
    collector = Collector("GML")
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
            graphs += path == ["graph"]
            _close(collector, path, open_lists.pop(), open_lists[-1])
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
            # networkx writes a list as the same key several times.
            listed = key in open_lists[-1] and key.lower() == "groups"
            open_lists[-1][key] = f"{open_lists[-1][key]}|{value}" if listed else value
            key = None
    if path or key:
        raise InputError(f"The GML file is cut short: it ends at line {line} inside a “[”.")
    if graphs > 1:
        raise InputError(f"The GML file holds {graphs} graphs. Save the one you want by itself.")
    draft = collector.finish()
    labels_as_capacities(draft)
    return draft


def _close(
    collector: Collector, path: list[str], values: dict[str, str], parent: dict[str, str]
) -> None:
    if path == ["graph", "node"]:
        collector.add_node(values.pop("id", None), values)
    elif path == ["graph", "edge"]:
        collector.add_link(values.pop("source", None), values.pop("target", None), values)
    elif path == ["graph", "node", "graphics"] and "x" in values and "y" in values:
        y = values["y"]  # drawings count it downward
        parent |= {"x": values["x"], "y": y[1:] if y.startswith("-") else f"-{y}"}
    elif path == ["graph"]:
        collector.draft.directed = values.get("directed") == "1"
        describe_graph(collector.draft, values)
