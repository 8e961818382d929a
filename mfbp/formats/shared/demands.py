"""A table of text as a network's demands."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import candidates, key_of, listing, name_a_circuit
from mfbp.formats.shared.flows import Flows, in_common_unit, read_flows
from mfbp.formats.shared.link_columns import require_ends
from mfbp.formats.shared.words import as_known
from mfbp.model.demands import Demands
from mfbp.model.network import Network
from mfbp.model.units import BIT_RATES, bit_rate


def with_demands(
    network: Network, cells: Cells, capacities: Flows, aliases: Mapping[str, str]
) -> Network:
    """The network with a table's demands, in its unit. `aliases` are its nodes' other names."""
    table = cells.table
    require_ends(cells.use)
    if "demand" not in cells.headers:
        raise InputError(
            f"The header{table.of_title} has no “demand” column. It has: {listing(table.columns)}.",
            Remedy("Rename one, or say which it is", "columns"),
        )
    keys, source, target = cells.ends([])
    keys = [as_known(key, network.index) for key in keys]
    names = _node_names(network, keys, aliases, by_key=table.prescribed)
    for key, name in enumerate(names):
        if name and name not in network.index and not cells.faults.overflowing:
            cause = network.unknown_node(name)
            cells.faults.add((source == key) | (target == key), cause[0].lower() + cause[1:])
    flows = read_flows(cells, "demand", "demand_unit")
    cells.faults.add(~flows.values.given & (source != target), "the demand has no size.")
    flows = replace(flows, values=flows.values.or_else(0))
    assumed = bool(len(table)) and bool(cells.flags("assumed")[0].all())
    cells.faults.check()

    # Such a format has one unit for both, whatever the user or the other file calls it.
    convertible = {flows.unit, network.unit} <= BIT_RATES.keys() and not cells.options.unit
    if table.prescribed and not convertible and not cells.options.demand_unit:
        sizes, unit = flows.values, network.unit
    else:
        sizes, unit = in_common_unit(flows, capacities, "demands", "demand_unit", cells.notes)
    header = cells.headers["demand"]
    doubtful = key_of(header).startswith("cap") or not candidates([header], "demand", "demands")
    if doubtful and not bit_rate(header) and table.layout == "header":
        cells.notes.append(f"{cells.header('demand')} is read as the demands' sizes.")
    if not table.prescribed:
        cells.note_unused(cells.use.unused)
    if name_a_circuit(cells.headers.get("source", ""), cells.headers.get("target", "")):
        text = f"Each demand{table.of_title} runs one way, from its first end to its second."
        cells.notes.append(Note(text, Remedy("Each can also run back", "both_ways", True)))
    unique, number = np.unique(np.array(names, dtype=object), return_inverse=True)
    source, target = (number[end].astype(np.int32) for end in (source, target))
    demands = Demands(tuple(unique), source, target, sizes, assumed)
    if (local := source == target).any() and not table.own:
        if sizes.digits[local].any():
            cells.notes.append(
                f"Traffic from a node to itself is left out, as in {cells.place(local)}."
            )
        demands = demands.take(np.flatnonzero(~local))
    return replace(network, demands=demands, unit=unit)


def _node_names(
    network: Network, keys: list[str], aliases: Mapping[str, str], by_key: bool
) -> list[str]:
    """A graph format's own demands name nodes by key; a person's table by name where it can."""
    if by_key or not all(key in network.index for key in keys):
        ids_only = by_key or all(key in aliases for key in keys)
        return [
            key if key in network.index and not ids_only else aliases.get(key, key) for key in keys
        ]
    return keys
