"""The directions of a network's links: one arc for a one-way link, and two for a two-way one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mfbp.model.amounts import Amounts
from mfbp.model.arrays import Ints, Mask
from mfbp.model.links import LinkTable


@dataclass(frozen=True, eq=False)
class Arcs:
    """Arcs in the order of their tails. `link` is each one's position among the links."""

    table: LinkTable
    link: Ints
    back: Mask  # it runs from its link's target to its source
    tail: Ints
    head: Ints

    @classmethod
    def of(cls, table: LinkTable) -> "Arcs":
        """The arcs of these links."""
        link = np.concatenate([np.arange(len(table)), np.flatnonzero(~table.directed)])
        back = np.arange(len(link)) >= len(table)
        tail = np.where(back, table.head[link], table.tail[link])
        head = np.where(back, table.tail[link], table.head[link])
        order = np.argsort(tail, kind="stable")
        return cls(table, link[order], back[order], tail[order], head[order])

    def __len__(self) -> int:
        return len(self.link)

    def by_direction(self, ahead: Amounts, back: Amounts) -> Amounts:
        """Each arc's value, from the links' values for their two directions."""
        return ahead.take(self.link).replaced(self.back, back.take(self.link))

    @cached_property
    def capacity(self) -> Amounts:
        """Each arc's capacity."""
        return self.by_direction(self.table.capacity, self.table.capacity_back)

    @cached_property
    def routable(self) -> Mask:
        """The arcs that can carry something somewhere."""
        return np.asarray((self.capacity.floats() > 0) & (self.tail != self.head))

    @cached_property
    def in_link_order(self) -> Ints:
        """The arcs as people list them: link by link, each one's way back second."""
        return np.lexsort((self.back, self.link))
