"""The networks with demands that the reference folder's traffic.csv lists."""

import warnings

import mfbp
from benchmarks.common import REFERENCE


def traffic_case(name):
    """The network of one row of traffic.csv, by its name there."""
    folder = REFERENCE / "traffic"
    with warnings.catch_warnings(action="ignore", category=mfbp.InputWarning):
        if name == "workbook":
            return mfbp.read(REFERENCE / "faults/workbook.xlsx")
        if name.startswith("pyntm"):
            return mfbp.read(folder / f"{name}.csv")
        return mfbp.read(folder / f"{name}.graph", demands=folder / f"{name}.demands")
