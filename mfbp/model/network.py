"""The network that everything else reads: immutable, exact, and held in arrays."""

import difflib
import hashlib
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError, Note, warn
from mfbp.model.amounts import Numeric, quoted
from mfbp.model.arrays import Floats, Ints
from mfbp.model.attributes import split_groups
from mfbp.model.demands import NO_DEMANDS, Demands, growth_factor
from mfbp.model.elements import Numbering
from mfbp.model.links import Link, LinkTable
from mfbp.model.risks import DEFAULT_RISK, Risk
from mfbp.model.units import standard_unit

# One node name, or a list of them. Numbers stand for their text.
Terminals: TypeAlias = Any
# (source, target, size) rows, or a mapping from (source, target) to size.
AnyDemands: TypeAlias = Iterable[Sequence[Any]] | Mapping[Any, Any]


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An immutable network. Make one with `from_links`, `mfbp.read` or `mfbp.from_networkx`.

    Attributes:
        nodes: The nodes' names.
        sources: Where one pair's flow starts.
        sinks: Where it ends.
        name: What the network is called.
        unit: The unit of capacities and demands, such as "Gb/s"; "" for plain numbers.
        demands: The traffic, as a read-only sequence of `Demand`s.
        notes: How its file or graph was understood, as `Note`s. Comparisons ignore them.

    >>> Network.from_links([("s", "a", 3), ("a", "t", 2)]).nodes
    ('s', 'a', 't')
    """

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
    demands: Demands = NO_DEMANDS
    node_extra: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # unused columns
    notes: tuple[str, ...] = ()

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
        if unknown := self.demands.first_unknown(self.index):
            raise InputError(f"Demand {unknown[0] + 1}: {self.unknown_node(unknown[1])}")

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
        demands: AnyDemands = (),
    ) -> "Network":
        """Build a network in code.

        Args:
            links: `Link`s, or (source, target, capacity[, cost]) tuples for one-way links.
            source: A node or a list of nodes where the flow starts.
            sink: A node or a list of nodes where it ends.
            nodes: Nodes to list first, or that have no link.
            name: What the network is called.
            unit: The unit of capacities and demands, such as "Gb/s".
            node_risks: A `Risk` for each node whose attributes are not the defaults.
            group_risks: The same for shared-risk groups. One that no link is in gets a warning.
            demands: (source, target, size) rows, or a mapping from (source, target) to size.

        Returns:
            The network. Links without an id are numbered from 1.

        Raises:
            InputError: A value is invalid, two links share an id, or a node is unknown.

        >>> Network.from_links([("s", "a", 3), ("a", "t", 2, 5)], source="s", sink="t")
        <Network: 3 nodes, 2 links>
        """
        records = [link if isinstance(link, Link) else Link(*link) for link in links]
        ends = (end for link in records for end in (link.source, link.target))
        names = tuple(dict.fromkeys(itertools.chain(map(str, nodes), ends)))
        table = LinkTable.of(records, {node: i for i, node in enumerate(names)})
        ids = completed_ids([link.id for link in records])
        network = cls(
            names,
            replace(table, ids=pa.array(ids, pa.string())),
            np.full((len(names), 2), np.nan),
            name=name,
            unit=standard_unit(unit),
            node_risks=_checked_risks(node_risks or {}),
            group_risks=_checked_risks(group_risks or {}),
            demands=Demands.of(demands),
        ).between(source, sink)
        notes = tuple(
            Note(f"{network.unknown_group(group)} What is set for it has no effect.")
            for group, risk in network.group_risks.items()
            if risk != DEFAULT_RISK and group not in network.groups
        )
        warn(notes)
        return replace(network, notes=notes) if notes else network

    def between(self, source: Terminals = None, sink: Terminals = None) -> "Network":
        """Choose the pair.

        Args:
            source: A node or a list of nodes; None keeps the network's own.
            sink: The same for the sink.

        Returns:
            The same network with these terminals.

        Raises:
            InputError: A node is unknown, or is both a source and a sink.

        >>> Network.from_links([("a", "b", 3)]).between("a", "b").sinks
        ('b',)
        """
        if source is None and sink is None:
            return self
        return replace(
            self,
            sources=self.sources if source is None else self._names(source),
            sinks=self.sinks if sink is None else self._names(sink),
        )

    def with_demands(
        self, demands: AnyDemands | None = None, *, scale: Numeric = 1, both_ways: bool = False
    ) -> "Network":
        """Set, grow or mirror the traffic.

        Args:
            demands: (source, target, size) rows, or a mapping from (source, target) to size, in
                the network's unit. None keeps the network's own.
            scale: A factor for every size, such as 1.3 or "130%".
            both_ways: Whether each demand also runs from its target to its source.

        Returns:
            The same network with these demands.

        Raises:
            InputError: A demand has an unknown node, a negative size or none. The row is named.

        >>> Network.from_links([("a", "b", 9)]).with_demands([("a", "b", 4)], scale="150%").demands
        (Demand(source='a', target='b', size=6),)
        """
        chosen = self.demands if demands is None else Demands.of(demands)
        chosen = (chosen.both_ways() if both_ways else chosen).scaled(growth_factor(scale))
        return self if chosen is self.demands else replace(self, demands=chosen)

    def _names(self, terminals: Terminals) -> tuple[str, ...]:
        is_node = isinstance(terminals, tuple) and terminals and str(terminals) in self.index
        if is_node or not isinstance(terminals, list | tuple | set | frozenset):
            return (str(terminals),)  # in networkx's grids, a node is a tuple
        names = map(str, terminals)
        return tuple(dict.fromkeys(names if isinstance(terminals, Sequence) else sorted(names)))

    @property
    def link_count(self) -> int:
        """How many links it has."""
        return len(self.table)

    def link(self, index: int) -> Link:
        """The `Link` at the position `index`, counted from 0."""
        return next(self.links([index]))

    def links(self, indices: Sequence[int] | Ints | None = None) -> Iterator[Link]:
        """All `Link`s in order, or those at the positions `indices`."""
        table = (
            self.table if indices is None else self.table.take(np.asarray(indices, dtype=np.int64))
        )
        return table.records(self.nodes)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each node's number."""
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

    @cached_property
    def numbering(self) -> Numbering:
        """The positions of all that can fail."""
        return Numbering(self)

    def node_risk(self, name: str) -> Risk:
        """A node's attributes."""
        return self.node_risks.get(name, DEFAULT_RISK)

    def group_risk(self, name: str) -> Risk:
        """A shared-risk group's attributes."""
        return self.group_risks.get(name, DEFAULT_RISK)

    def find_node(self, name: str, role: str = "node") -> int:
        """A node's number. `role` is what to call it if there is no such node."""
        if name not in self.index:
            raise InputError(self.unknown_node(name, role))
        return self.index[name]

    def unknown_node(self, name: str, role: str = "node") -> str:
        """Says that there is no such node, and suggests others."""
        close = near_names(name, self.nodes[:20_000])
        hint = "Did you mean {}?" if close else "Its nodes include {}."
        names = (" or " if close else ", ").join(map(quoted, close or self.nodes[:5])) or "none"
        return f"The {role} {quoted(name)} is not in the network. {hint.format(names)}"

    def unknown_group(self, name: str) -> str:
        """Says that there is no such group, and suggests others."""
        close = " or ".join(map(quoted, near_names(name, list(self.groups))))
        hint = f" Did you mean {close}?" if close else ""
        return f"No link is in a group named {quoted(name)}.{hint}"

    def find_links(self, ids: Sequence[str]) -> Ints:
        """The positions of the links with these ids."""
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
        extra = sorted((node, sorted(row.items())) for node, row in self.node_extra.items() if row)
        digest.update(ascii((rest, risks, sorted(self.no_transit), extra)).encode())
        digest.update(self.demands.digest)
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Network{name}: {len(self.nodes)} nodes, {self.link_count} links>"


def near_names(name: str, names: Sequence[str]) -> list[str]:
    """The few names that someone who typed `name` may have meant."""
    starting = [other for other in names if other.lower().startswith(name.lower())]
    return starting[:4] or difflib.get_close_matches(name, names)


def _checked_risks(risks: Mapping[str, Risk]) -> dict[str, Risk]:
    for name, risk in risks.items():
        if not isinstance(risk, Risk):
            raise InputError(f"The risk of {quoted(name)} must be a Risk, not {quoted(risk)}.")
    return {str(name): risk for name, risk in risks.items()}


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
