"""The graph of a result, as several pages show it."""

from collections.abc import Iterable

import numpy as np

from mfbp.analysis.routing import Routing, route
from mfbp.model.network import Network
from mfbp.ui import canvas, work
from mfbp.views.graphs import result_drawing


def _packed(failed: Iterable[int]) -> bytes:
    return np.fromiter(failed, dtype=np.int64).tobytes()


def _route(network: Network, failed: bytes) -> Routing:
    return route(network, np.frombuffer(failed, dtype=np.int64))


def routing(network: Network, failed: Iterable[int]) -> Routing:
    return work.remembered(_route, network, _packed(failed))


def has_costs(network: Network) -> bool:
    """Whether costs are worth a place in the labels."""
    return bool((network.table.cost.floats()[~network.table.protected] != 1).any())


def _drawn(network: Network, failed: bytes, costs: bool) -> str:
    routed = work.remembered(_route, network, failed)
    return canvas.encoded(result_drawing(routed, costs=costs and has_costs(network)))


def failures(
    network: Network, failed: Iterable[int], key: str, height: int = 430, costs: bool = False
) -> None:
    """Most moves of the slider keep the same failures, and then nothing is drawn or sent again."""
    canvas.draw(work.remembered(_drawn, network, _packed(failed), costs), key, height)
