"""What can be bought: a module for each link, at a price, and the network that a plan makes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, get_args

import numpy as np

from mfbp.analysis.upgrade.results import Prices, Purchase
from mfbp.errors import InputError, Note, Remedy
from mfbp.model import edits
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, from_fraction, quoted, scaled
from mfbp.model.arrays import Floats, Ints, Mask, times
from mfbp.model.geography import link_lengths
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.study import Scenario


@dataclass(frozen=True, eq=False)
class Shop:
    """The network's last links are the added candidate routes, the suggested ones last."""

    network: Network
    module: Amount
    prices: Prices
    added: int = 0
    suggested: int = 0

    def with_routes(self, routes: Sequence[Link], suggested: bool = False) -> "Shop":
        """The same, with more candidate routes."""
        return replace(
            self,
            network=edits.add_links(self.network, routes) if routes else self.network,
            added=self.added + len(routes),
            suggested=self.suggested + (len(routes) if suggested else 0),
        )

    @cached_property
    def for_sale(self) -> Mask:
        """The links that more capacity could be of use on."""
        table = self.network.table
        unlimited = table.unlimited & (table.directed | table.capacity_back.unlimited)
        return np.asarray(~unlimited & (table.tail != table.head))

    @cached_property
    def price(self) -> tuple[Ints, Fraction]:
        """Each link's price for a module, as integers and their unit."""
        table = self.network.table
        if self.prices not in get_args(Prices):
            raise InputError(f"Prices are by column, unit or length, not {quoted(self.prices)}.")
        if self.prices == "length":
            return self._lengths().reduced()
        given = table.upgrade_cost if self.prices == "column" else Amounts.filled(len(table), 1)
        return given.or_else(1).reduced()

    def _lengths(self) -> Amounts:
        given, kilometres = self.network.table.length, link_lengths(self.network)
        for link in self.network.links(np.flatnonzero(np.isnan(kilometres) & self.for_sale)):
            raise InputError(
                f"The link from {quoted(link.source)} to {quoted(link.target)} has no length, and "
                "its ends have no longitude and latitude. Give one or the other.",
                Remedy("Or price every module at 1", "prices", "unit"),
            )
        whole = np.rint(np.where(given.given, 0, np.nan_to_num(kilometres))).astype(np.int64)
        lengths: Amounts = given.or_else(Amounts(np.maximum(whole, 1)))
        return lengths

    @property
    def notes(self) -> list[str]:
        """What the prices assume."""
        table = self.network.table
        if self.prices == "length" and (self.for_sale & ~table.length.given).any():
            return [Note("Where a link has no length, its price is the great circle in whole km.")]
        unpriced = int((self.for_sale & ~table.upgrade_cost.given).sum())
        if self.prices == "column" and unpriced and table.upgrade_cost.given.any():
            return [Note(f"Links and routes with no module price ({unpriced:,}) cost 1 a module.")]
        return []

    def cost(self, count: int) -> Amount:
        """A price in the user's numbers."""
        return scaled(count, self.price[1])

    def upgraded(self, modules: Floats) -> Network:
        """The network with a plan and all candidate routes. Split modules round up to a 1000th."""
        table, size = self.network.table, Amounts.of([self.module])
        whole, part = np.divmod(np.maximum(modules, 0), 1)
        thousandths = 1000 * whole.astype(np.int64) + np.ceil(1000 * part - 1e-3).astype(np.int64)
        extra = Amounts(times(thousandths, int(size.digits[0])), size.places + 3)

        def grown(column: Amounts) -> Amounts:
            both = Amounts.joined(column, extra)
            digits = times(both.digits, 2) // 2  # a type with room for the sum
            total = np.where(column.given & ~column.unlimited, sum(np.split(digits, 2)), 0)
            return Amounts(total, both.places, column.infinite, column.missing)

        columns = {name: grown(getattr(table, name)) for name in ("capacity", "reverse_capacity")}
        return replace(self.network, table=table.changed(**columns))

    def purchases(self, modules: Floats) -> tuple[Purchase, ...]:
        """A whole plan, link by link."""
        first_suggested = self.network.link_count - self.suggested
        return tuple(
            Purchase(
                id=link.id,
                source=link.source,
                target=link.target,
                modules=count,
                cost=self.cost(count * int(self.price[0][index])),
                capacity=link.capacity,
                new_capacity=self._grown(link.capacity, count),
                new_route=not link.capacity and not link.reverse_capacity,
                suggested=index >= first_suggested,
            )
            for index, link, count in self._bought(modules)
        )

    def scenario(self, modules: Floats) -> Scenario:
        """A whole plan as changes to the network that had no added routes."""
        capacities, added = [], []
        changes: list[tuple[str, str, Any]] = []
        for index, link, count in self._bought(modules):
            ahead = self._grown(link.capacity, count)
            if index >= self.network.link_count - self.added:
                added.append(replace(link, capacity=ahead))
                continue
            capacities.append((link.id, ahead))
            if link.reverse_capacity is not None:
                back = self._grown(link.reverse_capacity, count)
                changes.append((link.id, "reverse_capacity", back))
        return Scenario("Upgrade", (), (), (), tuple(capacities), tuple(added), tuple(changes))

    def _bought(self, modules: Floats) -> list[tuple[int, Link, int]]:
        indices = np.flatnonzero(modules).tolist()
        links = self.network.links(indices)
        return [(i, link, int(modules[i])) for i, link in zip(indices, links, strict=True)]

    def _grown(self, capacity: Amount, modules: int) -> Amount:
        if capacity == UNLIMITED:
            return capacity
        return from_fraction(Fraction(capacity) + modules * Fraction(self.module))


def usual_module(network: Network) -> Amount:
    """A module size to start from: the commonest capacity, and of several the smallest."""
    counts = Counter(value for value in network.table.capacity if 0 < value < UNLIMITED)
    size: Amount = min(counts, key=lambda value: (-counts[value], value), default=1)
    return size
