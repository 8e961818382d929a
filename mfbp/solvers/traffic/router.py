"""What is carried after some failures: each LP solved once, and its routing kept for the bounds."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

from mfbp.model.arrays import NO_INDICES, Ints, total
from mfbp.solvers.control import Control
from mfbp.solvers.traffic.lp import Routing, TrafficLp
from mfbp.solvers.traffic.problem import TrafficProblem

if TYPE_CHECKING:
    from mfbp.solvers.traffic.pool import Pool

# Whole routings are kept up to about this many numbers. Beyond that the oldest go.
KEPT_NUMBERS = 20_000_000


class Router:
    """Shared by all the questions about one network, so that each profits from the others' LPs."""

    def __init__(self, problem: TrafficProblem) -> None:
        self.problem = problem
        self.solves = 0
        self._lp = TrafficLp(problem)
        self._known: dict[bytes, Routing] = {}
        self._unpooled: list[Routing] = []

    @cached_property
    def intact(self) -> Routing:
        """The routing with nothing lost."""
        return self._lp.solve(self.problem.down(NO_INDICES))

    def route(self, blocked: Ints, control: Control | None = None) -> Routing:
        """A best routing after these failures. With a `control` it may raise `Interrupted`."""
        down = self.problem.down(blocked)
        if not down.any():
            return self.intact
        if (key := down.tobytes()) not in self._known:
            routing = self._known[key] = self._lp.solve(down, control)
            self.solves += 1
            self._unpooled.append(routing)
            if len(self._known) > 2 + KEPT_NUMBERS // (routing.flows.size + 1):
                del self._known[next(iter(self._known))]
                self._unpooled = self._unpooled[-len(self._known) :]
            if "_pool" in vars(self):
                self._fill_pool()
        return self._known[key]

    @cached_property
    def _pool(self) -> "Pool":
        from mfbp.solvers.traffic.pool import Pool  # loads numba, which one routing does not need

        pool = Pool(self.problem)
        pool.add(self.intact)
        return pool

    def _fill_pool(self) -> None:
        while self._unpooled:
            self._pool.add(self._unpooled.pop(0))

    @property
    def pool(self) -> "Pool":
        """Every routing solved so far."""
        self._fill_pool()
        return self._pool

    def with_a_path(self, blocked: Ints) -> int:
        """The traffic that these failures do not cut off: an upper bound that needs no LP."""
        return total(self.problem.size[self.problem.has_path(self.problem.down(blocked))])

    def value_after(self, blocked: Ints, control: Control | None = None) -> int | float:
        """What is carried, without an LP where a repaired routing reaches the upper bound."""
        upper = min(self.intact.value, self.with_a_path(blocked))
        if upper == 0:
            return 0
        if "_pool" in vars(self) and upper < self.problem.beyond_any_flow:
            enough = self.clears(self.just_below(upper))
            if self.pool.lower_bound(blocked, enough) >= enough:
                return upper
        return self.route(blocked, control).value

    def just_below(self, value: int | float) -> int:
        """The largest value that is less than this one by more than rounding."""
        if value == math.inf:
            return self.problem.beyond_any_flow - 1
        return int(value) - 1 - int(4 * self.problem.noise)

    def clears(self, limit: int) -> float:
        """The lower bound from which a set is sure to leave more than `limit`."""
        return limit + 0.5 + self.problem.noise if limit >= 0 else -math.inf

    def surely(self, lower_bound: float) -> int:
        """A lower bound in floats as a whole value that is still one."""
        return max(0, math.ceil(lower_bound - 0.5 - self.problem.noise)) if lower_bound > 0 else 0

    def leaves_at_most(self, blocked: Ints, limit: int, control: Control) -> bool:
        """Whether these failures reach a target. An LP is the last resort."""
        if self.with_a_path(blocked) <= limit:
            return True
        enough = self.clears(limit)
        if "_pool" in vars(self) and self.pool.lower_bound(blocked, enough) >= enough:
            return False
        return self.route(blocked, control).value <= limit
