"""Where nodes go when the file does not say. The same network always gets the same places."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from mfbp.model.arrays import Floats, Ints
from mfbp.model.network import Network

MAX_DRAWN_NODES = 450
MAX_DRAWN_LINKS = 1200


def is_drawable(network: Network) -> bool:
    """Whether the network is small enough to draw whole."""
    return len(network.nodes) <= MAX_DRAWN_NODES and network.link_count <= MAX_DRAWN_LINKS


def placed(network: Network) -> Network:
    """The network with a position for every node, if it is small enough to draw whole."""
    unknown = np.isnan(network.positions[:, 0])
    if not unknown.any() or not is_drawable(network):
        return network
    tail, head = network.table.tail, network.table.head
    if (~unknown).sum() >= 2:
        return replace(network, positions=_near_neighbours(network.positions, tail, head))
    # Nodes without links would only push the others aside, so they get a row of their own.
    linked, ends = np.unique(np.concatenate([tail, head]), return_inverse=True)
    positions = np.full_like(network.positions, np.nan)
    positions[linked] = _from_distances(
        len(linked), *(half.astype(np.int32).tobytes() for half in np.split(ends, 2))
    )
    positions[0] = positions[0] if len(linked) else 0
    positions = _near_neighbours(positions, tail, head)
    if network.sources and network.sinks:
        source, sink = network.index[network.sources[0]], network.index[network.sinks[0]]
        if positions[source, 0] > positions[sink, 0]:
            positions[:, 0] *= -1
    return replace(network, positions=positions.round(1), geographic=False)


@lru_cache(maxsize=16)
def _from_distances(size: int, tails: bytes, heads: bytes) -> Floats:
    """Kamada and Kawai's layout, started from classical scaling and laid on its long side."""
    if size < 3:
        return np.array([(300.0 * node, 0.0) for node in range(size)]).reshape(-1, 2)
    # Slow to load, and most networks come with their positions.
    import networkx as nx
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    tail, head = np.frombuffer(tails, np.int32), np.frombuffer(heads, np.int32)
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(size, size))
    hops = shortest_path(graph, directed=False, unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() * 0.7 + 1.5
    centring = np.eye(size) - 1 / size
    values, vectors = np.linalg.eigh(-0.5 * centring @ hops**2 @ centring)
    start = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    start += np.random.default_rng(0).normal(0, 0.05, start.shape)  # parts nodes that look alike
    distances = {node: dict(enumerate(row)) for node, row in enumerate(hops.tolist())}
    found = nx.kamada_kawai_layout(nx.empty_graph(size), dist=distances, pos=dict(enumerate(start)))
    points = np.array([found[node] for node in range(size)])
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    width, height = np.ptp(points, axis=0)
    return np.asarray(points * (800 / width, 420 / max(height, width / 4)))


def _near_neighbours(positions: Floats, tail: Ints, head: Ints) -> Floats:
    """Put each unplaced node among its neighbours, a little off so that none coincide."""
    positions = positions.copy()
    unknown = np.flatnonzero(np.isnan(positions[:, 0]))
    low, high = np.nanmin(positions, axis=0), np.nanmax(positions, axis=0)
    step = max(0.05, 0.6 / len(positions) ** 0.5) * (float((high - low).max()) or 100)
    turn = 2.4 * np.arange(len(unknown))  # the golden angle
    offsets = step * np.column_stack([np.cos(turn), np.sin(turn)])
    neighbours = [
        np.setdiff1d(np.append(head[tail == node], tail[head == node]), node) for node in unknown
    ]
    for _ in range(20):
        for node, near, offset in zip(unknown, neighbours, offsets, strict=True):
            known = positions[near][~np.isnan(positions[near, 0])]
            if len(known):
                positions[node] = known.mean(axis=0) + offset / len(known)
    lost = np.flatnonzero(np.isnan(positions[:, 0]))
    for node in np.setdiff1d(unknown, lost):
        _step_aside(positions, node, tail, head, step)
    row, column = np.divmod(np.arange(len(lost)), 16)
    positions[lost] = low + step * np.column_stack([column, -1 - row])
    return positions


def _step_aside(positions: Floats, node: int, tail: Ints, head: Ints, step: float) -> None:
    """Move a node off other links: on one, it would seem to be part of a path that is not there."""
    others = (tail != node) & (head != node)
    start, along = positions[tail[others]], positions[head[others]] - positions[tail[others]]
    turn = np.arange(8) * np.pi / 4
    spots = positions[node] + step * np.vstack(
        [(0, 0), np.column_stack([np.cos(turn), np.sin(turn)])]
    )
    offset = spots[:, None] - start
    share = (offset * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-12)
    distance = np.linalg.norm(offset - share.clip(0, 1)[..., None] * along, axis=2)
    clearance = np.fmin.reduce(distance, axis=1, initial=np.inf)
    if clearance[0] < step / 4:
        positions[node] = spots[clearance.argmax()]
