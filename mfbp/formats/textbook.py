"""Links as they stand on a blackboard or in a program: s-v1 16, s -> v1: 16, (s, v1, 16)."""

import ast
import re
from dataclasses import replace

import numpy as np

from mfbp.errors import InputError
from mfbp.formats.shared import bulk
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Draft, Rows, Table
from mfbp.formats.shared.graph_attributes import as_texts
from mfbp.formats.shared.layouts import Row
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.tables import Grid, tables_in
from mfbp.formats.shared.words import is_comment
from mfbp.model.amounts import quoted

_AMOUNTS = (
    r"[\s:=,;]+\(?(?P<capacity>-?\d+(?:[.,]\d+)?[^\s,;)]*(?: ?[A-Za-z/]+)?|inf|∞)"
    r"(?:[\s,;]+(?P<cost>[\d.,]+))?\)?[\s,;]*"
)
_NAME = r"[^\s,;:=|\"-]{1,80}"
# The forms of one line, each with its two ends and its amounts.
_LINES = [
    re.compile(form + _AMOUNTS)
    for form in (
        r"(?P<tail>[^,;\t]{1,80}?)\s*(?P<mark><->|↔|-->|->|→|=>|--)\s*(?P<head>[^,;\t]{1,80}?)",
        rf"(?P<tail>{_NAME}) (?P<mark>to) (?P<head>(?!\d+ \d){_NAME})",
        r"(?:[cu]|cap|capacity)?\(\s*(?P<tail>[^,()]{1,80}?)\s*(?P<mark>,)\s*(?P<head>[^,()]{1,80}?)\s*\)",
        # "r-1 2 5" is a plain list, whose first node has a dash in its name.
        rf"(?!{_NAME}-\d+[\s,;]+\d+[\s,;]+\d)(?P<tail>{_NAME}) ?(?P<mark>[-–—]) ?(?P<head>{_NAME})",
    )
]
_BULLET = re.compile(r"^(\d+[.)]|[-*•]) +")
_PLAIN = re.compile(r"^(\w+) (\w+)(?= \d)")
_TWO_WAY = ("<->", "↔", "--")
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_OPENING = r"(\w+ *= *)?((np\.|numpy\.)?(array|matrix)(?=\())?"
_WITH_DICT = re.compile(r"(\S+)\s+(\S+)\s+(\{.*\})")  # what networkx's write_edgelist writes


def _lines(text: str) -> list[tuple[int, str]]:
    numbered = enumerate(map(str.strip, text.split("\n")), start=1)
    return [(number, line) for number, line in numbered if line and not is_comment(line)]


def _entries(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The same, with "s-a 3, a-t 4" or "s a 3; a t 4" as two entries."""
    entries = []
    for number, line in lines:
        line = bare if _match(bare := _BULLET.sub("", line)) else line
        parts = [_PLAIN.sub(r"\1 -> \2", part) for part in re.split(r"[,;]\s+", line.rstrip(",;"))]
        several = len(parts) > 1 and all(map(_match, parts))
        entries += [(number, part) for part in parts] if several else [(number, line)]
    return entries


def _match(line: str) -> re.Match[str] | None:
    return (
        next(filter(None, (form.fullmatch(line) for form in _LINES)), None)
        if len(line) < 300
        else None
    )


def _is_bracketed(text: str) -> bool:
    rest, count = _BRACKETED.subn("", "\n".join(line for _, line in _lines(text)))
    return count > 0 and bool(re.fullmatch(_OPENING + r"[\s,;\[\](){}]*", rest))


def recognises(content: Content) -> bool:
    lines = [line for _, line in _entries(_lines(content.start[:5000])[:20])]
    if not lines:
        return False
    if re.match(_OPENING + r"[(\[{]", lines[0]) and _is_bracketed(content.text):
        return True
    return bool(_WITH_DICT.fullmatch(lines[0])) or (
        bool(_match(lines[0])) and 2 * sum(map(bool, map(_match, lines))) > len(lines)
    )


def read(content: Content, options: ReadOptions) -> Draft:
    lines = _entries(_lines(content.text))
    if _WITH_DICT.fullmatch(lines[0][1]):
        return Draft("list", [_with_dicts(lines)])
    if not _match(lines[0][1]):
        return Draft("list", _bracketed(lines, options))
    found = [(number, _match(line), line) for number, line in lines]
    for number, _, line in [entry for entry in found if entry[1] is None][:1]:
        raise InputError(f"Row {number}: {quoted(line)} is not a link like those before it.")
    matches = [match for _, match, _ in found if match]
    parts = {"source": "tail", "target": "head", "capacity": "capacity", "cost": "cost"}
    columns = {title: [match[part] or "" for match in matches] for title, part in parts.items()}
    if any(match["mark"] in _TWO_WAY for match in matches):
        columns["directed"] = ["no" if match["mark"] in _TWO_WAY else "yes" for match in matches]
    table = Table(
        {title: bulk.texts(cells) for title, cells in columns.items() if any(cells)},
        np.array([number for number, _ in lines]),
        layout="header",
        number_style="point",
    )
    return Draft("list", [table])


def _bracketed(lines: list[tuple[int, str]], options: ReadOptions) -> list[Table]:
    rows: list[Row] = []
    numbers = []
    for number, line in lines:
        found = _BRACKETED.findall(line)
        if len(found) == 1 and re.search(r"\d[ ,]+\d[^;]*;", found[0]):  # MATLAB's rows
            found = found[0].split(";")
        for inside in found:
            cells = re.split(r"[,;]", inside) if re.search("[,;]", inside) else inside.split()
            rows.append([cell.strip().strip("'\"") for cell in cells])
            numbers.append(number)
    if re.search(r"\((?!\[)", lines[0][1]) and all(
        len(row) <= 4 for row in rows
    ):  # round brackets hold links
        is_header = not re.search(r"\d|inf", "".join(rows[0][2:] if rows else ()))
        options = replace(options, layout=options.layout or (None if is_header else "headerless"))
    tables = tables_in(Grid(rows, numbers), options)
    if not tables:
        raise InputError("The brackets hold no links. Write each as (from, to, capacity).")
    return tables


def _literal(text: str) -> str:
    """Python prints "np.float64(2.0)" and "nan", which are no literals."""
    text = re.sub(r"np\.(?:float|u?int)\d+\(([^()]*)\)", r"\1", text)
    return re.sub(r"(?<=': )(nan|inf)(?=[,}])", r"'\1'", text)


def _with_dicts(lines: list[tuple[int, str]]) -> Table:
    rows = Rows("links", "Row")
    for number, line in lines:
        match = _WITH_DICT.fullmatch(line)
        try:
            data = ast.literal_eval(_literal(match[3])) if match and len(line) < 10_000 else None
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            data = None
        if not match or not isinstance(data, dict):
            raise InputError(f"Row {number}: {quoted(line)} is not a link with its attributes.")
        rows.add(match[1], match[2], as_texts(data), number)
    return rows.table()
