"""What a failure set demands of a plan, as a row over the modules of each link."""

from typing import NamedTuple

from mfbp.model.arrays import Floats, Ints


class Row(NamedTuple):
    """Every plan that holds has Σ weights · modules[links] ≥ need."""

    links: Ints
    weights: Floats
    need: float

    def shortfall(self, modules: Floats) -> float:
        """By how much a plan misses the row; 0 or less if it does not."""
        return float(self.need - self.weights @ modules[self.links])
