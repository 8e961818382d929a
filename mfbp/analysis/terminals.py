"""A first source and sink for a network whose file names none."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from mfbp.model.network import Network
from mfbp.solvers.flow import adjacency

_NAMED = (("s", "t"), ("source", "sink"), ("source", "target"), ("start", "end"))


def with_suggested_terminals(network: Network) -> Network:
    """Nodes named like terminals, or else two well-connected nodes far apart."""
    size, table = len(network.nodes), network.table
    if size < 2:
        return network
    lowered = {name.lower(): name for name in network.nodes}
    for source, sink in _NAMED:
        if source in lowered and sink in lowered:
            return network.between(lowered[source], lowered[sink])

    tail = np.concatenate([table.tail, table.head[~table.directed]])
    head = np.concatenate([table.head, table.tail[~table.directed]])
    leaving, entering = np.bincount(tail, minlength=size), np.bincount(head, minlength=size)
    start = int(np.argmax(leaving + len(tail) * ((entering == 0) & (leaving > 0))))
    hops = dijkstra(adjacency(size, tail, head), indices=start, unweighted=True)
    merit = np.where(np.isfinite(hops), hops, 0) * (
        np.minimum(entering, 4) ** 2 + 100 * (leaving == 0)
    )
    merit[start] = -1
    return network.between(network.nodes[start], network.nodes[int(np.argmax(merit))])
