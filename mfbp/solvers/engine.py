"""What an engine answers about one network, whichever measure of flow it computes.

Elements are numbered by the engine. Costs and flows are integers, and a flow may be `math.inf`.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from mfbp.model.arrays import Ints, Mask
from mfbp.model.status import Status
from mfbp.solvers.control import Control

_Flow = TypeVar("_Flow")


@dataclass(frozen=True)
class Answer(Generic[_Flow]):
    """A checked set of failures. `bound` is on the cost, or on the flow for a budget."""

    status: Status
    blocked: Ints
    cost: int
    flow: _Flow  # what remains, recomputed from `blocked` alone; it has a `value`
    bound: int | float


class Stair(NamedTuple):
    """One step of the frontier, in the engine's numbers."""

    cost: int
    flow: int | float
    blocked: Ints
    proved: bool  # nothing dominates it
    bound: int | float  # the least flow possible before the next stair's cost; `flow` once closed


class Weakness(NamedTuple):
    """Any failures among these elements whose weights add up to `enough` reach the target."""

    weight: dict[int, int]  # by element, heaviest first
    enough: int

    @classmethod
    def of(cls, blocked: Ints) -> "Weakness":
        """Just these failures, all together."""
        return cls(dict.fromkeys(blocked.tolist(), 1), len(blocked))

    def threat(self, protected: Collection[int], most: int) -> list[int]:
        """The fewest unprotected elements that are enough; none if that takes more than `most`."""
        threat, reached = [], 0
        for element, weight in self.weight.items():
            if element not in protected:
                threat.append(element)
                reached += weight
                if reached >= self.enough or len(threat) == most:
                    break
        return threat if reached >= self.enough else []

    def interchangeable(self, threat: list[int]) -> frozenset[int]:
        """A larger set of which any `len(threat)` elements are enough."""
        members, lightest = set(threat), [self.weight[element] for element in threat]
        for element, weight in self.weight.items():
            if element not in members:
                lightest = sorted([*lightest, weight])[:-1]
                if sum(lightest) < self.enough:
                    break
                members.add(element)
        return frozenset(members)


class Staircase(Protocol):
    """The frontier while it is being found. It is sound at any moment."""

    def refine(self) -> Iterator[None]:
        """Improve it until it is exact or time is up, pausing after each improvement."""

    def stairs(self) -> list[Stair]:
        """The steps found so far, by rising cost."""


class Engine(Protocol):
    """The questions that every operation is built from."""

    @property
    def cost(self) -> Ints:
        """What each element's failure costs."""

    @property
    def protected(self) -> Mask:
        """The elements that never fail."""

    @property
    def beyond_any_flow(self) -> int:
        """More than any finite flow."""

    def flow_after(self, blocked: Ints) -> int | float:
        """What is left after these failures."""

    def in_use(self) -> Ints:
        """The unprotected elements that one intact flow needs, busiest first."""

    def protecting(self, elements: Ints) -> "Engine":
        """The same, where these elements never fail."""

    def cheapest(
        self,
        limit: int,
        control: Control,
        method: str = "auto",
        *,
        cutoff: int | None = None,
        near: Answer[Any] | None = None,
    ) -> Answer[Any]:
        """The cheapest failures that leave at most `limit`. `near` is an answer to start from.

        With a `cutoff`, only sets that cost less count, and "infeasible" means that there is none.
        """

    def worst(
        self,
        budget: int,
        control: Control,
        method: str = "auto",
        *,
        near: Answer[Any] | None = None,
    ) -> Answer[Any]:
        """Failures within `budget` that leave the least."""

    def weakness(self, answer: Answer[Any], limit: int) -> Weakness:
        """The sets of failures that reach `limit` for the same reason as this answer's."""

    def staircase(self, control: Control, up_to: int | None, down_to: int | None) -> Staircase:
        """The frontier. It may leave out what costs over `up_to` or follows a flow of `down_to`."""

    def single_failures(self, control: Control) -> Iterator[tuple[int, int | float]]:
        """Each element of `in_use` with what its failure alone leaves, until time is up."""
