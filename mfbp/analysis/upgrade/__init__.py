"""The cheapest capacity to add, so that a target holds after any K failures."""

from mfbp.analysis.upgrade.operation import upgrade
from mfbp.analysis.upgrade.results import Purchase, Upgrade
from mfbp.analysis.upgrade.shop import usual_module

__all__ = ["Purchase", "Upgrade", "upgrade", "usual_module"]
