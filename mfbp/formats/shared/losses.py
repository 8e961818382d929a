"""The things in a study that some format cannot hold, each with a test for whether it is there."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.risks import DEFAULT_RISK
from mfbp.model.study import Question, Study

Features: TypeAlias = dict[str, Callable[[Study], object]]


def _has_lone_nodes(study: Study) -> bool:
    table = study.network.table
    linked = np.bincount(np.concatenate([table.tail, table.head]))
    return bool(np.count_nonzero(linked) < len(study.network.nodes))


def _has_ids(study: Study) -> bool:
    ids = study.network.table.ids
    return not ids.equals(pa.array(np.arange(1, len(ids) + 1)).cast(pa.string()))


def _is_set(names: tuple[str, ...], study: Study) -> bool:
    return any(map(study.network.table.is_set, names))


QUESTION: Features = {
    "the target and what can fail": lambda s: replace(s.question, traffic=False) != Question(),
    "scenarios": lambda s: s.scenarios,
}
TRAFFIC: Features = {
    "demands": lambda s: s.network.demands,
    "the groups' costs and protection": lambda s: (
        set(s.network.group_risks.values()) - {DEFAULT_RISK}
    ),
}
_BESIDE_LINKS: Features = {
    "positions": lambda s: not np.isnan(s.network.positions).all(),
    "the nodes' costs and protection": lambda s: (
        set(s.network.node_risks.values()) - {DEFAULT_RISK}
    ),
    "which nodes carry no through traffic": lambda s: s.network.no_transit,
    "the nodes' other columns": lambda s: s.network.node_extra,
    **QUESTION,
    **TRAFFIC,
    "the name": lambda s: s.network.name,
    "the description": lambda s: s.description,
}
CSV: Features = {
    "the source and the sink": lambda s: s.network.sources or s.network.sinks,
    "nodes without links": _has_lone_nodes,
    **_BESIDE_LINKS,
}
_WORDED = {
    "two-way links (each becomes two links that fail separately)": ("directed",),
    "costs": ("cost", "protection_cost"),
    "protection": ("protected",),
    "shared-risk groups": ("groups",),
    "which capacities are assumed": ("assumed",),
}
_OTHERS = {
    f"the links' {name.replace('_', ' ')}": (name,)
    for name, attribute in LINK_ATTRIBUTES.items()
    if attribute.type != "capacity" and not any(name in names for names in _WORDED.values())
}
DIMACS: Features = {
    "a valid problem without a source and a sink (other programs need both: choose them first)": (
        lambda s: not (s.network.sources and s.network.sinks)
    ),
    "several sources or sinks (a new node joins them)": lambda s: (
        max(len(s.network.sources), len(s.network.sinks)) > 1
    ),
    "unlimited capacity (it becomes a number above all others together)": lambda s: (
        s.network.table.unlimited.any() or s.network.table.capacity_back.unlimited.any()
    ),
    **{text: partial(_is_set, names) for text, names in (_WORDED | _OTHERS).items()},
    "link ids": _has_ids,
    "the links' other columns": lambda s: s.network.table.extra,
    "decimal capacities for programs that expect whole ones": lambda s: (
        s.network.table.capacity.reduced()[1].denominator > 1
    ),
    **_BESIDE_LINKS,
}
