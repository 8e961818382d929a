"""The graph of a result, as several pages show it."""

from collections.abc import Iterable

import numpy as np

from mfbp.analysis.routing import Routing, route
from mfbp.model.network import Network
from mfbp.ui import canvas, work
from mfbp.views.graphs import result_drawing


def _route(network: Network, failed: bytes) -> Routing:
    return route(network, np.frombuffer(failed, dtype=np.int64))


def routing(network: Network, failed: Iterable[int]) -> Routing:
    return work.remembered(_route, network, np.fromiter(failed, dtype=np.int64).tobytes())


def has_costs(network: Network) -> bool:
    """Whether costs are worth a place in the labels."""
    return bool((network.table.cost.floats()[~network.table.protected] != 1).any())


def failures(
    network: Network, failed: Iterable[int], key: str, height: int = 430, costs: bool = False
) -> None:
    canvas.draw(
        result_drawing(routing(network, failed), costs=costs and has_costs(network)), key, height
    )
