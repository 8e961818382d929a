"""Distances on the Earth."""

import numpy as np

from mfbp.model.arrays import Floats, Ints
from mfbp.model.network import Network

EARTH_RADIUS_KM = 6371.0088


def distances(network: Network, starts: Ints, ends: Ints) -> Floats:
    """Great-circle kilometres between nodes, by number; NaN without longitude and latitude."""
    if not network.geographic:
        return np.full(len(starts), np.nan)
    (lon_a, lat_a), (lon_b, lat_b) = (np.radians(network.positions[n]).T for n in (starts, ends))
    haversine = (
        np.sin((lat_b - lat_a) / 2) ** 2
        + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_b - lon_a) / 2) ** 2
    )
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def link_lengths(network: Network) -> Floats:
    """Each link's kilometres: its `length`, else the great circle, else NaN."""
    table = network.table
    return np.where(
        table.length.given, table.length.floats(), distances(network, table.tail, table.head)
    )
