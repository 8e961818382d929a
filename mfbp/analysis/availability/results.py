"""What `availability` returns. Probabilities are floats, and flows are in the network's unit."""

from dataclasses import dataclass, field

from mfbp.analysis.results import NOT_IN_JSON, Result
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.model.network import Network
from mfbp.model.status import Status


@dataclass(frozen=True)
class Outage:
    """One way to miss the target.

    Attributes:
        failed: Elements that miss the target when they are down together.
        probability: The share of all time for which they are.
        share: The share of the downtime for which they are, at least. Outages can overlap.

    >>> from mfbp import Network, availability
    >>> link = Network.from_links([("s", "t", 10)], source="s", sink="t")
    >>> availability(link, at_least=10, link_availability=0.75).outages[0].probability
    0.25
    """

    failed: Elements
    probability: float
    share: float


@dataclass(frozen=True)
class Level:
    """One step of the curve: it holds for every need over `above` and up to `at_least`.

    Attributes:
        above: Where the step starts.
        at_least: Where it ends.
        unavailability_low: Such a need is missed for at least this share of the time.
        unavailability_high: It is missed for at most this share.

    >>> from mfbp import Network, availability
    >>> twin = Network.from_links([("s", "t", 10)] * 2, source="s", sink="t")
    >>> curve = availability(twin, at_least=10, link_availability=0.9, curve=True).curve
    >>> [(level.above, level.at_least, round(level.unavailability_high, 6)) for level in curve]
    [(0, 10, 0.01), (10, 20, 0.19)]
    """

    above: Amount
    at_least: Amount
    unavailability_low: float
    unavailability_high: float


@dataclass(frozen=True)
class Estimate:
    """An unavailability from random samples. Unlike the interval around it, it is not proved.

    Attributes:
        unavailability: The estimate.
        low: The lower end of its 95% confidence interval.
        high: The upper end.
        samples: How many states were drawn, all from the part that the proof left open.

    >>> Estimate(0.024, 0.023, 0.025, 100_000).samples
    100000
    """

    unavailability: float
    low: float
    high: float
    samples: int


@dataclass(frozen=True)
class Availability(Result):
    """A proved interval for the share of time for which the target is missed.

    Attributes:
        status: "optimal" once the interval's ends are within 1% of each other, else "time_limit".
        unavailability_low: The target is missed for at least this share of the time.
        unavailability_high: It is missed for at most this share.
        max_flow: The flow, or the carried traffic, with nothing down.
        phi: The most that counts as missing the target, if it was given so.
        at_least: The flow needed, if it was given so.
        offered: All the demands together; None for one pair.
        outages: The three likeliest `Outage`s found, and up to seven more that have a 1% share.
        estimate: Under "time_limit", an `Estimate` if there was time to sample.
        curve: If asked for, `Level`s by rising need. Between two, their neighbours' bounds hold.
        assumptions: Sentences that say where the failure rates come from.
        network: The network that it is about. It is not in the JSON.
        seconds: How long it took.
        notes: How the network was read, and what is left out for lack of a rate.

    >>> from mfbp import Network, availability
    >>> link = Network.from_links([("s", "t", 10)], source="s", sink="t")
    >>> round(availability(link, 0, link_availability="99.9%").unavailability_high, 9)
    0.001
    """

    status: Status
    unavailability_low: float
    unavailability_high: float
    max_flow: Amount
    phi: Amount | None
    at_least: Amount | None
    outages: tuple[Outage, ...]
    estimate: Estimate | None
    curve: tuple[Level, ...]
    assumptions: tuple[str, ...]
    network: Network = field(repr=False, metadata=NOT_IN_JSON)
    seconds: float = field(default=0.0, compare=False)
