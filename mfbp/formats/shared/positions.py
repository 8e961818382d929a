"""The nodes' positions in a table, and whether they lie on the Earth."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfbp.errors import Note, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.cells import Cells
from mfbp.model.arrays import Floats
from mfbp.model.limits import MAX_COORDINATE
from mfbp.model.network import Network

_COORDINATE = re.compile(
    r"(?P<sign>[-+]?)(?P<degrees>[\d.]+(?:e[-+]?\d+)?)\s*"
    r"(°\s*((?P<minutes>[\d.]+)['′]\s*)?((?P<seconds>[\d.]+)(\"|″|'')\s*)?)?(?P<side>[nsew]?)"
)


def with_positions(network: Network, cells: Cells, names: Sequence[str]) -> Network:
    """`names` has the node of each row."""
    for axes in (("longitude", "latitude"), ("x", "y")):
        if set(axes) <= cells.headers.keys():
            points = np.array([list(map(_coordinate, cells.text(a).to_pylist())) for a in axes]).T
            points[np.isnan(points).any(axis=1)] = np.nan
            if not np.isnan(points).all():
                break
    else:
        return network
    written = bulk.filled(cells.text(axes[0])) & ~cells.among(cells.text(axes[0]), words.BLANKS)
    if (unreadable := written & np.isnan(points[:, 0])).any():
        cells.notes.append(f"Positions that do not read are left out: {cells.place(unreadable)}.")
    geographic = _is_geographic(cells, points, axes[0] == "longitude")
    if cells.table.may_be_geographic and (geographic or not points.any()):
        points[~points.any(axis=1)] = np.nan  # these formats write 0, 0 for "not known"
    positions = network.positions.copy()
    if geographic != network.geographic:
        positions[:] = np.nan
    known = np.flatnonzero(~np.isnan(points[:, 0])).tolist()
    positions[[network.index[names[row]] for row in known]] = points[known]
    return replace(network, positions=positions, geographic=geographic)


def _is_geographic(cells: Cells, points: Floats, so_named: bool) -> bool:
    chosen, table = cells.options.geographic, cells.table
    if (outside := np.asarray((np.abs(points) > (360, 90)).any(axis=1))).any():
        if (so_named or chosen) and table.layout and not table.prescribed:
            cells.notes.append(
                f"The position in {cells.place(outside)} is no longitude and latitude, so all "
                "are read as x and y."
            )
        return False
    if chosen is not None or not table.may_be_geographic:
        return so_named if chosen is None else chosen
    on_a_grid = not np.nan_to_num(points % 1).any()
    if not on_a_grid and not so_named:
        text = "The nodes' x and y are read as longitude and latitude."
        cells.notes.append(Note(text, Remedy("They can be a plain drawing", "geographic", False)))
    return not on_a_grid


def _coordinate(text: str) -> float:
    """ "51,5", "0.13°W", "51°30'N" or "1e3"; NaN for anything else."""
    match = _COORDINATE.fullmatch(text.lower().lstrip("'").replace(",", ".").replace("−", "-"))
    if not match:
        return math.nan
    try:
        value = float(match["degrees"])
        value += float(match["minutes"] or 0) / 60 + float(match["seconds"] or 0) / 3600
    except ValueError:
        return math.nan
    value *= -1 if match["sign"] == "-" or match["side"] in ("s", "w") else 1
    return value if abs(value) < MAX_COORDINATE else math.nan
