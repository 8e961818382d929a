"""What a command hands back: its result for --json, and a way to say it in words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mfbp.analysis.results import Result
from mfbp.model.amounts import Amount
from mfbp.views.tables import Table

MAX_ROWS = 50

Output = tuple[object, Callable[[], list[str]]]


def table_lines(table: Table, total: int | None = None) -> list[str]:
    """A blank line and the first rows. `total` is how many there are, if the table has fewer."""
    shown = Table(table.headers, table.rows[:MAX_ROWS], table.flows, table.unit)
    if not shown.rows:
        return []
    hidden = (len(table.rows) if total is None else total) - len(shown.rows)
    more = [f"… and {hidden:,} more; --json lists them all."] if hidden > 0 else []
    return ["", *aligned([list(shown.headers), *shown.texts()]), *more]


def aligned(rows: list[list[str]]) -> Iterator[str]:
    """Each row as a line, in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


@dataclass(frozen=True)
class _Written(Result):
    path: str
    left_out: tuple[str, ...]


def written(path: str, left_out: tuple[str, ...] = (), offered: Amount | None = None) -> Output:
    """The output of a command that writes a file."""
    losses = [f"That format cannot hold: {'; '.join(left_out)}."] if left_out else []
    return _Written(path, left_out, offered=offered), lambda: [f"Wrote {path}.", *losses]
