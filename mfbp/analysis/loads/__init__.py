"""Each link's load under a routing, intact and after the worst failures."""

from mfbp.analysis.loads.headroom import Growth, growth
from mfbp.analysis.loads.operation import loads
from mfbp.analysis.loads.results import Crossing, DemandPath, LinkLoad, Loads

__all__ = ["Crossing", "DemandPath", "Growth", "LinkLoad", "Loads", "growth", "loads"]
