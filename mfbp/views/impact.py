"""All the traffic after some failures. It has no one cut, so this shows no U."""

from dataclasses import replace

import numpy as np

from mfbp.analysis.impact import Impact
from mfbp.model.arrays import mask_of
from mfbp.model.links import Link
from mfbp.views.excerpt import around_links
from mfbp.views.layout import is_drawable
from mfbp.views.parts import Parts, failed_links, in_state, whole
from mfbp.views.scene import Drawing, DrawnLink

# Nearly every link carries some traffic, so past this many only the full ones give their load.
ALL_LABELLED_LINKS = 40


def impact_drawing(impact: Impact, costs: bool = False) -> Drawing:
    """What failed, the links that are full and the sites that are cut off."""
    network, note = replace(impact.network, sources=(), sinks=()), ""
    full = mask_of(impact.full_links.positions, network.link_count)
    if is_drawable(network):
        parts = whole(network, costs)
    else:
        telling = np.concatenate([np.flatnonzero(impact.down), np.flatnonzero(full)])
        parts = Parts(network, costs, around_links(network, telling))
        shown = np.isin(telling, parts.link_numbers).sum()
        note = (
            f"This network is too large to draw. Shown: {shown:,} of the {len(telling):,} links "
            "that are down or full, and their neighbourhood."
        )
    styles = dict.fromkeys(impact.cut_off, "cut off")
    styles |= dict.fromkeys(network.numbering.names("node", impact.failed.positions), "failed")
    down = failed_links(impact.failed, parts, impact.down)
    links = [
        down.get(index) or _loaded(parts, link, plain, impact.load[:, index].tolist(), full[index])
        for index, link, plain in zip(
            parts.link_numbers.tolist(), parts.records, parts.links, strict=True
        )
    ]
    return Drawing(
        [replace(node, style=styles.get(node.name, "plain")) for node in parts.nodes],
        parts.positions,
        links,
        f"the busier way's load/{parts.key}",
        parts.geographic,
        note,
        {"flow": "carries traffic"},
    )


def _loaded(parts: Parts, link: Link, plain: DrawnLink, load: list[float], full: bool) -> DrawnLink:
    """`load` is from its source to its target, and then back."""
    if not any(load):
        return in_state(plain, "idle", "", "carries 0")
    ahead, back = (parts.scale.short(parts.scale.factor * value) for value in load)
    capacity_back = link.capacity if link.reverse_capacity is None else link.reverse_capacity
    goes_back = not load[0] or (
        bool(load[1]) and load[1] / float(capacity_back) > load[0] / float(link.capacity)
    )
    caption = (
        f"{back}/{parts.capacity(link, 'back')}"
        if goes_back
        else f"{ahead}/{parts.capacity(link, 'ahead')}"
    )
    state = "\n".join(
        f"carries {f'{text} {parts.scale.unit}'.strip()} toward {end}"
        for text, end, value in zip((ahead, back), (link.target, link.source), load, strict=True)
        if value
    )
    labelled = full or len(parts.links) <= ALL_LABELLED_LINKS
    return in_state(plain, "full" if full else "flow", caption if labelled else "", state)
