"""One pair's rows, exactly: a cut that is too narrow needs so many more modules."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfbp.model.arrays import Floats, Ints, Mask, times, total, wide_enough
from mfbp.solvers.flow import max_flow, reach
from mfbp.solvers.upgrades.rows import Row

# A fraction of a module is rounded up to this many parts, so that flows stay exact.
_PARTS = 1024


@dataclass(frozen=True, eq=False)
class PairCuts:
    """Arc i belongs to `link[i]`. No capacity is above `needed`, as no arc has to carry more."""

    nodes: int
    source: int
    sink: int
    link: Ints
    tail: Ints
    head: Ints
    capacity: Ints
    fails_alone: Mask  # its link is one of the elements that can fail
    module: int
    needed: int
    failures: int

    def rows(self, modules: Floats, down: Mask) -> list[Row]:
        """The narrowest cuts nearest to each end, if the flow falls short with these links down."""
        up, tail, head = ~down[self.link], self.tail, self.head
        parts = np.ceil(np.maximum(modules[self.link], 0) * _PARTS - 1e-3).astype(np.int64)
        full = wide_enough(times(self.capacity, _PARTS) + times(parts, self.module))
        room, closed = np.where(up, full, 0), np.zeros(len(up), dtype=np.int64)
        value, flow, near = max_flow(self.nodes, tail, head, room, closed, self.source, self.sink)
        if value >= self.needed * _PARTS:
            return []
        far = ~reach(self.nodes, tail, head, flow > 0, flow < room, self.sink)
        rows = []
        for side in (near, far):
            cut = np.flatnonzero(side[tail] & ~side[head])
            widest_first = cut[np.argsort(-full[cut], kind="stable")]
            worst = widest_first[self.fails_alone[widest_first]][: self.failures]
            for left in (cut[up[cut]], np.setdiff1d(cut, worst)):
                rows.append(self._row(left, self._missing(self.capacity[left])))
            rows += self._counting_rows(widest_first)
        return [row for row in rows if row.shortfall(modules) > 0]

    def _counting_rows(self, cut: Ints) -> Iterator[Row]:
        """Rows for all the failure sets of a cut at once, which the LP is far too loose without.

        Let the k links with the most modules fail. The n − k others still need some number r, so
        one of them has at least r / (n − k), and so has each of the k.
        """
        if not self.fails_alone[cut].all():
            return
        for gone in range(min(self.failures, len(cut))):
            left, failing = np.sort(cut[gone:]), self.failures - gone
            missing = self._missing(np.sort(self.capacity[left])[failing:])
            if missing > 0 and len(left) > failing:
                yield self._row(left, missing + failing * -(-missing // (len(left) - failing)))

    def _missing(self, capacities: Ints) -> int:
        """The modules that these capacities need to reach the target."""
        return -((total(capacities) - self.needed) // self.module)

    def _row(self, arcs: Ints, modules: int) -> Row:
        return Row(self.link[arcs], np.ones(len(arcs)), modules)
