"""The sample studies in sample_networks/."""

from functools import cache

from mfbp.formats.reading import read_study
from mfbp.model.study import Study
from mfbp.paths import SAMPLES

NAMES = ("first_steps", "greedy_trap", "costs_matter", "backbone", "carrier", "data_centre", "grid")
OPENING = "backbone"


@cache
def load(name: str) -> Study:
    """The sample with one of the `NAMES`."""
    return read_study(SAMPLES / f"{name}.json")
