"""What the user settles where a file leaves it open."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from mfbp.errors import InputError
from mfbp.model.amounts import Numeric, quoted

Source: TypeAlias = str | os.PathLike[str] | bytes

TABLE_ROLES = ("links", "nodes", "demands", "groups")
LAYOUTS = ("header", "headerless", "matrix")


@dataclass(frozen=True)
class ReadOptions:
    """`mfbp.read` describes each. None means "work it out", and a column of "" "use none"."""

    directed: bool | None = None
    default_capacity: Numeric | None = None
    unit: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    capacity_column: str | None = None
    cost_column: str | None = None
    groups_column: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    demands: Source | None = None
    nodes: Source | None = None
    columns: Mapping[str, str] | None = None
    sheets: Mapping[str, str] | None = None
    layout: str | None = None
    pair_opposites: bool | None = None
    status: str | Sequence[str] | None = None
    skip_hidden: bool | None = None
    demand_unit: str | None = None
    length_unit: str | None = None
    geographic: bool | None = None

    def __post_init__(self) -> None:
        for name in ("columns", "sheets"):
            self.__dict__[name] = _as_mapping(getattr(self, name))
        check_choice(self.decimal, (".", ","), "The decimal mark")
        check_choice(self.layout, LAYOUTS, "The layout")
        for title, role in (self.sheets or {}).items():
            check_choice(role or None, TABLE_ROLES, f"What {quoted(title)} holds")


def _as_mapping(given: str | Sequence[str] | Mapping[str, str] | None) -> Mapping[str, str] | None:
    """Choices may also be written "Qty=count": alone, in a list, or with commas between."""
    if given is None or isinstance(given, Mapping):
        return given
    pairs = [given] if isinstance(given, str) else given
    for pair in [pair for pair in pairs if "=" not in pair][:1]:
        raise InputError(f"A choice is written NAME=MEANING, not {quoted(pair)}.")
    pairs = [part for pair in pairs for part in re.findall(r"(.*?=[^=,]*)(?:, *|$)", pair)]
    return {name: meaning.strip() for name, _, meaning in (p.rpartition("=") for p in pairs)}


def check_choice(value: object, choices: Sequence[str], what: str) -> None:
    """Refuse a value that is neither None nor one of the choices."""
    if value is not None and value not in choices:
        *others, last = map(quoted, choices)
        raise InputError(f"{what} must be {', '.join(others)} or {last}, not {quoted(value)}.")
