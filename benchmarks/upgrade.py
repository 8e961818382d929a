"""Upgrades on public networks. Run `python -m benchmarks.upgrade`.

Each plan is checked on the upgraded network, a failure set at a time.
"""

import itertools
import statistics

import mfbp
from benchmarks.common import REFERENCE, plain_max_flow, run_parts, timed, verdict
from mfbp.analysis.traffic import impact
from mfbp.views.layout import placed
from tests.traffic_oracle import reference_network

PAIRS = (("Hamburg", "Muenchen"), ("Berlin", "Karlsruhe"))
# Today's capacity on every link, and the flow needed: top up, double, and build from nothing.
TASKS = ((10, "100%"), (10, "200%"), (0, 10))


def survives_all_doubles(network, plan):
    after = plan.scenario.applied(network)
    doubles = itertools.combinations(range(after.link_count), 2)
    return all(plain_max_flow(after, double)[0] >= plan.at_least for double in doubles)


def one_pair():
    seconds, right = [], True
    for (capacity, need), pair, prices in itertools.product(TASKS, PAIRS, ("unit", "length")):
        path = REFERENCE / "files/sndlib/germany50.xml"
        network = mfbp.read(path, default_capacity=capacity).between(*pair)
        question = {"at_least": need, "failures": 2, "module": 10, "prices": prices}
        plan, taken = timed(lambda: mfbp.upgrade(network, **question, time_limit=30))  # noqa: B023
        seconds.append(taken)
        right &= plan.status == "optimal" and plan.cost > 0 and survives_all_doubles(network, plan)
    figure = (
        f"{len(seconds)} plans {'proved' if right else 'NOT ALL RIGHT'}, median "
        f"{statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s"
    )
    yield verdict("upgrade for a germany50 pair, K = 2", figure, right and max(seconds) <= 2.5)


def traffic_plan(name, module, prices, limit):
    network = reference_network(name)
    if prices == "length":
        network = placed(network)  # a few sites of Geant2012 have no coordinates
    question = {"at_least": "100%", "failures": 1, "module": module, "prices": prices}
    plan, seconds = timed(
        lambda: mfbp.upgrade(network, **question, traffic=True, suggest_routes=True, time_limit=60)
    )
    after = plan.scenario.applied(network)
    holds = all(impact(after, [link]).carried >= plan.at_least for link in range(after.link_count))
    figure = (
        f"cost {plan.cost}, bound {plan.bound}, {sum(x.new_route for x in plan.upgrades)} new "
        f"routes, {seconds:.1f} s{'' if holds else ', DOES NOT HOLD'}"
    )
    met = holds and plan.status == "optimal" and seconds <= limit
    return verdict(f"upgrade for all traffic of {name}, K = 1, priced by {prices}", figure, met)


def all_traffic():
    mfbp.interdict(reference_network("Abilene"), 1, traffic=True)  # loads the compiled kernels
    for prices in ("unit", "length"):
        yield traffic_plan("Abilene", 2_488_320, prices, limit=1)
        yield traffic_plan("Geant2012", 2_500_000, prices, limit=5)


if __name__ == "__main__":
    run_parts({"pair": one_pair, "traffic": all_traffic})
