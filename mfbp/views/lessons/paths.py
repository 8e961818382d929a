"""One step of the augmenting-path method, in words and as two pictures."""

from dataclasses import replace

from mfbp.analysis.lessons.paths import Augmentation
from mfbp.model.amounts import UNLIMITED
from mfbp.model.units import show
from mfbp.views import wording
from mfbp.views.graphs import Scale, restyled, result_drawing
from mfbp.views.scene import Drawing, DrawnLink

MAX_NAMED_STOPS = 10
_REACH = {"inside": "the source can reach it", "outside": "out of reach"}


def explanation(step: Augmentation) -> tuple[str, str]:
    """A headline, and the reason behind it."""
    unit = step.routing.network.unit
    flow = show(step.routing.value, unit)
    if step.gain == UNLIMITED:
        return (
            f"The path {_path_text(step)} has no limit, so the flow is unlimited.",
            "Every cut holds one of its links, so no cut is finite either.",
        )
    if step.path:
        undoing = " This path runs against earlier flow, and so reroutes it."
        return (
            f"The flow is {flow}. The path {_path_text(step)} has room for "
            f"{show(step.gain, unit)} more.",
            "A path with room on every link is an augmenting path; its narrowest link sets the "
            f"gain.{undoing if step.undoes_flow else ''}",
        )
    sides = "Call U the nodes that the source reaches with room to spare, and V∖U the rest."
    if not step.routing.value:
        return (
            "No path with room leads to the sink, so the maximum flow is 0.",
            f"{sides} Nothing can leave U: that is a cut of capacity 0.",
        )
    links = int(step.routing.kept_cut.sum())
    cut = "the one link" if links == 1 else f"the {wording.counted(links, 'link')}"
    return (
        f"No path is left, so {flow} is the maximum flow.",
        f"{sides} The cut, {cut} leaving U, is full and holds exactly {flow}. All flow must cross "
        "it: maximum flow equals minimum cut.",
    )


def _path_text(step: Augmentation) -> str:
    links = [(step.routing.network.link(link), forward) for link, forward in step.path]
    ends = [(x.source, x.target) if forward else (x.target, x.source) for x, forward in links]
    stops = [ends[0][0], *(end for _, end in ends)]
    return " → ".join(stops if len(stops) <= MAX_NAMED_STOPS else [*stops[:4], "…", *stops[-4:]])


def flow_drawing(step: Augmentation, idle_labels: bool) -> Drawing:
    """The flow so far with the next path, or at the end with the cut."""
    if not step.path:
        return result_drawing(step.routing, idle_labels=idle_labels)
    network = step.routing.network
    without_cut = replace(step.routing, kept_cut=step.routing.down)
    drawing = result_drawing(without_cut, idle_labels=True)
    roles = dict.fromkeys(network.nodes, "plain") | network.roles
    drawing = restyled(drawing, {network.link(link).id: "path" for link, _ in step.path}, roles)
    if idle_labels:
        return drawing
    links = [replace(x, caption="") if x.style == "idle" else x for x in drawing.links]
    return replace(drawing, links=links)


def residual_drawing(step: Augmentation) -> Drawing:
    """An arc for each direction in which a link can still take flow."""
    network, drawing = step.routing.network, flow_drawing(step, idle_labels=True)
    scale, arcs = Scale(network), []
    for index, link in enumerate(network.links()):
        for forward, start, end in (
            (True, link.source, link.target),
            (False, link.target, link.source),
        ):
            if room := step.room((index, forward)):
                style = "plain" if forward or not link.directed else "back"
                style = "path" if (index, forward) in step.path else style
                tooltip = f"{start} → {end}\nroom for {show(room, network.unit)}"
                arcs.append(
                    DrawnLink(f"{forward} {link.id}", start, end, style, scale(room), tooltip, True)
                )
    return replace(drawing, links=arcs, caption_key=f"room left{scale.suffix}", legend=_REACH)
