"""What the operations return. All numbers are exact and in the network's own units."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import simplejson

from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.elements import Element, Elements
from mfbp.model.status import Status
from mfbp.model.study import Scenario


@dataclass(frozen=True)
class Solution:
    """A checked set of failures.

    `bound` limits what any answer could reach: the cost for `solve`, the remaining flow for
    `interdict`. `source_side` is U, what the sources still reach once the remaining flow is routed.
    """

    status: Status
    cost: Amount | None  # None if infeasible
    bound: Amount | None
    max_flow: Amount
    remaining_flow: Amount
    blocked: Elements
    source_side: tuple[str, ...]
    method: str
    phi: Amount | None = None  # with `at_least`, the largest flow that falls short of it
    at_least: Amount | None = None
    budget: Amount | None = None
    protected_flow: Amount | None = None  # if infeasible: the flow that no failure can touch
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Step:
    """One stair. Until the next stair's cost, no failures leave less than `bound`."""

    cost: Amount
    remaining_flow: Amount
    blocked: Elements
    proved: bool
    bound: Amount


@dataclass(frozen=True)
class Frontier:
    """The steps by rising cost. Under "time_limit" some may be unproved and others missing."""

    status: Status
    max_flow: Amount
    steps: tuple[Step, ...]
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Pair:
    """ζ for one pair of nodes: None if no failures reach the target, or none was found in time."""

    source: str
    sink: str
    max_flow: Amount
    zeta: int | None
    status: Status
    phi: Amount | None
    at_least: Amount | None = None


@dataclass(frozen=True)
class Pairs:
    """Weakest first. Under "time_limit" it holds the pairs that were reached."""

    status: Status
    pairs: tuple[Pair, ...]
    total: int
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Hardening:
    """What to protect. It is infeasible when even the intact network misses the target."""

    status: Status
    cost: Amount | None
    bound: Amount | None
    protected: Elements
    failures: int
    max_flow: Amount
    phi: Amount | None
    at_least: Amount | None = None
    seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Loss:
    element: Element
    lost_flow: Amount
    remaining_flow: Amount


@dataclass(frozen=True)
class Ranking:
    """The elements whose failure alone loses flow, worst first."""

    status: Status
    max_flow: Amount
    losses: tuple[Loss, ...]


@dataclass(frozen=True)
class Alternatives:
    """Minimal blocking sets, cheapest first."""

    status: Status
    solutions: tuple[Solution, ...]


@dataclass(frozen=True)
class Outlook:
    """How the network fares in one scenario. If that no longer fits it, `problem` says why."""

    scenario: Scenario
    curve: Frontier | None  # with unit costs
    zeta: int | None  # None if no failures reach the target
    problem: str = ""


@dataclass(frozen=True)
class Comparison:
    """The baseline first, then each scenario. Under "time_limit" a ζ may be too high."""

    status: Status
    target: Amount
    outlooks: tuple[Outlook, ...]


@dataclass(frozen=True)
class Report:
    status: Status
    verdict: str
    html: str = field(repr=False)


@dataclass(frozen=True)
class Progress:
    """News from a running operation: a value and its bound, or a count and the result so far."""

    best: Amount | None = None
    bound: Amount | None = None
    done: int | None = None
    total: int | None = None
    partial: Frontier | Pairs | None = None


# Keys that only some questions or elements have; the others stay, as null.
_OPTIONAL = {"at_least", "budget", "protected_flow", "source", "target", "capacity", "directed"}


def to_json(result: object) -> str:
    """Any result as JSON with exact numbers. An unlimited amount is the string "inf"."""
    return simplejson.dumps(_plain(result), use_decimal=True)


def _plain(value: Any) -> Any:
    if isinstance(value, str | int | float | None):
        return value
    if is_dataclass(value):
        items = ((field.name, getattr(value, field.name)) for field in fields(value))
        return {
            key: _plain(item) for key, item in items if item is not None or key not in _OPTIONAL
        }
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    return "inf" if value == UNLIMITED else value
