"""Links: one as a record, and any number of them as columns."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, Amounts, Numeric, quoted
from mfbp.model.arrays import Ints, Mask
from mfbp.model.attributes import (
    GROUP_SEPARATOR,
    LINK_ATTRIBUTES,
    Attribute,
    checked_values,
    record_text,
    split_groups,
    with_fields,
)

# Numbers are `Amounts`, flags are a mask, and names are texts joined by GROUP_SEPARATOR.
Column: TypeAlias = Any


@dataclass(frozen=True, init=False, repr=False)
@with_fields(LINK_ATTRIBUTES)
class Link:
    """One link. Numbers are kept exactly as they print, and None means "not given".

    A capacity of `math.inf` is unlimited. A link is one-way unless `directed` is False or it is
    given a way back.

    Args:
        source: The node where it starts. Nodes are named by `str(node)`.
        target: The node where it ends.
        id: Its name among the links; by default its position, counted from 1.
        extra: Other columns, by header. They are shown and written back, and never used.
        {attributes}

    Raises:
        InputError: An end has no name, or a value is negative, out of range or no number.

    >>> Link("Paris", "Lyon", 0.1, directed=False, length=465).capacity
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
    assumed: bool
    extra: tuple[tuple[str, str], ...]

    def __init__(
        self,
        source: object,
        target: object,
        capacity: Numeric,
        cost: Numeric = 1,
        *,
        id: object = "",
        extra: Mapping[str, object] | Iterable[tuple[str, object]] = (),
        **attributes: Any,
    ) -> None:
        name = f"the link from {quoted(source)} to {quoted(target)}"
        if not str(source) or not str(target):
            raise InputError(f"One end of {name} has no name.")
        if any(attributes.get(back) is not None for back in ("reverse_capacity", "reverse_metric")):
            attributes.setdefault("directed", False)
        self.__dict__.update(
            source=str(source),
            target=str(target),
            id=str(id),
            **checked_values(
                LINK_ATTRIBUTES, {"capacity": capacity, "cost": cost, **attributes}, name
            ),
            extra=tuple((str(k), str(text)) for k, text in dict(extra).items() if str(text)),
        )

    def __repr__(self) -> str:
        return record_text(self)

    if TYPE_CHECKING:

        def __getattr__(self, attribute: str) -> Any: ...


@dataclass(frozen=True, eq=False)
class LinkTable:
    """Links as columns, so that a million of them need no Python object each.

    Each declared attribute reads as `table.<name>`. A column that was never set takes no memory.
    """

    tail: Ints
    head: Ints
    ids: pa.StringArray
    stored: Mapping[str, Column]
    extra: Mapping[str, pa.StringArray] = field(default_factory=dict)  # "" where blank

    @classmethod
    def of(cls, links: Sequence[Link], index: Mapping[str, int]) -> "LinkTable":
        """The columns of these records. `index` gives each node's number."""
        stored = {}
        for name, attribute in LINK_ATTRIBUTES.items():
            values = [getattr(link, name) for link in links]
            if values.count(attribute.default) < len(values):
                stored[name] = _column(attribute, values)
        extras = [dict(link.extra) for link in links]
        headers = dict.fromkeys(header for extra in extras for header in extra)
        return cls(
            np.array([index[link.source] for link in links], dtype=np.int32),
            np.array([index[link.target] for link in links], dtype=np.int32),
            pa.array([link.id for link in links], pa.string()),
            stored,
            {h: pa.array([extra.get(h, "") for extra in extras], pa.string()) for h in headers},
        )

    @classmethod
    def plain(cls, tail: Ints, head: Ints, capacity: Amounts, **columns: Column) -> "LinkTable":
        """Attributes that are left out take their defaults; ids count from 1."""
        ids = pa.array(np.arange(1, len(tail) + 1)).cast(pa.string())
        empty = cls(tail.astype(np.int32), head.astype(np.int32), ids, {})
        return empty.changed(capacity=capacity, **columns)

    def changed(self, **columns: Column) -> "LinkTable":
        """The same links with other columns for these attributes."""
        for name in columns.keys() - LINK_ATTRIBUTES.keys():
            raise TypeError(f"Links have no attribute {name!r}.")
        return replace(self, stored={**self.stored, **columns})

    def __getattr__(self, name: str) -> Column:
        if name not in LINK_ATTRIBUTES:
            raise AttributeError(name)
        if name in self.stored:
            return self.stored[name]
        column = self.__dict__[name] = _defaults(LINK_ATTRIBUTES[name], len(self))
        return column

    def is_set(self, name: str) -> bool:
        """Whether any link's value for this attribute differs from the default."""
        if name not in self.stored:
            return False
        column, attribute = self.stored[name], LINK_ATTRIBUTES[name]
        if attribute.type == "flag":
            return bool((column != attribute.default).any())
        if attribute.type == "names":
            return bool(pc.any(pc.not_equal(column, "")).as_py())
        if attribute.default is None:
            return bool(column.given.any())
        return bool((column.digits != attribute.default * 10**column.places).any())

    @property
    def unlimited(self) -> Mask:
        """The links whose capacity has no limit."""
        capacity: Amounts = self.capacity
        return capacity.unlimited

    @cached_property
    def capacity_back(self) -> Amounts:
        """What each link carries from its head to its tail: 0 if it is one-way."""
        back: Amounts = self.reverse_capacity.or_else(self.capacity)
        return back.replaced(self.directed, 0)

    @property
    def symmetric(self) -> bool:
        """Whether every link carries as much one way as the other."""
        if self.directed.any():
            return False
        back, ahead = self.capacity_back, self.capacity
        return not self.is_set("reverse_capacity") or back.tobytes() == ahead.tobytes()

    def __len__(self) -> int:
        return len(self.tail)

    def take(self, indices: Ints) -> "LinkTable":
        """The links at these positions, in that order."""
        return LinkTable(
            self.tail[indices],
            self.head[indices],
            self.ids.take(indices),
            {name: column.take(indices) for name, column in self.stored.items()},
            {header: column.take(indices) for header, column in self.extra.items()},
        )

    def followed_by(self, other: "LinkTable") -> "LinkTable":
        """These links and then the other's, over the same nodes."""

        def extra(table: LinkTable, header: str) -> pa.StringArray:
            return table.extra[header] if header in table.extra else pa.repeat("", len(table))

        return LinkTable(
            _joined(self.tail, other.tail),
            _joined(self.head, other.head),
            _joined(self.ids, other.ids),
            {
                n: _joined(getattr(self, n), getattr(other, n))
                for n in {**self.stored, **other.stored}
            },
            {h: _joined(extra(self, h), extra(other, h)) for h in {**self.extra, **other.extra}},
        )

    @cached_property
    def digest(self) -> bytes:
        """Equal for two tables exactly when they hold the same data."""
        columns = [("tail", self.tail), ("head", self.head), ("ids", self.ids)]
        columns += [(name, self.stored[name]) for name in LINK_ATTRIBUTES if self.is_set(name)]
        columns += [
            (f"extra {header}", column)
            for header, column in sorted(self.extra.items())
            if pc.any(pc.not_equal(column, "")).as_py()
        ]
        digest = hashlib.sha1(usedforsecurity=False)
        for name, column in columns:
            digest.update(ascii(name).encode())
            if isinstance(column, pa.Array):
                whole = pa.ListArray.from_arrays([0, len(column)], column)
                digest.update(pc.binary_join(whole, "\0")[0].as_buffer())
            else:
                digest.update(column.tobytes())
        return digest.digest()

    def records(self, names: Sequence[str]) -> Iterator[Link]:
        """Each link as a `Link`. `names` are the nodes' names."""
        columns: dict[str, Iterable[Any]] = {
            "source": map(names.__getitem__, self.tail.tolist()),
            "target": map(names.__getitem__, self.head.tolist()),
            "id": self.ids.to_pylist(),
            **{name: _values(column) for name, column in self.stored.items()},
        }
        if self.extra:
            rows = zip(*(column.to_pylist() for column in self.extra.values()), strict=True)
            columns["extra"] = (
                tuple(pair for pair in zip(self.extra, row, strict=True) if pair[1]) for row in rows
            )
        usual = vars(Link("a", "b", 0))
        for values in zip(*columns.values(), strict=True):
            # The columns were checked when they were built, and listing a million must be quick.
            link = Link.__new__(Link)
            link.__dict__.update(usual)
            link.__dict__.update(zip(columns, values, strict=True))
            yield link


def _column(attribute: Attribute, values: Sequence[Any]) -> Column:
    if attribute.type == "flag":
        return np.array(values, dtype=bool)
    if attribute.type == "names":
        return pa.array(map(GROUP_SEPARATOR.join, values), pa.string())
    return Amounts.of(values)


def _defaults(attribute: Attribute, size: int) -> Column:
    return _column(attribute, [attribute.default]).take(np.zeros(size, dtype=np.int64))


def _values(column: Column) -> Iterable[Any]:
    if isinstance(column, pa.Array):
        return (split_groups(text) if text else () for text in column.to_pylist())
    values: Iterable[Any] = column if isinstance(column, Amounts) else column.tolist()
    return values


def _joined(first: Column, second: Column) -> Column:
    if isinstance(first, Amounts):
        return Amounts.joined(first, second)
    concatenate = np.concatenate if isinstance(first, np.ndarray) else pa.concat_arrays
    return concatenate([first, second])
