"""How often a target is missed."""

from mfbp.analysis.availability.operation import availability
from mfbp.analysis.availability.rates import has_failure_rates
from mfbp.analysis.availability.results import Availability, Estimate, Level, Outage

__all__ = ["Availability", "Estimate", "Level", "Outage", "availability", "has_failure_rates"]
