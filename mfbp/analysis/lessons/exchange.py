"""The blocker as interdiction on the network whose capacities and costs are exchanged."""

from dataclasses import replace
from typing import Any

import numpy as np

from mfbp.analysis.formulation import formulate
from mfbp.analysis.routing import Routing, route
from mfbp.model import edits
from mfbp.model.amounts import UNLIMITED
from mfbp.model.network import Network


def with_ways_apart(network: Network) -> Network:
    """A link whose ways differ in capacity has no one capacity to exchange, so it becomes two.

    No cut holds both of them, and so the blocker's cost stays the same.
    """
    if not network.table.is_set("reverse_capacity"):
        return network
    table = network.table
    differ = [
        ahead != back for ahead, back in zip(table.capacity, table.capacity_back, strict=True)
    ]
    unequal = ~table.directed & np.array(differ)
    one_way: dict[str, Any] = {"directed": True, "reverse_capacity": None, "reverse_metric": None}
    ways_back = [
        replace(x, source=x.target, target=x.source, capacity=x.reverse_capacity, id="", **one_way)
        for x in network.links(np.flatnonzero(unequal))
    ]
    stored = {name: column for name, column in table.stored.items() if "reverse" not in name}
    table = replace(table, stored=stored).changed(directed=table.directed | unequal)
    return edits.add_links(replace(network, table=table), ways_back)


def exchanged(network: Network) -> Network:
    """Costs as capacities and capacities as costs, for a network from `with_ways_apart`."""
    table = network.table
    swapped = table.changed(
        capacity=table.cost.replaced(table.protected, UNLIMITED),
        cost=table.capacity.replaced(table.unlimited, 0),
        protected=table.unlimited,
        assumed=np.zeros(len(table), dtype=bool),
    )
    return replace(network, table=swapped, unit="")


def blocker_behind(network: Network, interdicted: Routing) -> Routing:
    """The blocker that is read off the cut of an interdiction on the exchanged network."""
    blocker = route(network, np.flatnonzero(interdicted.kept_cut))
    # The ILP's cut need not be the minimum cut of what remains, and here it is the one to show.
    side = interdicted.source_side
    kept = formulate(network).problem.crossing(side) & ~blocker.down
    return replace(blocker, source_side=side, kept_cut=kept)
