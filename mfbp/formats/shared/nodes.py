"""Tables of nodes and of groups, applied to a network: names, positions and attributes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from unicodedata import normalize

import numpy as np
import pyarrow.compute as pc

from mfbp.errors import InputError, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.attribute_columns import read_attributes
from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import candidates, key_of, listing
from mfbp.formats.shared.positions import with_positions
from mfbp.model import edits
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_ATTRIBUTES, NODE_ATTRIBUTES
from mfbp.model.links import Column
from mfbp.model.network import Network
from mfbp.model.risks import DEFAULT_RISK, Risk

# Nodes have no such attributes here, but a file that gives them may expect them to count.
_TELLING = (
    "capacity",
    "bandwidth",
    "supply",
    "demand",
    "status",
    "srlg",
    "riskgroup",
    "cost",
    "coord",
)


def distinct(wanted: Sequence[str], tags: Sequence[object]) -> list[str]:
    """A unique text stays as it is; each repeated one gets its tag, as in "Paris (12)"."""
    counts = Counter(wanted)
    taken = set(wanted)
    names = []
    for name, tag in zip(wanted, tags, strict=True):
        if counts[name] > 1:
            while name in taken:
                name = f"{name} ({tag})"
            taken.add(name)
        names.append(name)
    return names


def case_notes(names: Sequence[str]) -> list[str]:
    """In a table, names that differ only in letter case or a full stop are usually a slip."""
    first: dict[str, str] = {}
    pairs = [
        (other, name)
        for name in names
        if (other := first.setdefault(normalize("NFKC", name).lower().rstrip("."), name)) != name
    ]
    return [
        f"{quoted(one)} and {quoted(other)} are separate nodes. Spelt alike, they become one."
        for one, other in pairs[:5]
    ]


def changed_risks(
    risks: Mapping[str, Risk], names: Sequence[str], columns: Mapping[str, Column]
) -> dict[str, Risk]:
    """`risks` with these owners' attributes set from columns. Default risks are left out."""
    result = dict(risks)
    made: dict[tuple[object, ...], Risk] = {}
    for name, *row in zip(names, *columns.values(), strict=True) if columns else ():
        before = risks.get(name, DEFAULT_RISK)
        if (key := (id(before), *row)) not in made:
            given = {k: value for k, value in zip(columns, row, strict=True) if value is not None}
            made[key] = replace(before, **given)
        result[name] = made[key]
    return {name: risk for name, risk in result.items() if risk != DEFAULT_RISK}


def with_groups(network: Network, cells: Cells) -> Network:
    """The network with its shared-risk groups' attributes from a table."""
    if "group" not in cells.headers:
        raise InputError(f"The header{cells.table.of_title} has no “group” column.")
    names, columns = cells.text("group").to_pylist(), read_attributes(cells, GROUP_ATTRIBUTES)
    cells.faults.check()
    cells.note_unused([header for header in cells.use.unused if header != "links"])
    for name in [name for name in names if name not in network.groups][:5]:
        cells.notes.append(f"{network.unknown_group(name)} What is set for it has no effect.")
    return replace(network, group_risks=changed_risks(network.group_risks, names, columns))


def with_nodes(network: Network, cells: Cells, aliases: dict[str, str], rename: bool) -> Network:
    """The network with what a table says of its nodes, and with `rename` under its labels.

    `aliases` maps the other texts that stand for a node to its name, and is added to.
    """
    if cells.table.keys and not cells.table.layout:
        names = [aliases.get(key, key) for key in cells.table.keys]
    else:
        cells, names = _listed(network, cells, aliases)
    if not names:
        return network
    if new := [name for name in names if name not in network.index]:
        network = edits.add_nodes(network, dict.fromkeys(new))
    columns = read_attributes(cells, NODE_ATTRIBUTES)
    closed = np.flatnonzero(cells.flags("no_transit")[0]).tolist()
    cells.faults.check()
    roles = dict(zip(names, pc.utf8_lower(cells.text("role")).to_pylist(), strict=True))
    labels = _labels(cells, names)
    extra = cells.extra(
        *([] if rename else ["label"]),
        *(["role"] if set(roles.values()) - {"", "source", "sink"} else []),
    )
    node_extra = dict(network.node_extra)
    for header, column in extra.items():
        for name, text in zip(names, column.to_pylist(), strict=True):
            if text and text != labels.get(name if rename else ""):
                node_extra[name] = {**node_extra.get(name, {}), header: text}
    cells.note_unused([h for h in cells.use.unused if any(w in key_of(h) for w in _TELLING)])

    def terminals(before: Sequence[str], role: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*before, *(name for name in names if roles[name] == role)]))

    network = replace(
        with_positions(network, cells, names),
        sources=terminals(network.sources, "source"),
        sinks=terminals(network.sinks, "sink"),
        node_risks=changed_risks(network.node_risks, names, columns),
        no_transit=network.no_transit | {names[row] for row in closed},
        node_extra=node_extra,
    )
    if rename and labels:
        return _renamed(network, labels, aliases, cells)
    counts = Counter(labels.values())
    aliases |= {label: name for name, label in labels.items() if counts[label] == 1}
    return network


def _listed(network: Network, cells: Cells, aliases: Mapping[str, str]) -> tuple[Cells, list[str]]:
    """The rows of a sheet that each stand for a node, and those nodes."""
    table, notes = cells.table, cells.notes
    if "node" not in cells.headers:
        raise InputError(
            f"No column{table.of_title} names the nodes. It has: {listing(table.columns)}.",
            Remedy("Say which it is", "columns"),
        )
    column = cells.text("node")
    keys = (words.as_known(key, network.index) for key in column.to_pylist())
    names = [key if key in network.index else aliases.get(key, key) for key in keys]
    known = np.array([name in network.index for name in names], dtype=bool)
    if not table.own and not known.any():
        notes.append(f"{quoted(table.title)} names none of the links' nodes, and is not read.")
        return cells, []
    first: dict[str, int] = {}
    again = np.array([first.setdefault(name, row) != row for row, name in enumerate(names)], bool)
    no_name = cells.among(column, words.NOT_NAMES) | bulk.matches(column, f"^({words.TOTAL})?$")
    nameless = no_name & ~known
    for rows, cause in ((nameless, "name no node"), (again & ~nameless, "repeat a node")):
        if rows.any():
            notes.append(f"Rows that {cause} are skipped, the first being {cells.place(rows)}.")
    kept = ~(nameless | again)
    names = [names[row] for row in np.flatnonzero(kept)]
    if not table.own:
        if new := [name for name in names if name not in network.index]:
            notes.append(f"These nodes{table.of_title} have no link: {listing(new, 5)}.")
        if absent := [name for name in network.nodes if name not in first]:
            notes.append(f"These nodes have no row in {quoted(table.title)}: {listing(absent, 5)}.")
    return Cells(replace(cells.use, table=table.only(kept)), cells.options, notes), names


def _labels(cells: Cells, names: Sequence[str]) -> dict[str, str]:
    """Each node's label, from the first column that has one for it."""
    if "label" not in cells.headers:
        return {}
    labels: dict[str, str] = {}
    for header in [cells.headers["label"], *candidates(cells.use.unused, "label", "nodes")]:
        column = pc.utf8_trim_whitespace(cells.table.columns[header])
        missing = cells.among(column, words.NOT_NAMES) & ~bulk.matches(column, "^Nan$")
        for row in np.flatnonzero(missing)[:1].tolist():
            cells.notes.append(
                f"{quoted(column[row])} is no label, so the node {quoted(names[row])} keeps its "
                "id. If that node stands for a missing value, remove its links."
            )
        texts = pc.if_else(missing, "", column).to_pylist()
        labels = {name: text for name, text in zip(names, texts, strict=True) if text} | labels
    return labels


def _renamed(
    network: Network, labels: Mapping[str, str], aliases: dict[str, str], cells: Cells
) -> Network:
    wanted = [labels.get(name, name) for name in network.nodes]
    new = dict(zip(network.nodes, distinct(wanted, network.nodes), strict=True))
    if apart := [name for name, label in zip(new.values(), wanted, strict=True) if name != label]:
        cells.notes.append(
            f"{len(apart)} nodes share their label with another. They stay separate, with "
            f"their id added, as in {quoted(apart[0])}."
        )
    for old in [old for old in new if new[old] != old][:1] if cells.table.layout else ():
        cells.notes.append(
            f"Nodes take their names from {cells.header('label')}: {quoted(old)} is "
            f"{quoted(new[old])}."
        )
    aliases |= {alias: new[name] for alias, name in aliases.items()} | new
    return replace(
        network,
        nodes=tuple(new.values()),
        sources=tuple(new[name] for name in network.sources),
        sinks=tuple(new[name] for name in network.sinks),
        node_risks={new[name]: risk for name, risk in network.node_risks.items()},
        node_extra={new[name]: row for name, row in network.node_extra.items()},
        no_transit=frozenset(new[name] for name in network.no_transit),
    )
