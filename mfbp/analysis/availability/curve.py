"""Availability against the flow needed: the same search at several needs."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from mfbp.analysis.availability.rates import Defaults
from mfbp.analysis.availability.results import Level
from mfbp.analysis.availability.subjects import Setting, prepare
from mfbp.analysis.results import Progress
from mfbp.analysis.running import OnProgress, Run, Stop
from mfbp.model.amounts import UNLIMITED, Amount, from_fraction
from mfbp.model.elements import failure_kinds
from mfbp.model.network import Network
from mfbp.model.status import Status
from mfbp.solvers.availability.search import Search, shortened
from mfbp.solvers.control import Control

_FIRST_PERCENTAGES = (100, 95, 90, 80, 70, 60, 50, 40, 30, 20, 10)
_MOST_LEVELS = 24
_SECONDS_A_LEVEL = 1
_SECONDS_FOR_DETAIL = 3
_TOLERANCE = 0.01


@dataclass(frozen=True)
class Curve:
    """The levels alone. They are "optimal" if each had its time, however wide its interval is."""

    status: Status
    levels: tuple[Level, ...]


def availability_curve(
    network: Network,
    *,
    target: Amount,
    traffic: bool = False,
    fail: str | Iterable[str] = "links",
    time_limit: float | None = None,
    stop: Stop | None = None,
    progress: OnProgress | None = None,
    **defaults: Any,
) -> Curve:
    """The curve of `availability`, for those who have the interval at `target` already."""
    run = Run(time_limit, stop, progress)
    setting = prepare(network, failure_kinds(fail), traffic, Defaults(**defaults))
    levels = trace(
        setting,
        target,
        run.control,
        lambda levels: run.tell(lambda: Progress(partial=Curve("time_limit", levels))),
    )
    return Curve("time_limit" if run.control.expired() else "optimal", levels)


def trace(
    setting: Setting, target: Amount, control: Control, tell: Callable[[tuple[Level, ...]], None]
) -> tuple[Level, ...]:
    """Levels from the intact flow downward, and then in the gaps between them.

    A search also shows how far down its answer holds, so a curve of few steps comes out whole.
    """
    subject, levels = setting.subject, list[Level]()
    intact = setting.measure.max_flow
    top = (2 * target or 1) if intact == UNLIMITED else intact

    def needs() -> Iterator[Amount]:
        first = {from_fraction(Fraction(top) * percent / 100) for percent in _FIRST_PERCENTAGES}
        for need in sorted(map(subject.rounded_up, first | {min(target, top)}), reverse=True):
            if need and (not levels or need <= levels[0].above):
                yield need
        detail = shortened(control, seconds=_SECONDS_FOR_DETAIL)
        while len(levels) < _MOST_LEVELS and not detail.expired() and (gap := _in_a_gap(levels)):
            yield subject.rounded_up(gap)

    for need in needs():
        if control.expired():
            break
        search = Search(setting.risks, subject.judge("at_least", need))
        search.narrow(_TOLERANCE, shortened(control, seconds=_SECONDS_A_LEVEL), lambda: None)
        above = min(subject.flow(search.most_when_missing), need)
        levels.append(Level(above, need, search.low, search.high))
        levels[:] = _consistent(levels)
        tell(tuple(levels))
    return tuple(levels)


def _in_a_gap(levels: list[Level]) -> Amount | None:
    """The next need to search, in the gap that leaves the most downtime unknown."""
    gaps = [
        (Fraction(upper.above) - Fraction(lower.at_least), upper)
        for lower, upper in itertools.pairwise([Level(0, 0, 0, 0), *levels])
        if lower.at_least < upper.above
    ]
    if not gaps:
        return None
    width, upper = max(gaps, key=lambda gap: gap[0] * gap[1].unavailability_high)
    # Below a wide step the next one is likely to be wide too. Below a sliver, halve the gap.
    sliver = 20 * (Fraction(upper.at_least) - Fraction(upper.above)) < width
    return from_fraction(Fraction(upper.above) - width / 2) if sliver else upper.above


def _consistent(levels: Iterable[Level]) -> list[Level]:
    """By rising need, without overlap, and with each other's bounds: more is never missed less."""
    ordered = sorted(levels, key=lambda level: level.at_least)
    starts = [0, *(level.at_least for level in ordered)]
    lows = itertools.accumulate((level.unavailability_low for level in ordered), max)
    highs = list(itertools.accumulate((level.unavailability_high for level in ordered[::-1]), min))
    return [
        replace(
            level, above=max(level.above, start), unavailability_low=low, unavailability_high=high
        )
        for level, start, low, high in zip(ordered, starts, lows, highs[::-1], strict=False)
    ]
