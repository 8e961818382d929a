"""A network as the tables that mfbp writes, with a column for each declared attribute in use."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from mfbp.formats.shared import bulk
from mfbp.formats.shared.columns import written_header
from mfbp.model.amounts import Amounts
from mfbp.model.attributes import LINK_ATTRIBUTES, Attribute, Kind, attributes_of
from mfbp.model.links import Column
from mfbp.model.network import Network
from mfbp.model.risks import DEFAULT_RISK, Risk

# By header: `Amounts`, a mask, floats, or texts.
Columns: TypeAlias = dict[str, Column]

# A spreadsheet would run a cell that starts like this, so an apostrophe goes in front of it.
FORMULA = r"('*[=+\-@])"
# Every table of links that mfbp writes, or ever wrote, starts so.
OWN_HEADER = (
    "source", "target", "capacity", "cost", "id", "directed", "protected", "groups",
    "protection_cost", "assumed",
)  # fmt: skip


def is_own_header(header: Sequence[str]) -> bool:
    return tuple(title.partition(" (")[0] for title in header[: len(OWN_HEADER)]) == OWN_HEADER


def as_text(cell: str) -> str:
    """A cell that no spreadsheet would run."""
    return f"'{cell}" if re.match(FORMULA, cell) else cell


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def header_of(attribute: Attribute, unit: str) -> str:
    """An attribute's name, with its own unit or the network's."""
    return with_unit(attribute.name, unit if attribute.type == "capacity" else attribute.unit)


def kept_columns(extra: Mapping[str, pa.StringArray], kind: str) -> Columns:
    """Unused columns, under headers that no reader takes for something."""
    return {written_header(header, kind): column for header, column in extra.items()}


def link_columns(network: Network) -> Columns:
    table, names = network.table, bulk.texts(network.nodes)
    fixed = {"source": names.take(table.tail), "target": names.take(table.head), "id": table.ids}
    columns = {}
    for name in dict.fromkeys([*OWN_HEADER, *filter(table.is_set, LINK_ATTRIBUTES)]):
        if name in fixed:
            columns[name] = fixed[name]
        else:
            columns[header_of(LINK_ATTRIBUTES[name], network.unit)] = getattr(table, name)
    return columns | kept_columns(table.extra, "links")


def risk_columns(kind: Kind, names: Sequence[str], risks: Mapping[str, Risk]) -> Columns:
    """By attribute, for those that are set for any of these nodes or groups."""
    columns = {}
    for name, attribute in attributes_of(kind).items():
        if any(getattr(risk, name) != attribute.default for risk in risks.values()):
            values = [getattr(risks.get(owner, DEFAULT_RISK), name) for owner in names]
            columns[name] = (
                np.array(values, bool) if attribute.type == "flag" else Amounts.of(values)
            )
    return columns


def node_extra(network: Network) -> dict[str, pa.StringArray]:
    """The nodes' unused columns."""
    extra = network.node_extra
    headers = dict.fromkeys(header for row in extra.values() for header in row)
    return {h: bulk.texts([extra.get(n, {}).get(h, "") for n in network.nodes]) for h in headers}


def node_columns(network: Network) -> Columns:
    """All that is known of the nodes, but not their names."""
    nodes, columns = network.nodes, {}
    if network.roles:
        columns["role"] = bulk.texts([network.roles.get(node, "") for node in nodes])
    if not np.isnan(network.positions).all():
        axes = ("longitude", "latitude") if network.geographic else ("x", "y")
        columns |= dict(zip(axes, network.positions.T, strict=True))
    columns |= risk_columns("node", nodes, network.node_risks)
    if network.no_transit:
        columns["no_transit"] = np.array([node in network.no_transit for node in nodes])
    return columns | kept_columns(node_extra(network), "nodes")


def demand_columns(network: Network) -> Columns:
    demands, names = network.demands, bulk.texts(network.demands.names)
    return {
        "source": names.take(demands.source),
        "target": names.take(demands.target),
        with_unit("demand", network.unit): demands.size,
        **({"assumed": np.ones(len(demands), dtype=bool)} if demands.assumed else {}),
    }


def cell_texts(column: Column, flags: tuple[str, str] = ("no", "yes")) -> pa.StringArray:
    """Any of these columns as text."""
    if isinstance(column, Amounts):
        return bulk.amount_texts(column)
    if not isinstance(column, np.ndarray):
        return column
    if column.dtype == bool:
        return bulk.texts(flags).take(column.astype(np.int8))
    return bulk.texts([repr(value).replace("nan", "") for value in column.tolist()])
