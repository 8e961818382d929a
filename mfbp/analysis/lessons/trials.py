"""Trying every set of failures of one size, which is what a proof saves."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from mfbp.analysis.formulation import formulate
from mfbp.model.amounts import Amount
from mfbp.model.network import Network

# Each set takes a maximum flow, whose time grows with the links.
MAX_SETS = 6000
MAX_SETS_TIMES_LINKS = 1_500_000


@dataclass(frozen=True)
class Trials:
    """Every set of a given number of link failures."""

    outcomes: Counter[Amount]  # how many sets leave each flow
    worst: tuple[int, ...]


def count_sets(network: Network, failures: int) -> int:
    """How many sets of this many links can fail."""
    return math.comb(int((~network.table.protected).sum()), failures)


def sizes_to_try(network: Network, most: int) -> list[int]:
    """The numbers of failures, from 0 to at most `most`, whose sets are few enough to try."""
    limit = max(1, min(MAX_SETS, MAX_SETS_TIMES_LINKS // max(1, network.link_count)))
    sizes = range(most + 1)
    return list(itertools.takewhile(lambda size: count_sets(network, size) <= limit, sizes))


def try_all(network: Network, failures: int) -> Trials:
    """The flow that each set of this many links leaves."""
    formulation = formulate(network)
    problem = formulation.problem
    sets = itertools.combinations(np.flatnonzero(~network.table.protected).tolist(), failures)
    flows = {links: problem.flow_after(np.array(links, dtype=np.int64)).value for links in sets}
    return Trials(Counter(map(formulation.flow, flows.values())), min(flows, key=flows.__getitem__))
