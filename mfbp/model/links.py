"""Links: one as a record, and any number of them as columns."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.model.amounts import UNLIMITED, Amount, Amounts, Numeric, amount, finite_amount, quoted
from mfbp.model.arrays import Ints, Mask

GROUP_SEPARATOR = "|"


@dataclass(frozen=True)
class Link:
    """One link. A capacity of `math.inf` is unlimited; a protected link is never blocked.

    >>> Link("Paris", "Lyon", 0.1, directed=False).capacity
    Decimal('0.1')
    """

    source: str
    target: str
    capacity: Amount
    cost: Amount
    id: str
    directed: bool
    protected: bool
    groups: tuple[str, ...]
    protection_cost: Amount
    assumed: bool  # the capacity was filled in, not read

    def __init__(
        self,
        source: object,
        target: object,
        capacity: Numeric,
        cost: Numeric = 1,
        *,
        id: object = "",
        directed: bool = True,
        protected: bool = False,
        groups: Sequence[str] = (),
        protection_cost: Numeric = 1,
        assumed: bool = False,
    ) -> None:
        name = f"the link from {quoted(source)} to {quoted(target)}"
        values = {
            "source": str(source),
            "target": str(target),
            "capacity": amount(capacity, f"The capacity of {name}"),
            "cost": finite_amount(cost, f"The cost of {name}"),
            "id": str(id),
            "directed": bool(directed),
            "protected": bool(protected),
            "groups": split_groups(groups)
            if isinstance(groups, str)
            else tuple(dict.fromkeys(groups)),
            "protection_cost": finite_amount(protection_cost, f"The protection cost of {name}"),
            "assumed": bool(assumed),
        }
        if not values["source"] or not values["target"]:
            raise InputError(f"One end of {name} has no name.")
        if not isinstance(groups, str) and any(not g or GROUP_SEPARATOR in g for g in groups):
            raise InputError(f"A group of {name} has an empty name or one with “|” in it.")
        self.__dict__.update(values)


def split_groups(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(GROUP_SEPARATOR)))))


@dataclass(frozen=True, eq=False)
class LinkTable:
    """Links as columns, so that a million of them need no Python object each."""

    tail: Ints
    head: Ints
    ids: pa.StringArray
    capacity: Amounts  # 0 where unlimited
    unlimited: Mask
    cost: Amounts
    directed: Mask
    protected: Mask
    groups: pa.StringArray  # names joined by GROUP_SEPARATOR
    protection_cost: Amounts
    assumed: Mask

    @classmethod
    def of(cls, links: Sequence[Link], index: dict[str, int]) -> "LinkTable":
        def flags(name: str) -> Mask:
            return np.array([getattr(link, name) for link in links], dtype=bool)

        return cls(
            tail=np.array([index[link.source] for link in links], dtype=np.int32),
            head=np.array([index[link.target] for link in links], dtype=np.int32),
            ids=pa.array([link.id for link in links], pa.string()),
            capacity=Amounts.of(
                0 if link.capacity == UNLIMITED else link.capacity for link in links
            ),
            unlimited=np.array([link.capacity == UNLIMITED for link in links], dtype=bool),
            cost=Amounts.of(link.cost for link in links),
            directed=flags("directed"),
            protected=flags("protected"),
            groups=pa.array([GROUP_SEPARATOR.join(link.groups) for link in links], pa.string()),
            protection_cost=Amounts.of(link.protection_cost for link in links),
            assumed=flags("assumed"),
        )

    @classmethod
    def plain(cls, tail: Ints, head: Ints, capacity: Amounts, **columns: Any) -> "LinkTable":
        """Columns that are not given take their defaults; ids count from 1."""
        size = len(tail)
        none, ones = np.zeros(size, dtype=bool), Amounts.filled(size, 1)
        defaults = {
            "ids": pa.array(np.arange(1, size + 1)).cast(pa.string()),
            "unlimited": none,
            "cost": ones,
            "directed": ~none,
            "protected": none,
            "groups": pa.repeat("", size),
            "protection_cost": ones,
            "assumed": none,
        }
        return cls(
            tail.astype(np.int32), head.astype(np.int32), capacity=capacity, **defaults | columns
        )

    def __len__(self) -> int:
        return len(self.tail)

    def columns(self) -> Iterator[Any]:
        return (getattr(self, field.name) for field in fields(self))

    def take(self, indices: Ints) -> "LinkTable":
        return LinkTable(*(column.take(indices) for column in self.columns()))

    def followed_by(self, other: "LinkTable") -> "LinkTable":
        def join(first: Any, second: Any) -> Any:
            if isinstance(first, Amounts):
                return Amounts.joined(first, second)
            concatenate = np.concatenate if isinstance(first, np.ndarray) else pa.concat_arrays
            return concatenate([first, second])

        return LinkTable(*map(join, self.columns(), other.columns()))

    @cached_property
    def digest(self) -> bytes:
        digest = hashlib.sha1(usedforsecurity=False)
        for column in self.columns():
            if isinstance(column, Amounts):
                column, unit = column.reduced()
                digest.update(str(unit).encode())
            if isinstance(column, pa.Array):
                whole = pa.ListArray.from_arrays([0, len(column)], column)
                digest.update(pc.binary_join(whole, "\0")[0].as_buffer())
            elif column.dtype == object:
                digest.update(str(column.tolist()).encode())
            else:
                digest.update(column.tobytes())
        return digest.digest()

    def records(self, names: Sequence[str]) -> Iterator[Link]:
        columns = {
            "source": map(names.__getitem__, self.tail.tolist()),
            "target": map(names.__getitem__, self.head.tolist()),
            "capacity": (
                UNLIMITED if u else c
                for c, u in zip(self.capacity, self.unlimited.tolist(), strict=True)
            ),
            "cost": self.cost,
            "id": self.ids.to_pylist(),
            "directed": self.directed.tolist(),
            "protected": self.protected.tolist(),
            "groups": (split_groups(text) if text else () for text in self.groups.to_pylist()),
            "protection_cost": self.protection_cost,
            "assumed": self.assumed.tolist(),
        }
        for values in zip(*columns.values(), strict=True):
            # The columns were checked when they were built, and listing a million links must be
            # quick.
            link = Link.__new__(Link)
            link.__dict__.update(zip(columns, values, strict=True))
            yield link
