"""Traffic between nodes: one demand as a record, and a whole matrix as columns."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, amount, quoted
from mfbp.model.arrays import Ints
from mfbp.model.units import typed_number


class Demand(NamedTuple):
    """One-way traffic.

    Attributes:
        source: The node where it enters.
        target: The node where it leaves.
        size: How much is offered, in the network's unit. It may be unlimited.

    >>> Demand("Paris", "Lyon", 40).size
    40
    """

    source: str
    target: str
    size: Amount


@dataclass(frozen=True, eq=False, repr=False)
class Demands(Sequence[Demand]):
    """A read-only list of `Demand`s, held in arrays. A pair may occur more than once."""

    names: tuple[str, ...]  # what `source` and `target` count in
    source: Ints
    target: Ints
    size: Amounts
    assumed: bool = False  # generated, not measured

    @classmethod
    def of(cls, demands: "Iterable[Sequence[Any]] | Mapping[Any, Any]") -> "Demands":
        """From (source, target, size) rows, or a mapping from (source, target) to size."""
        if isinstance(demands, Demands):
            return demands
        if isinstance(demands, Mapping):
            demands = ((*pair, size) for pair, size in demands.items())
        index: dict[str, int] = {}
        ends, sizes = [], []
        for row, entry in enumerate(demands, start=1):
            if isinstance(entry, str) or len(entry) != 3 or entry[2] is None:
                raise InputError(f"Demand {row} needs a source, a target and a size.")
            ends.append([index.setdefault(str(end), len(index)) for end in entry[:2]])
            sizes.append(amount(entry[2], f"The size of demand {row}"))
        source, target = np.array(ends, dtype=np.int32).reshape(-1, 2).T
        return cls(tuple(index), source, target, Amounts.of(sizes))

    def __len__(self) -> int:
        return len(self.source)

    @overload
    def __getitem__(self, index: int) -> Demand: ...
    @overload
    def __getitem__(self, index: slice) -> "Demands": ...
    def __getitem__(self, index: int | slice) -> "Demand | Demands":
        if isinstance(index, slice):
            return self.take(np.arange(len(self))[index])
        source, target = self.names[self.source[index]], self.names[self.target[index]]
        return Demand(source, target, self.size[index])

    def __iter__(self) -> Iterator[Demand]:
        name = self.names.__getitem__
        return map(
            Demand, map(name, self.source.tolist()), map(name, self.target.tolist()), self.size
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"<{len(self)} demands>"

    def take(self, rows: Ints) -> "Demands":
        """The demands at these positions, in that order."""
        return replace(
            self, source=self.source[rows], target=self.target[rows], size=self.size.take(rows)
        )

    def ends(self, index: Mapping[str, int]) -> tuple[Ints, Ints]:
        """Each demand's source and target as node numbers; -1 for a name not in `index`."""
        number = np.array([index.get(name, -1) for name in self.names], dtype=np.int32)
        return number[self.source], number[self.target]

    @property
    def offered(self) -> Amount:
        """The sum of the demands between two different nodes."""
        source, target = self.ends({name: number for number, name in enumerate(self.names)})
        return self.size.take(np.flatnonzero(source != target)).total()

    def first_unknown(self, index: Mapping[str, int]) -> tuple[int, str] | None:
        """The position and the node of the first demand with an end that is not in `index`."""
        if all(name in index for name in self.names):
            return None
        for row in np.flatnonzero(np.minimum(*self.ends(index)) < 0).tolist():
            return row, next(end for end in self[row][:2] if end not in index)
        return None

    def without_nodes(self, gone: Collection[str]) -> "Demands":
        """The demands that neither start nor end at one of these nodes."""
        lost = np.array([name in gone for name in self.names], dtype=bool)
        return self.take(np.flatnonzero(~(lost[self.source] | lost[self.target])))

    def renaming(self, old: str, new: str) -> "Demands":
        """The same demands, with one node under another name."""
        return replace(self, names=tuple(new if name == old else name for name in self.names))

    def scaled(self, factor: Amount | Fraction) -> "Demands":
        """Every size times a finite decimal."""
        return self if factor == 1 else replace(self, size=self.size.times(factor))

    def both_ways(self) -> "Demands":
        """These demands, and then each once more from its target to its source."""
        return replace(
            self,
            source=np.concatenate([self.source, self.target]),
            target=np.concatenate([self.target, self.source]),
            size=Amounts.joined(self.size, self.size),
        )

    @cached_property
    def digest(self) -> bytes:
        """Equal for two lists exactly when they hold the same demands in the same order."""
        used = np.union1d(self.source, self.target).tolist()
        names = sorted({self.names[number] for number in used})
        source, target = self.ends({name: rank for rank, name in enumerate(names)})
        heading = ascii((names, self.assumed and bool(names))).encode()
        content = heading + source.tobytes() + target.tobytes() + self.size.tobytes()
        return hashlib.sha1(content, usedforsecurity=False).digest()


NO_DEMANDS = Demands.of(())


def growth_factor(value: object) -> Amount:
    """A factor for all demands, as someone types it: 1.3 or "130%"."""
    text = str(value).strip()
    if not text.endswith("%"):
        return typed_number(value, "The growth")
    try:
        return amount(Fraction(typed_number(text[:-1], "The growth")) / 100)
    except InputError:
        raise InputError(f"The growth must be like 1.3 or 130%, not {quoted(value)}.") from None
