"""Graphviz DOT. The libraries for it need Graphviz itself, or take minutes for a large file."""

import itertools
import re
from typing import NoReturn

from mfbp.errors import InputError
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft
from mfbp.formats.shared.graph_attributes import arrowheads, finished_graph, labels_as_capacities
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import quoted
from mfbp.model.limits import MAX_LINKS, MAX_NESTING, check_count

_COMMENT = r"//[^\n]*|/\*.*?\*/|(?m:^#[^\n]*)"
_TOKEN = re.compile(
    rf'(?P<comment>{_COMMENT})|"(?:[^"\\]|\\.)*+"|<(?:[^<>]|<[^<>]*>)*+>|->|--|-?[\w.]+|\S',
    re.DOTALL,
)
_START = re.compile(rf'(?is)(?:\s|{_COMMENT})*+(strict\s+)?(di)?graph\s*("[^"]*"|[\w.]+)?\s*\{{')
_MARKS = {"{", "}", "[", "]", ";", ",", "=", ":", "->", "--", '"', ""}
# Attributes that only say how to draw.
_LOOKS = re.compile(
    r"font.*|.*color|style|shape|penwidth|arrow.*|width|height|lp|len|minlen|constraint|dir|pos"
    r"|fixedsize|.*port|peripheries|margin|group"
)
_Attributes = dict[str, str]


def recognises(content: Content) -> bool:
    return bool(_START.match(content.start))


def read(content: Content, options: ReadOptions) -> Draft:
    parser, collector = _Parser(content.text), Collector("DOT", "Line")
    parser.graph()
    for name, values in parser.nodes.items():
        place = dict(zip("xy", values.get("pos", "").rstrip("!").split(","), strict=False))
        label = {"label": values["label"].replace("\\N", name)} if "label" in values else {}
        collector.add_node(name, _content(values) | label | (place if len(place) == 2 else {}))
    for tail, head, values, line in parser.edges.values():
        if values.get("style") == "invis":
            collector.draft.notes.append(
                "Invisible edges only arrange the drawing, and are skipped."
            )
            continue
        direction = values.get("dir", "forward" if parser.directed else "none")
        at_tail = direction in ("back", "both") and values.get("arrowtail") != "none"
        at_head = direction in ("forward", "both") and values.get("arrowhead") != "none"
        tail, head, directed = arrowheads(at_tail, at_head, tail, head)
        collector.add_link(tail, head, _content(values), line, directed)
    return labels_as_capacities(finished_graph(collector, parser.attributes))


def _content(values: _Attributes) -> _Attributes:
    return {name: text for name, text in values.items() if not _LOOKS.fullmatch(name)}


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._matches = (match for match in _TOKEN.finditer(text) if not match["comment"])
        self.token, self.line, self._position = "", 1, 0
        self.strict = self.directed = False
        self.attributes: _Attributes = {}
        self.nodes: dict[str, _Attributes] = {}
        self.edges: dict[object, tuple[str, str, _Attributes, int]] = {}
        self._advance()

    def _advance(self) -> str:
        taken, match = self.token, next(self._matches, None)
        position = match.start() if match else len(self._text)
        self.line += self._text.count("\n", self._position, position)
        self.token, self._position = match[0] if match else "", position
        return taken

    def _take(self, *words: str) -> bool:
        return self.token.lower() in words and bool(self._advance())

    def _fail(self) -> NoReturn:
        where = f"damaged at {quoted(self.token)}" if self.token else "cut short"
        raise InputError(f"Line {self.line}: the DOT file is {where}.")

    def _name(self) -> str:
        if self.token in _MARKS:
            self._fail()
        token = self._advance()
        if token[0] == '"':
            text = token[1:-1].replace('\\"', '"').replace("\\\n", "")
            return re.sub(r"\\[nlr]", " ", text).strip() + (self._name() if self._take("+") else "")
        return re.sub(r"<[^<>]*>", "", token[1:-1]).strip() if token[0] == "<" else token

    def graph(self) -> None:
        self.strict = self._take("strict")
        self.directed = self._advance().lower() == "digraph"
        if self.token != "{":
            self.attributes["name"] = self._name()
        self._block({}, {}, 0)
        if self.token:
            raise InputError(f"Line {self.line}: the DOT file goes on after its graph has ended.")

    def _block(self, node: _Attributes, edge: _Attributes, depth: int) -> list[str]:
        """The statements in { }, given the default attributes so far. Returns their nodes."""
        check_count(depth, MAX_NESTING, "levels of nesting")
        if not self._take("{"):
            self._fail()
        defaults = {
            "node": dict(node),
            "edge": dict(edge),
            "graph": {} if depth else self.attributes,
        }
        named: list[str] = []
        while not self._take("}"):
            if self.token.lower() in defaults:
                defaults[self._advance().lower()].update(self._attributes())
            elif not self._take(";"):
                named += self._statement(defaults, depth)
        return list(dict.fromkeys(named))

    def _statement(self, defaults: dict[str, _Attributes], depth: int) -> list[str]:
        line, chain = self.line, []
        while True:
            if self._take("subgraph") and self.token != "{":
                self._name()
            if self.token == "{":
                chain.append(self._block(defaults["node"], defaults["edge"], depth + 1))
            else:
                names = [self._name()]
                if not chain and self._take("="):
                    defaults["graph"][names[0]] = self._name()
                    return []
                while self._take(":"):
                    self._name()  # a port
                while self._take(","):
                    names.append(self._name())
                chain.append(names)
                for name in names:
                    self.nodes.setdefault(name, dict(defaults["node"]))
            if not self._take("->", "--"):
                break
        values = self._attributes()
        for name in chain[0] if len(chain) == 1 else ():
            self.nodes[name] |= values
        for tails, heads in itertools.pairwise(chain):
            check_count(len(self.edges) + len(tails) * len(heads), MAX_LINKS, "links")
            for tail, head in itertools.product(tails, heads):
                # In a strict graph, an edge that is named again is the same edge.
                pair = (tail, head) if self.directed else frozenset((tail, head))
                key = pair if self.strict else len(self.edges)
                self.edges.setdefault(key, (tail, head, dict(defaults["edge"]), line))[2].update(
                    values
                )
        return [name for names in chain for name in names]

    def _attributes(self) -> _Attributes:
        values = {}
        while self._take("["):
            while not self._take("]"):
                if not self._take(",", ";"):
                    name = self._name()
                    values[name] = self._name() if self._take("=") else "true"
        return values
