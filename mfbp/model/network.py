"""The network that everything else reads: immutable, exact, and held in arrays."""

import difflib
import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.model.amounts import Amount, finite_amount, quoted
from mfbp.model.arrays import Floats, Ints, Mask, mask_of
from mfbp.model.links import Link, LinkTable, split_groups
from mfbp.model.units import standard_unit

# One node name, or a list of them. Numbers stand for their text.
Terminals: TypeAlias = Any


@dataclass(frozen=True)
class Risk:
    """How a node or a shared-risk group fails, and what protecting it costs."""

    cost: Amount = 1
    protected: bool = False
    protection_cost: Amount = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "cost", finite_amount(self.cost, "The cost"))
        price = finite_amount(self.protection_cost, "The protection cost")
        object.__setattr__(self, "protection_cost", price)


DEFAULT_RISK = Risk()


class Demand(NamedTuple):
    source: str
    sink: str
    value: Amount


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes, links and terminals. Made by `from_links`, `mfbp.read` or `mfbp.from_networkx`."""

    nodes: tuple[str, ...]
    table: LinkTable
    positions: Floats  # one (x, y) a node, y upward; NaN where unknown
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    name: str = ""
    unit: str = ""
    geographic: bool = False  # positions are longitude and latitude
    node_risks: Mapping[str, Risk] = field(default_factory=dict)
    group_risks: Mapping[str, Risk] = field(default_factory=dict)
    no_transit: frozenset[str] = frozenset()  # nodes that carry no through traffic
    demands: tuple[Demand, ...] = ()

    def __post_init__(self) -> None:
        if len(self.index) != len(self.nodes):
            raise InputError(f"Two nodes are named {quoted(_commonest(self.nodes))}.")
        for role, names in (
            ("source", self.sources),
            ("sink", self.sinks),
            ("node", self.node_risks),
        ):
            for name in names:
                self.find_node(name, role)
        for name in set(self.sources) & set(self.sinks):
            raise InputError(f"{quoted(name)} is both a source and a sink. Choose different nodes.")

    @classmethod
    def from_links(
        cls,
        links: Iterable[Link | Sequence[Any]],
        *,
        source: Terminals = None,
        sink: Terminals = None,
        nodes: Iterable[object] = (),
        name: str = "",
        unit: str = "",
        node_risks: Mapping[str, Risk] | None = None,
        group_risks: Mapping[str, Risk] | None = None,
    ) -> "Network":
        """From `Link`s or (source, target, capacity[, cost]) tuples. Missing ids count from 1.

        >>> Network.from_links([("s", "a", 3), ("a", "t", 2, 5)], source="s", sink="t")
        <Network: 3 nodes, 2 links>
        """
        records = [link if isinstance(link, Link) else Link(*link) for link in links]
        ends = (end for link in records for end in (link.source, link.target))
        names = tuple(dict.fromkeys(itertools.chain(map(str, nodes), ends)))
        table = LinkTable.of(records, {node: i for i, node in enumerate(names)})
        ids = completed_ids([link.id for link in records])
        return cls(
            names,
            replace(table, ids=pa.array(ids, pa.string())),
            np.full((len(names), 2), np.nan),
            name=name,
            unit=standard_unit(unit),
            node_risks=dict(node_risks or {}),
            group_risks=dict(group_risks or {}),
        ).between(source, sink)

    def between(self, source: Terminals = None, sink: Terminals = None) -> "Network":
        """The same network with other terminals. None keeps what it has."""
        if source is None and sink is None:
            return self
        return replace(
            self,
            sources=self.sources if source is None else self._names(source),
            sinks=self.sinks if sink is None else self._names(sink),
        )

    def _names(self, terminals: Terminals) -> tuple[str, ...]:
        is_node = isinstance(terminals, tuple) and terminals and str(terminals) in self.index
        if is_node or not isinstance(terminals, list | tuple | set | frozenset):
            return (str(terminals),)  # in networkx's grids, a node is a tuple
        names = map(str, terminals)
        return tuple(dict.fromkeys(names if isinstance(terminals, Sequence) else sorted(names)))

    @property
    def link_count(self) -> int:
        return len(self.table)

    def link(self, index: int) -> Link:
        return next(self.links([index]))

    def links(self, indices: Sequence[int] | Ints | None = None) -> Iterator[Link]:
        """All links in order, or those at these positions."""
        table = (
            self.table if indices is None else self.table.take(np.asarray(indices, dtype=np.int64))
        )
        return table.records(self.nodes)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.nodes)}

    @cached_property
    def roles(self) -> dict[str, str]:
        """Each terminal's role: "source" or "sink"."""
        return dict.fromkeys(self.sources, "source") | dict.fromkeys(self.sinks, "sink")

    @cached_property
    def groups(self) -> dict[str, Ints]:
        """Each shared-risk group's links, by position."""
        grouped = np.flatnonzero(pc.not_equal(self.table.groups, "").to_numpy(zero_copy_only=False))
        members = defaultdict(list)
        for link, text in zip(grouped, self.table.groups.take(grouped).to_pylist(), strict=True):
            for name in split_groups(text):
                members[name].append(link)
        return {name: np.array(links) for name, links in members.items()}

    def links_down(self, failed: Sequence[int] | Ints) -> Mask:
        """The links lost with these elements, which count links, then nodes, then groups."""
        links, nodes = self.link_count, len(self.nodes)
        chosen = mask_of(failed, links + nodes + len(self.groups))
        down = chosen[:links] | chosen[links + self.table.tail] | chosen[links + self.table.head]
        for members in itertools.compress(self.groups.values(), chosen[links + nodes :]):
            down[members] = True
        return np.asarray(down)

    def node_risk(self, name: str) -> Risk:
        return self.node_risks.get(name, DEFAULT_RISK)

    def group_risk(self, name: str) -> Risk:
        return self.group_risks.get(name, DEFAULT_RISK)

    def find_node(self, name: str, role: str = "node") -> int:
        if name in self.index:
            return self.index[name]
        sample = self.nodes[:20_000]
        close = [node for node in sample if node.lower().startswith(name.lower())][:4]
        close = close or difflib.get_close_matches(name, sample)
        hint = "Did you mean {}?" if close else "Its nodes include {}."
        names = (" or " if close else ", ").join(map(quoted, close or sample[:5])) or "none"
        raise InputError(f"The {role} {quoted(name)} is not in the network. {hint.format(names)}")

    def find_links(self, ids: Sequence[str]) -> Ints:
        found = pc.index_in(pa.array(ids, pa.string()), self.table.ids).fill_null(-1).to_numpy()
        for position in np.flatnonzero(found < 0).tolist():
            raise InputError(f"No link has the id {quoted(ids[position])}.")
        return np.asarray(found, dtype=np.int64)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two networks exactly when they hold the same data."""
        digest = hashlib.sha1(self.table.digest, usedforsecurity=False)
        digest.update(np.nan_to_num(self.positions + 0.0, nan=np.inf).tobytes())
        risks = [
            sorted((name, risk) for name, risk in risks.items() if risk != DEFAULT_RISK)
            for risks in (self.node_risks, self.group_risks)
        ]
        rest = (self.nodes, self.sources, self.sinks, self.name, self.unit, self.geographic)
        digest.update(ascii((rest, risks, sorted(self.no_transit), self.demands)).encode())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Network{name}: {len(self.nodes)} nodes, {self.link_count} links>"


def completed_ids(ids: Sequence[str]) -> list[str]:
    """The ids with each blank replaced by its position, or the next number that is free."""
    given = [link_id for link_id in ids if link_id]
    taken = set(given)
    if len(taken) != len(given):
        raise InputError(f"Two links have the id {quoted(_commonest(given))}.")
    result, number = [], 0
    for position, link_id in enumerate(ids, start=1):
        if not link_id:
            number = next(
                n for n in itertools.count(max(position, number + 1)) if str(n) not in taken
            )
        result.append(link_id or str(number))
    return result


def _commonest(names: Iterable[str]) -> str:
    return Counter(names).most_common(1)[0][0]
