"""The graph of a result, as several pages show it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import streamlit as st

from mfbp.analysis.impact import Impact
from mfbp.analysis.routing import Routing, route
from mfbp.model.network import Network
from mfbp.ui import answers, canvas, widgets, work
from mfbp.ui.session import current
from mfbp.views import tables
from mfbp.views.graphs import result_drawing


def _packed(failed: Iterable[int]) -> bytes:
    return np.fromiter(failed, dtype=np.int64).tobytes()


def _route(network: Network, failed: bytes) -> Routing:
    return route(network, np.frombuffer(failed, dtype=np.int64))


def routing(network: Network, failed: Iterable[int]) -> Routing:
    """The pair's flow and cut after the failures at these positions."""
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
    """These failures under the sidebar's measure."""
    if current().study.question.traffic:
        traffic(answers.impact_of(network, failed, "Routing the traffic"), key, height, costs)
    else:
        flow(network, failed, key, height, costs)


def flow(
    network: Network, failed: Iterable[int], key: str, height: int = 430, costs: bool = False
) -> None:
    """Most moves of the slider keep the same failures, and then nothing is drawn or sent again."""
    canvas.draw(work.remembered(_drawn, network, _packed(failed), costs), key, height)


def traffic(
    impact: Impact, key: str, height: int = 430, costs: bool = False, **options: Any
) -> None:
    """`options` are those of `canvas.draw`."""
    drawing = result_drawing(impact, costs=costs and has_costs(impact.network))
    canvas.draw(drawing, key, height, **options)


def who_loses(impact: Impact) -> None:
    """The demands that are not carried in full."""
    shortfalls, unit = impact.shortfalls, impact.network.unit
    if shortfalls:
        st.markdown("**Who loses what**")
        widgets.table(
            tables.shortfalls_table(shortfalls[: widgets.SHOWN_ROWS], unit),
            len(shortfalls),
            (lambda: tables.shortfalls_table(shortfalls, unit), "-losses.csv"),
        )
