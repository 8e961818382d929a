"""Assumed demands, for a network that has none."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from mfbp.errors import InputError
from mfbp.formats.graphs import AnyNetwork, as_network
from mfbp.model.amounts import Amounts, Numeric, amount, finite_amount
from mfbp.model.arcs import Arcs
from mfbp.model.arrays import Floats, Ints
from mfbp.model.demands import Demands
from mfbp.model.network import Network
from mfbp.model.units import typed_capacity

MOST_SITES = 100
BUSIEST_LINK = 0.7


def gravity(network: AnyNetwork, total: Numeric | None = None) -> Network:
    """Give a network a gravity matrix of demands, marked as assumed.

    Each site sends and receives in proportion to the capacity of its links. Only the 100 largest
    sites take part, and only pairs that have a path. Sizes are rounded to three digits.

    Args:
        network: A `Network` or a networkx graph. Its own demands are replaced.
        total: About how much traffic there is in all, such as 500 or "2T". By default, as much as
            fills the busiest link to 70% on the paths with the fewest links.

    Returns:
        The same network with these demands.

    Raises:
        InputError: No two nodes are joined by links with a finite capacity above 0.

    >>> from mfbp import Link
    >>> gravity(Network.from_links([Link("a", "b", 10, directed=False)])).demands
    (Demand(source='a', target='b', size=7), Demand(source='b', target='a', size=7))
    """
    network = as_network(network)
    arcs, nodes = Arcs.of(network.table), len(network.nodes)
    capacity = np.where(arcs.routable, arcs.capacity.floats(), 0)
    widest = capacity[np.isfinite(capacity)].max(initial=0)
    if not widest:
        raise InputError("Demands can only be assumed where some link has a finite capacity.")
    ends = np.concatenate([arcs.tail, arcs.head])
    mass = np.bincount(ends, np.tile(np.minimum(capacity, widest), 2), nodes)
    sites = np.sort(np.argsort(-mass, kind="stable")[: min(MOST_SITES, np.count_nonzero(mass))])
    weight = np.outer(mass[sites], mass[sites]) / widest**2
    utilisation = _busiest(network, arcs, capacity, sites, weight)
    if total is None:
        weight *= BUSIEST_LINK / utilisation if utilisation else widest / weight.sum()
    else:
        wanted = finite_amount(typed_capacity(total, network.unit, "The total"), "The total")
        weight *= float(wanted) / weight.sum()
    source, target = np.nonzero(weight)
    sizes = Amounts.of(amount(Decimal(f"{size:.2e}")) for size in weight[source, target])
    demands = Demands(network.nodes, sites[source], sites[target], sizes, assumed=True)
    return replace(network, demands=demands)


def _busiest(network: Network, arcs: Arcs, capacity: Floats, sites: Ints, weight: Floats) -> float:
    """The highest utilisation on fewest-link paths. Pairs with no path get a `weight` of 0."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    nodes, up = len(network.nodes), np.flatnonzero(capacity)
    room = csr_array((capacity[up], (arcs.tail[up], arcs.head[up])), shape=(nodes, nodes))
    load = csr_array((nodes, nodes))
    for row, site in enumerate(sites):
        order, before = breadth_first_order(room, site)
        weight[row, before[sites] < 0] = 0
        passing = np.zeros(nodes)
        passing[sites] = weight[row]
        for node in order[:0:-1].tolist():
            passing[before[node]] += passing[node]
        load += csr_array((passing[order[1:]], (before[order[1:]], order[1:])), shape=load.shape)
    return float(load.multiply(room.power(-1)).max())
