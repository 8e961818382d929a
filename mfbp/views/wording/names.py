"""Links, nodes and groups by name. A link gets its id only where another would read alike."""

from collections import Counter
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from mfbp.model.elements import Element, Elements
from mfbp.model.links import Link, LinkTable
from mfbp.model.network import Network
from mfbp.views.wording.phrases import and_more, joined

_SHARED_ENDS = WeakKeyDictionary[LinkTable, frozenset[int]]()
_NODE_BITS = 32


def _shared_ends(links: LinkTable) -> frozenset[int]:
    """Each tail and head, as one number, that several links lead between."""
    if links not in _SHARED_ENDS:
        tail, head = links.tail.astype(np.int64), links.head.astype(np.int64)
        back = ~links.directed & (tail != head)
        ends = np.sort(np.append(tail << _NODE_BITS | head, head[back] << _NODE_BITS | tail[back]))
        _SHARED_ENDS[links] = frozenset(ends[1:][ends[1:] == ends[:-1]].tolist())
    return _SHARED_ENDS[links]


def link_name(network: Network, link_id: str, source: str, target: str, directed: bool) -> str:
    """ "Paris – Lyon", or "Paris – Lyon (link 7)" for one of several between the two."""
    name, ends = joined(source, target, directed), network.index[source] << _NODE_BITS
    shared = ends | network.index[target] in _shared_ends(network.table)
    return f"{name} (link {link_id})" if shared else name


def link_title(link: Link) -> str:
    """Always with its id."""
    return f"{joined(link.source, link.target, link.directed)} (link {link.id})"


def element_name(element: Element, network: Network | None = None) -> str:
    """Without the `network` it has no id, for a place that shows the id anyway."""
    if element.source is None or element.target is None:
        return f"{element.kind} {element.id}"
    ends = element.source, element.target, bool(element.directed)
    return joined(*ends) if network is None else link_name(network, element.id, *ends)


def element_names(elements: Sequence[Element], most: int | None = 6) -> str:
    """The first few; with `most` None, all. A plain list has no network to compare links in."""
    network = elements.network if isinstance(elements, Elements) else None
    shown = list(elements[:most])
    names = [element_name(element, network) for element in shown]
    times = Counter(names)
    apart = (f"{n} (link {x.id})" if times[n] > 1 else n for n, x in zip(names, shown, strict=True))
    return "; ".join(apart) + and_more(len(elements), len(shown)) or "nothing"


def failure_text(failed: Elements) -> str:
    """A failure set inside a sentence: "A – B, C – D and node E"."""
    if len(failed) > 6:
        return element_names(failed)
    *first, last = (element_name(element, failed.network) for element in failed)
    return f"{', '.join(first)} and {last}" if first else last
