"""A picture of a network, as the vis-network data that pyvis builds and assets/graph.js draws."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any

from pyvis.network import Network as PyvisNetwork

from mfbp.model.arrays import Floats
from mfbp.views import palette

Scene = dict[str, Any]

MAX_NAMED_ENDS = 12


@dataclass(frozen=True)
class LinkStyle:
    legend: str
    color: str
    width: float
    dashes: tuple[int, ...] = ()
    mark: str = ""  # drawn at the middle: "cross", "bars", "plus" or "ring"
    rank: int = 0  # where labels compete for room, the highest wins


@dataclass(frozen=True)
class NodeStyle:
    legend: str
    color: str
    shape: str = "dot"
    mark: str = ""


LINK_STYLES = {
    "blocked": LinkStyle("blocked link", palette.BLOCKED, 3, (8, 6), "cross", 5),
    "lost": LinkStyle("down with its node", palette.BLOCKED, 2, (2, 5), "", 2),
    "kept": LinkStyle("in the cut, kept", palette.KEPT, 4, (), "bars", 4),
    "protect": LinkStyle("link to protect", palette.PROTECTED, 4, (), "plus", 5),
    "protect group": LinkStyle("in a group to protect", palette.PROTECTED, 4, (3, 5), "", 5),
    "path": LinkStyle("next path", palette.PROTECTED, 5, (), "", 5),
    "flow": LinkStyle("carries flow", palette.FLOW, 2.5, (), "", 1),
    "idle": LinkStyle("idle", palette.IDLE, 1),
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
    "failed": NodeStyle("blocked node", palette.IDLE, "dot", "cross"),
    "protect": NodeStyle("node to protect", palette.PROTECTED, "diamond"),
    "source": NodeStyle("source", palette.SOURCE_SIDE),
    "sink": NodeStyle("sink", palette.SINK_SIDE, "square"),
    "plain": NodeStyle("", palette.BASELINE),
}


@dataclass(frozen=True)
class DrawnNode:
    name: str
    style: str
    caption: str
    tooltip: str
    terminal: bool = False
    protected: bool = False


@dataclass(frozen=True)
class DrawnLink:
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
    nodes: Sequence[DrawnNode]
    positions: Floats
    links: Sequence[DrawnLink]
    caption_key: str  # what the numbers on the links mean
    geographic: bool = False
    note: str = ""
    legend: Mapping[str, str] = field(default_factory=dict)  # other words for some styles


@cache
def asset(name: str, package: str = "mfbp.views") -> str:
    return (resources.files(package) / "assets" / name).read_text("utf-8")


def vis_script() -> str:
    """The copy of vis-network that pyvis ships, so that nothing comes from outside."""
    script = (resources.files("pyvis") / "lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    return script.rpartition("//# sourceMappingURL")[0] + "\n"


def script() -> str:
    """All that a page needs to show scenes. It never changes, so it can be sent once."""
    return vis_script() + asset("graph.js")


def scene(drawing: Drawing) -> Scene:
    # Directed, because pyvis drops parallel edges otherwise. Each edge says whether it has an
    # arrow.
    graph = PyvisNetwork(directed=True)
    crowding = min(1.0, max(0.4, 5 / math.sqrt(len(drawing.nodes) + 1)))
    # The answer names the ends of these links, so their labels go first, if they are few.
    named = {
        end for x in drawing.links if x.style in ("blocked", "protect") for end in (x.start, x.end)
    }
    named = named if len(named) <= MAX_NAMED_ENDS else set()
    for node, (x, y) in zip(drawing.nodes, drawing.positions.tolist(), strict=True):
        style = NODE_STYLES[node.style]
        graph.add_node(
            f"n:{node.name}",  # a bare name such as "constructor" would upset vis-network
            label=" ",
            shape=style.shape,
            color=style.color,
            size=13 * max(crowding, 0.7) if node.terminal else 9 * crowding,
            title=node.tooltip,
            x=x,
            y=y,
            caption=node.caption,
            style=node.style,
            mark=style.mark or ("ring" if node.protected else ""),
            rank=9
            if node.terminal
            else 6
            if node.style in ("failed", "protect") or node.name in named
            else 3,
        )
    for link, bend in zip(drawing.links, _bends(drawing.links), strict=True):
        line = LINK_STYLES[link.style]
        graph.add_edge(
            f"n:{link.start}",
            f"n:{link.end}",
            id=f"l:{link.id}",
            title=link.tooltip,
            color=line.color,
            width=line.width * (1 if line.mark else max(crowding, 0.7)),
            dashes=list(line.dashes) or False,
            arrows={"to": {"enabled": link.arrow, "scaleFactor": 0.6 * max(crowding, 0.6)}},
            smooth={
                "enabled": bool(bend),
                "type": "curvedCW" if bend > 0 else "curvedCCW",
                "roundness": abs(bend),
            },
            caption=link.caption,
            style=link.style,
            mark=line.mark or ("ring" if link.protected else ""),
            rank=line.rank,
        )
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


def _bends(links: Sequence[DrawnLink]) -> list[float]:
    """Fan out the links that join the same two nodes, whichever way they point."""
    bundles = defaultdict(list)
    for position, link in enumerate(links):
        bundles[frozenset((link.start, link.end))].append(position)
    bends = [0.0] * len(links)
    for bundle in bundles.values():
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
    if any(item.protected for items in (drawing.nodes, drawing.links) for item in items):
        entries.append(vars(LinkStyle("protected", palette.FLOW, 1.5, (), "ring")))
    return entries
