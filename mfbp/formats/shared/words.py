"""The words that cells use for yes and no, for directions, and for nothing at all."""

import re
from collections.abc import Container, Iterable, Mapping

from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_SEPARATOR

YES = {"1", "1.0", "true", "yes", "y", "t", "x", "on", "✓", "ja", "oui", "si", "sí", "wahr", "vrai"}
NO = {"0", "0.0", "false", "no", "n", "f", "-", "off", "nein", "non", "falsch", "faux"}
ONE_WAY = {
    "directed", "one-way", "one way", "oneway", "forward", "unidirectional", "uni", "simplex",
    "->", "→", "a->b", "a->z", "a→b", "a→z", "a to b", "a to z", "a>b", "a>z",
}  # fmt: skip
TWO_WAY = {
    "undirected", "two-way", "two way", "twoway", "both", "both ways", "bidirectional",
    "bi-directional", "bidir", "bi", "duplex", "full duplex", "full-duplex", "full", "mutual",
    "<->", "↔", "<>", "a<>b", "a<>z", "a<->b", "a<->z", "a↔b", "a↔z",
}  # fmt: skip
IN_SERVICE = {"live", "active", "in service", "in-service", "operational", "up", "existing", *YES}

SPREADSHEET_ERRORS = {
    "#n/a", "#ref!", "#value!", "#name?", "#div/0!", "#num!", "#null!", "#spill!", "#calc!",
    "#error!", "#nv", "#bezug!", "#wert!",
}  # fmt: skip
# What programs write for a missing value. No node is called so.
NOT_NAMES = {"nan", "<na>", "[]", "\\n", *SPREADSHEET_ERRORS}
# These may be missing values too, but they may also be names: NA is Naples and North America.
DOUBTFUL_NAMES = {"na", "n/a", "none", "null", "-", "–", "—", "?", "unknown", "tbd", "tbc"}
BLANKS = {"", "#n/a", "#nv"} | DOUBTFUL_NAMES | (NOT_NAMES - SPREADSHEET_ERRORS)
NOT_GROUPS = BLANKS | NOT_NAMES | {"()", "{}", "set()", "character(0)", "nil", "--", ".", "no"}
DITTO = {'"', "''", "〃", "ditto"}
NOT_FOUND = "#N/A"  # what a spreadsheet's lookup gives
# Stands in a cell for a formula that was saved without its value.
UNSAVED_FORMULA = "=(a formula with no saved value)"

COMMENT = r"\s*(#+(?!\d)|%+|//|```)"
TOTAL = r"(?i)(grand |sub)?totals?|sum|summe|gesamt"
RESULT = r"(?i)^((grand |sub)?totals?|sum|summe|gesamt|max(imum|\.)? ?flow|objective|result)\b"

_FLOAT = re.compile(r"\d{1,15}\.0|\d\.\d{18}e\+0\d")
_LIST = re.compile(r"\[(.*)\]|c?\((.*)\)|\{(.*)\}", re.DOTALL)


def group_names(cell: str, separators: str) -> list[str]:
    """The names in "a|b", or in a list as Python, R and GEXF write it: "['a', 'b']"."""
    if (listed := _LIST.fullmatch(cell)) and not re.search(r"[\[({]", cell[2:]):
        items = re.findall(r"""'[^']*'|"[^"]*"|[^,\s][^,]*""", "".join(listed.groups("")))
        cell, separators = GROUP_SEPARATOR.join(i.strip("'\" ") for i in items), GROUP_SEPARATOR
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(f"[{separators}]", cell)))))


def as_whole_numbers(names: Iterable[str]) -> dict[str, str]:
    """pandas and numpy turn the name 2 into 2.0. Beside a name such as 2.1, it is meant so."""
    pointed = [name for name in names if "." in name]
    if not all(_FLOAT.fullmatch(name) and float(name).is_integer() for name in pointed):
        return {}
    return {name: str(int(float(name))) for name in pointed}


def as_known(name: str, known: Container[str]) -> str:
    """A name in a table of nodes or demands, as the links spell it."""
    whole = as_whole_numbers([name]).get(name, name)
    return whole if whole in known and name not in known else name


def whole_number_note(whole: Mapping[str, str]) -> str:
    written, meant = next(iter(whole.items()))
    return f"Names such as {quoted(written)} are read as {quoted(meant)}."


def is_comment(cell: str) -> bool:
    """Whether a row that starts with this cell is a comment. "#1" is a name."""
    return bool(re.match(COMMENT, cell)) and cell.strip().lower() not in SPREADSHEET_ERRORS
