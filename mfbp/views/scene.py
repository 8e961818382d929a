"""A picture of a network, as the vis-network data that pyvis builds and assets/graph.js draws."""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any

from mfbp.model.arrays import Floats
from mfbp.views import palette

Scene = dict[str, Any]

MAX_NAMED_ENDS = 12
MAX_ALWAYS_NAMED = 30
# In the order in which they need each other.
_SCRIPTS = ("basics", "export", "map", "schematic", "labels", "legend", "graph", "chart")


@dataclass(frozen=True)
class LinkStyle:
    """How the links with one meaning look."""

    legend: str
    color: str
    width: float
    dashes: tuple[int, ...] = ()
    mark: str = ""  # drawn at the middle: "cross", "bars", "plus" or "ring"
    rank: int = 0  # where labels compete for room, the highest wins; from 4 they always show


@dataclass(frozen=True)
class NodeStyle:
    """How the nodes with one meaning look."""

    legend: str
    color: str
    shape: str = "dot"
    mark: str = ""
    rank: int = 3  # as for links; from 7 the name always shows


LINK_STYLES = {
    "blocked": LinkStyle("blocked link", palette.BLOCKED, 3, (8, 6), "cross", 5),
    "lost": LinkStyle("down with its node", palette.BLOCKED, 2, (2, 5), "", 2),
    "kept": LinkStyle("in the cut, kept", palette.KEPT, 4, (), "bars", 4),
    "full": LinkStyle("full", palette.KEPT, 4, (), "bars", 3),
    "protect": LinkStyle("link to protect", palette.PROTECTED, 4, (), "plus", 5),
    "protect group": LinkStyle("in a group to protect", palette.PROTECTED, 4, (3, 5), "", 5),
    "path": LinkStyle("next path", palette.PROTECTED, 5, (), "", 5),
    "flow": LinkStyle("carries flow", palette.FLOW, 2.5, (), "", 1),
    "idle": LinkStyle("idle", palette.IDLE, 1.3),
    "plain": LinkStyle("", palette.FLOW, 1.8),
    "back": LinkStyle("flow that can be undone", palette.FLOW, 1.8, (3, 4)),
    "load low": LinkStyle("under 50% full", palette.FLOW, 1.5),
    "load medium": LinkStyle("50 to 80%", palette.SOURCE_SIDE, 3.5, (), "", 1),
    "load high": LinkStyle("80 to 100%", palette.SINK_SIDE, 5.5, (), "", 3),
    "load over": LinkStyle("over 100%", palette.KEPT, 7.5, (), "bars", 5),
    "upgrade": LinkStyle("add modules", palette.PROTECTED, 5, (), "plus", 5),
    "new route": LinkStyle("new route", palette.PROTECTED, 4, (8, 6), "plus", 5),
    "candidate": LinkStyle("candidate route", palette.BASELINE, 1.5, (2, 5), "", 2),
}
NODE_STYLES = {
    "inside": NodeStyle("source side U", palette.SOURCE_SIDE),
    "outside": NodeStyle("sink side V∖U", palette.SINK_SIDE, "square"),
    "failed": NodeStyle("blocked node", palette.IDLE, "dot", "cross", 7),
    "cut off": NodeStyle("cut off", palette.SINK_SIDE, "square", "", 7),
    "protect": NodeStyle("node to protect", palette.PROTECTED, "diamond", "", 7),
    "source": NodeStyle("source", palette.SOURCE_SIDE),
    "sink": NodeStyle("sink", palette.SINK_SIDE, "square"),
    "plain": NodeStyle("", palette.BASELINE),
}


@dataclass(frozen=True)
class DrawnNode:
    """`style` is a key of NODE_STYLES."""

    name: str
    style: str
    caption: str
    tooltip: str
    terminal: bool = False
    protected: bool = False


@dataclass(frozen=True)
class DrawnLink:
    """`style` is a key of LINK_STYLES. An arrow points from `start` to `end`."""

    id: str
    start: str
    end: str
    style: str
    caption: str
    tooltip: str
    arrow: bool
    protected: bool = False


@dataclass(frozen=True)
class Drawing:
    """What a picture of a network shows. `positions` has a row for each of `nodes`."""

    nodes: Sequence[DrawnNode]
    positions: Floats
    links: Sequence[DrawnLink]
    caption_key: str  # what the numbers on the links mean
    geographic: bool = False
    note: str = ""
    legend: Mapping[str, str] = field(default_factory=dict)  # other words for some styles


@cache
def asset(name: str, package: str = "mfbp.views") -> str:
    """A file from the package's assets folder."""
    return (resources.files(package) / "assets" / name).read_text("utf-8")


def _vis_network() -> str:
    """The copy of vis-network that pyvis ships, so that nothing comes from outside."""
    script = (resources.files("pyvis") / "lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    return script.rpartition("//# sourceMappingURL")[0] + "\n"


@cache
def script() -> str:
    """All that a page needs to show scenes and give charts their tools. It is sent only once."""
    data = (
        f"const OUTLINES = {asset('outlines.json')};\n"
        f"const CHART_STYLE = {json.dumps(asset('chart.css'))};"
    )
    return "\n".join([_vis_network(), data, *(asset(f"{name}.js") for name in _SCRIPTS)])


def scene(drawing: Drawing) -> Scene:
    """The drawing as plain data, for `GraphView.show`."""
    from pyvis.network import Network as PyvisNetwork  # it loads IPython

    # Directed, because pyvis drops parallel edges otherwise. Each edge says if it has an arrow.
    graph = PyvisNetwork(directed=True)
    crowding = round(min(1.0, max(0.4, 5 / math.sqrt(len(drawing.nodes) + 1))), 2)
    _add_nodes(graph, drawing, crowding)
    _add_links(graph, drawing.links, crowding)
    nodes, edges, *_ = graph.get_network_data()
    return {
        "nodes": nodes,
        "edges": edges,
        "legend": _legend(drawing),
        "captionKey": drawing.caption_key,
        "note": drawing.note,
        "geographic": drawing.geographic,
        "view": hashlib.sha1(drawing.positions.tobytes(), usedforsecurity=False).hexdigest(),
        "colors": {
            "cross": palette.BLOCKED,
            "bars": palette.KEPT,
            "ring": palette.PROTECTED,
            "plus": palette.PROTECTED,
        },
    }


def _add_nodes(graph: Any, drawing: Drawing, crowding: float) -> None:
    # The answer names the ends of these links, so their labels go first, if they are few.
    named = {
        end for x in drawing.links if LINK_STYLES[x.style].rank > 4 for end in (x.start, x.end)
    }
    named = named if len(named) <= MAX_NAMED_ENDS else set()
    in_answer = sum(NODE_STYLES[node.style].rank > 6 for node in drawing.nodes)
    highest = 7 if in_answer <= MAX_ALWAYS_NAMED else 5
    for node, (x, y) in zip(drawing.nodes, drawing.positions.tolist(), strict=True):
        style = NODE_STYLES[node.style]
        rank = min(style.rank, highest)
        rank = max(rank, 6) if node.name in named else rank
        graph.add_node(
            f"n:{node.name}",  # a bare name such as "constructor" would upset vis-network
            label=" ",
            shape=style.shape,
            color=style.color,
            size=round(13 * max(crowding, 0.7) if node.terminal else 9 * crowding, 1),
            title=node.tooltip,
            x=x,
            y=y,
            caption=node.caption,
            style=node.style,
            mark=style.mark or ("ring" if node.protected else ""),
            rank=9 if node.terminal else rank,
        )


def _add_links(graph: Any, links: Sequence[DrawnLink], crowding: float) -> None:
    arrow = {"to": {"enabled": True, "scaleFactor": round(0.6 * max(crowding, 0.6), 2)}}
    no_arrow = {"to": arrow["to"] | {"enabled": False}}
    looks = {
        name: {
            "style": name,
            "color": line.color,
            "width": round(line.width * (1 if line.mark else max(crowding, 0.9)), 2),
            "dashes": list(line.dashes) or False,
            "rank": line.rank,
        }
        for name, line in LINK_STYLES.items()
    }
    for link, bend in zip(links, _bends(links), strict=True):
        turn = {"type": "curvedCW" if bend > 0 else "curvedCCW", "roundness": abs(bend)}
        graph.add_edge(
            f"n:{link.start}",
            f"n:{link.end}",
            id=f"l:{link.id}",
            title=link.tooltip,
            arrows=arrow if link.arrow else no_arrow,
            smooth={"enabled": True, **turn} if bend else {"enabled": False},
            caption=link.caption,
            mark=LINK_STYLES[link.style].mark or ("ring" if link.protected else ""),
            **looks[link.style],
        )


def _bends(links: Sequence[DrawnLink]) -> list[float]:
    """Fan out the links that join the same two nodes, whichever way they point."""
    bundles = defaultdict(list)
    for position, link in enumerate(links):
        bundles[frozenset((link.start, link.end))].append(position)
    bends = [0.0] * len(links)
    for bundle in bundles.values():
        if len(bundle) == 1:
            continue
        spacing = min(0.28, 1.2 / len(bundle))
        for place, position in enumerate(bundle):
            sign = 1 if links[position].start < links[position].end else -1
            bends[position] = sign * spacing * (place - (len(bundle) - 1) / 2)
    return bends


def _legend(drawing: Drawing) -> list[dict[str, Any]]:
    entries = []
    for styles, items in ((NODE_STYLES, drawing.nodes), (LINK_STYLES, drawing.links)):
        used = {item.style for item in items}
        entries += [
            vars(style) | {"legend": drawing.legend.get(name, style.legend)}
            for name, style in styles.items()
            if name in used and style.legend
        ]
    # A style's own mark takes the place of the ring.
    if any(node.protected and not NODE_STYLES[node.style].mark for node in drawing.nodes) or any(
        link.protected and not LINK_STYLES[link.style].mark for link in drawing.links
    ):
        entries.append(vars(LinkStyle("protected", palette.FLOW, 1.5, (), "ring")))
    return entries
