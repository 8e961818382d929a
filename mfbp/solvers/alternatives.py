"""The minimal blocking sets in order of cost.

No minimal set contains another, so each new one avoids some element of every set found before.
The search branches on which element that is, by protecting it.
"""

import heapq
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from mfbp.solvers.control import Control, Interrupted
from mfbp.solvers.engine import Answer, Engine


def blocking_sets(engine: Engine, phi: int, control: Control) -> Iterator[Answer[Any]]:
    """Yield them cheapest first. Raises Interrupted when time is up."""
    order = itertools.count()
    found: list[frozenset[int]] = []
    visited: set[frozenset[int]] = {frozenset()}
    # At equal cost the newest branch goes first, which reaches the next tie without exhausting
    # them.
    branches: list[tuple[int, int, frozenset[int], Answer[Any] | None]] = [
        (0, 0, frozenset(), None)
    ]
    while branches:
        control.check()
        cost, _, avoided, answer = heapq.heappop(branches)
        known = next((known for known in found if not known & avoided), None)
        if known is None and answer is None:
            elements = np.array(sorted(avoided), dtype=np.int64)
            answer = engine.protecting(elements).cheapest(phi, control.silent())
            if answer.status == "time_limit":
                raise Interrupted
            if answer.status == "optimal":
                heapq.heappush(branches, (answer.cost, -next(order), avoided, answer))
            continue
        if known is None and answer is not None:
            known = frozenset(answer.blocked.tolist())
            found.append(known)
            yield answer
        for element in sorted(known or ()):
            if (child := avoided | {element}) not in visited:
                visited.add(child)
                heapq.heappush(branches, (cost, -next(order), child, None))
