"""A flow target, and the test of whether a network keeps it."""

from dataclasses import dataclass
from fractions import Fraction

from mfbp.analysis.blocker import Solution, interdict
from mfbp.analysis.measure import Measure
from mfbp.analysis.running import Run, Stop
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.solvers.control import Interrupted


@dataclass(frozen=True)
class Goal:
    """A target in the user's numbers that has to hold after any `failures`."""

    today: Measure
    traffic: bool
    phi: Amount | None
    at_least: Amount | None
    failures: int
    run: Run
    stop: Stop | None

    @property
    def value(self) -> Fraction:
        """The target, whichever way it is worded."""
        return Fraction(self.at_least or self.phi or 0)

    def is_met(self, flow: Amount) -> bool:
        """Whether this much flow is enough."""
        return flow > self.value if self.at_least is None else flow >= self.value

    def worst(self, network: Network) -> Solution:
        """A fresh interdiction. `Interrupted` if it leaves open whether the goal holds."""
        worst = interdict(
            network,
            self.failures,
            fail=self.today.kinds,
            unit_costs=True,
            traffic=self.traffic,
            time_limit=self.run.control.seconds_left(),
            stop=self.stop,
        )
        if worst.status != "optimal" and self.is_met(worst.remaining_flow):
            raise Interrupted
        return worst
