"""From a draft to a network, with an account of what was understood."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError
from mfbp.formats.shared import nodes
from mfbp.formats.shared.columns import HINTS, ROLES, candidates, listing, split_header
from mfbp.formats.shared.draft import Draft, ReadOptions
from mfbp.formats.shared.faults import Faults
from mfbp.formats.shared.link_columns import LinkColumns
from mfbp.formats.shared.numbers import matches
from mfbp.model.amounts import finite_amount, quoted
from mfbp.model.arrays import Ints
from mfbp.model.demands import Demands
from mfbp.model.limits import MAX_LINKS, MAX_NODES, check_count
from mfbp.model.network import Network
from mfbp.model.study import Study


@dataclass(frozen=True)
class Reading:
    study: Study
    format: str
    roles: dict[str, str]  # the column used for each role
    notes: tuple[str, ...] = ()


def column_roles(draft: Draft, options: ReadOptions, notes: list[str]) -> dict[str, str]:
    """The column for each role: the one chosen, else the likeliest one that is still free."""
    roles: dict[str, str] = {}
    chosen = {role: getattr(options, f"{role}_column", None) for role in ROLES}
    for role, name in chosen.items():
        if name:
            same = [header for header in draft.columns if header.lower() == name.strip().lower()]
            if name not in draft.columns and not same:
                raise InputError(
                    f"There is no column {quoted(name)}. The file has: {listing(draft.columns)}."
                )
            roles[role] = name if name in draft.columns else same[0]
    for role in ROLES:
        if chosen[role] is not None or (draft.ends and role in ("source", "target")):
            continue
        found = [
            header for header in candidates(draft.columns, role) if header not in roles.values()
        ]
        if found:
            roles[role] = found[0]
        if len(found) > 1 and role in ("capacity", "cost") and found[0] != "LinkSpeedRaw":
            notes.append(
                f"{quoted(found[0])} is used as the {role}, not {quoted(found[1])} "
                f"(--{role}-column)."
            )
    for header, column in draft.columns.items():
        # Gephi's edge tables give the direction in "Type".
        if header.lower() == "type" and matches(column, "(?i)^(un)?directed$").all():
            roles.setdefault("directed", header)
    for role, words in HINTS.items():
        if role not in roles and chosen[role] is None:
            unused = (header for header in draft.columns if header not in roles.values())
            alike = [h for h in unused if any(word in split_header(h)[0] for word in words)]
            notes += [
                f"{quoted(header)} is not used. It can be chosen as the {role} (--{role}-column)."
                for header in alike[:1]
            ]
    return roles


def interpret(draft: Draft, options: ReadOptions) -> Reading:
    notes = list(draft.notes)
    roles = column_roles(draft, options, notes)
    check_count(len(draft.places), MAX_LINKS, "links")
    faults = Faults(draft.place)
    keys, tail, head = _ends(draft, roles, faults)
    if not keys:
        raise InputError("The file has no links.")
    table, unit = LinkColumns(draft, options, roles, notes, faults).table(tail, head)
    faults.check()

    data = nodes.normalised(draft.node_data)
    names = nodes.node_names(keys, data, notes)
    name_of = dict(zip(keys, names, strict=True))
    if draft.ends is None:
        notes += nodes.case_notes(names)
    positions, geographic = nodes.node_positions(keys, data)

    def named(key: str, role: str) -> str:
        if key not in name_of:
            raise InputError(f"The file names {quoted(key)} as {role}, but has no such node.")
        return name_of[key]

    def terminals(listed: list[str], role: str) -> tuple[str, ...]:
        marked = [key for key, values in data.items() if values.get("role") == role]
        return tuple(dict.fromkeys(named(key, f"the {role}") for key in listed + marked))

    network = Network(
        tuple(names),
        table,
        positions,
        sources=terminals(draft.sources, "source"),
        sinks=terminals(draft.sinks, "sink"),
        name=draft.name.strip(),
        unit=unit,
        geographic=geographic,
        node_risks=nodes.node_risks(name_of, data),
        no_transit=frozenset(
            name_of[key]
            for key, values in data.items()
            if nodes.node_flag(values, "notransit", key)
        ),
        demands=Demands.of(
            (named(s, "a demand's end"), named(t, "a demand's end"), finite_amount(v, "A demand"))
            for s, t, v in draft.demands
        ),
    )
    return Reading(Study(network), draft.format, roles, tuple(notes))


def _ends(draft: Draft, roles: dict[str, str], faults: Faults) -> tuple[list[str], Ints, Ints]:
    """The node keys in order of appearance, and each link's two ends among them."""
    for role in ("source", "target"):
        if draft.ends is None and role not in roles:
            raise InputError(
                f"The header has no “{role}” column. It has: {listing(draft.columns)}. "
                f"Rename one, or say which it is (--{role}-column)."
            )
    ends = draft.ends or (draft.columns[roles["source"]], draft.columns[roles["target"]])
    for role, column in zip(("source", "target"), ends, strict=True):
        header = f" from the column {quoted(roles[role])}" if role in roles else ""
        blank = pc.equal(column, "").to_numpy(zero_copy_only=False)
        faults.add(blank, f"the {role} is missing{header}.")
    count, declared = len(ends[0]), len(draft.nodes)
    if declared != len(set(draft.nodes)):
        raise InputError(
            f"The node id {quoted(Counter(draft.nodes).most_common(1)[0][0])} is declared twice."
        )
    in_file_order = pa.concat_arrays(ends).take(np.arange(2 * count).reshape(2, -1).T.ravel())
    encoded = pa.concat_arrays(
        [pa.array(draft.nodes, pa.string()), in_file_order]
    ).dictionary_encode()
    check_count(len(encoded.dictionary), MAX_NODES, "nodes")
    keys, index = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()[declared:]
    if declared and len(keys) > declared:
        faults.check()
        link = int(np.argmax(index == declared)) // 2
        raise InputError(f"{draft.place(link)}: the node {quoted(keys[declared])} is not declared.")
    return keys, index[0::2], index[1::2]
