"""What a student sees of an exercise: the network and their own choice, but no flow and no cut."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from mfbp.model.network import Network
from mfbp.views.graphs import network_drawing, restyled
from mfbp.views.scene import Drawing
from mfbp.views.tables import Cell, Table

MAX_LISTED_DEMANDS = 1000


def exercise_drawing(
    network: Network, failed: Sequence[int], traffic: bool, costs: bool
) -> Drawing:
    """The network with these elements, by position, marked as blocked."""
    numbering = network.numbering
    with_links = [position for position in failed if numbering.kind(position) != "node"]
    blocked, down = numbering.links_down(with_links), numbering.links_down(failed)
    links = {
        link.id: "blocked" if blocked[index] else "lost"
        for index, link in enumerate(network.links())
        if down[index]
    }
    shown = replace(network, sources=(), sinks=()) if traffic else network
    nodes = dict.fromkeys(numbering.names("node", failed), "failed")
    return restyled(network_drawing(shown, costs), links, nodes)


def demands_table(network: Network) -> Table:
    """The first demands."""
    rows: list[tuple[Cell, ...]] = [
        (demand.source, demand.target, demand.size)
        for demand in itertools.islice(network.demands, MAX_LISTED_DEMANDS)
    ]
    return Table(("From", "To", "Demand"), rows, ("Demand",), network.unit)
