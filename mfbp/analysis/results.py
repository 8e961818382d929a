"""What all results share, and their JSON. Each result type stands beside its operation."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import simplejson

from mfbp.model.amounts import UNLIMITED, Amount

# Field metadata. An optional key is left out of the JSON when it is None; the others stay, as null.
OPTIONAL = {"json": "optional"}
NOT_IN_JSON = {"json": "never"}


@dataclass(frozen=True, kw_only=True)
class Result:
    """The fields that every operation's result has.

    Attributes:
        offered: The sum of all demands, if the question was about traffic; else None.
        notes: The network's `Note`s, and any that came up while solving.
    """

    offered: Amount | None = field(default=None, metadata=OPTIONAL)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False, metadata=OPTIONAL)


@dataclass(frozen=True)
class Progress:
    """News from a running operation. Fields that do not apply are None.

    Attributes:
        best: The best cost or flow found so far.
        bound: What no answer can beat.
        done: How many parts are finished.
        total: How many parts there are.
        partial: The result so far, for operations that fill in as they run.

    >>> Progress(done=3, total=10).best is None
    True
    """

    best: Amount | None = None
    bound: Amount | None = None
    done: int | None = None
    total: int | None = None
    partial: Any = None


# The model's records know nothing of JSON, so their optional keys are listed here.
_OPTIONAL_KEYS = {"source", "target", "capacity", "directed"}


def to_json(result: object) -> str:
    """Write a result as JSON, with the same keys as the command line.

    Args:
        result: What any operation returned, or a part of it.

    Returns:
        JSON text with exact numbers. An unlimited amount is the string "inf".

    >>> to_json([UNLIMITED, 2])
    '["inf", 2]'
    """
    return simplejson.dumps(_plain(result), use_decimal=True, ignore_nan=True)


def _plain(value: Any) -> Any:
    if isinstance(value, str | int | None):
        return value
    if is_dataclass(value):
        return _record(value)
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    return "inf" if value == UNLIMITED else value


def _record(record: Any) -> dict[str, Any]:
    entries = {}
    for one in sorted(fields(record), key=lambda one: one.kw_only is True):
        value, rule = getattr(record, one.name), one.metadata.get("json")
        optional = rule == "optional" or one.name in _OPTIONAL_KEYS
        absent = value is None or (one.name == "notes" and not value)
        if rule != "never" and not (optional and absent):
            entries[one.name] = _plain(value)
    return entries
