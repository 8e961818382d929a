"""No sentence claims more than its interval supports."""

import random
import re
from decimal import Decimal

import pytest

from mfbp import Link, Network
from mfbp.analysis.availability import availability
from mfbp.views.wording.availability import (
    availability_verdict,
    goal_verdict,
    share_of_time,
    time_without,
)


@pytest.mark.parametrize(
    ("low", "high", "share", "time"),
    [
        (1.33e-5, 1.34e-5, "99.9987%", "about 7 minutes a year"),
        (1.245e-5, 1.255e-5, "99.999%", "about 7 minutes a year"),
        (1.495e-5, 1.505e-5, "99.9985%", "about 7.9 minutes a year"),
        (0.0243, 0.0711, "92.8% to 97.6%", "8.8 to 26 days a year"),
        (0, 2.01e-6, "at least 99.99979%", "at most 64 seconds a year"),
        (1e-30, 1e-30, "over 99.9999999%", "under a second a year"),
        (1.67e-14, 1.68e-14, "over 99.9999999%", "under a second a year"),
        (0, 1, "at least 0%", "at most 365 days a year"),
    ],
)
def test_known_intervals(low, high, share, time):
    assert (share_of_time(low, high), time_without(low, high)) == (share, time)


def test_every_digit_shown_is_true_of_both_ends():
    rng = random.Random(0)
    for _ in range(2000):
        high = 10 ** rng.uniform(-13, 0)
        low = high / rng.choice([1, 1.01, 1.04, 2, 1000])
        text = share_of_time(low, high)
        shown = [Decimal(number) for number in re.findall(r"[\d.]+", text)]
        least, most = 100 - 100 * Decimal(high), 100 - 100 * Decimal(low)
        if len(shown) == 2 or text.startswith(("at least", "over")):
            assert shown[0] <= least and (len(shown) == 1 or most <= shown[1])
        else:
            assert (
                shown[0] < 100 and least.quantize(shown[0]) == most.quantize(shown[0]) == shown[0]
            )


def test_verdicts_at_the_edges():
    def result(need, **attributes):
        links = [Link("Paris", "Vienna", 10, **attributes)]
        network = Network.from_links(links, source="Paris", sink="Vienna", unit="Gb/s")
        return availability(network, at_least=need, link_availability="99.9%")

    assert availability_verdict(result(10)) == (
        "Paris → Vienna has at least 10 Gb/s 99.9% of the time: about 8.8 hours a year without."
    )
    assert "never has at least 11 Gb/s" in availability_verdict(result(11))
    assert "all the time" in availability_verdict(result(10, protected=True))
    whole = Network.from_links([("a", "b", 9)], demands=[("a", "b", 4)])
    assert availability_verdict(
        availability(whole, at_least="100%", traffic=True, link_availability="99.9%")
    ).startswith("The network carries all its 4 for 99.9% of the time")
    assert "meets" in goal_verdict(result(10), Decimal("0.999"))
    assert "misses" in goal_verdict(result(10), Decimal("0.9991"))
