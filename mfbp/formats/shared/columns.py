"""The names that people give to columns and attributes, and the words they use for yes and no."""

import re
from collections.abc import Iterable

from mfbp.model.amounts import quoted
from mfbp.model.units import bit_rate, standard_unit

_ENDS = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("origin", "destination"),
    ("tail", "head"),
    ("start", "end"), ("init", "term"), ("von", "nach"), ("source", "sink"), ("src", "dest"),
    ("src", "tgt"), ("a", "b"), ("a", "z"), ("u", "v"), ("i", "j"), ("1", "2"),
]  # fmt: skip
_END_FORMS = [
    "{}",
    "{}node",
    "{}nodeid",
    "node{}",
    "{}id",
    "{}name",
    "{}site",
    "site{}",
    "{}end",
    "{}city",
]


def _end_names(side: int) -> list[str]:
    names = (form.format(pair[side]) for pair in _ENDS for form in _END_FORMS)
    return [name for name in dict.fromkeys(names) if not name.isdigit()]


# Most telling first. "weight" is absent on purpose: it may be a length, a cost or a capacity.
ROLES = {
    "source": _end_names(0),
    "target": _end_names(1),
    "capacity": [
        "capacity", "linkspeedraw", "cap", "bandwidth", "bw", "linkcapacity", "maxcapacity",
        "capacities", "linkspeed", "speed", "throughput", "bitrate", "rate", "kapazität",
        "capacité", "capacidad", "capacityfromlabel",
    ],
    "cost": [
        "cost", "linkcost", "blockingcost", "failurecost", "removalcost", "interdictioncost",
        "costs",
    ],
    "id": ["id", "linkid", "edgeid", "arcid", "link", "circuitid"],
    "directed": ["directed", "direction", "oneway"],
    "undirected": ["undirected", "bidirectional", "twoway", "duplex"],
    "protected": ["protected", "unblockable"],
    "attackable": ["attackable", "blockable"],
    "groups": [
        "groups", "group", "srlg", "srlgs", "sharedrisk", "sharedriskgroup", "sharedriskgroups",
        "riskgroup", "riskgroups", "duct", "ducts", "conduit",
    ],
    "protection_cost": ["protectioncost"],
    "assumed": ["assumed"],
}  # fmt: skip
# An unused column with such a word in its name is pointed out, and not taken.
HINTS = {"cost": ("cost", "price"), "groups": ("group", "risk", "srlg")}

YES = {"1", "1.0", "true", "yes", "y", "t", "x", "on", "✓", "ja", "oui", "si", "sí", "wahr", "vrai"}
NO = {"0", "0.0", "false", "no", "n", "f", "-", "off", "nein", "non", "falsch", "faux"}
ONE_WAY = {"directed", "one-way", "one way", "oneway", "forward", "unidirectional", "->", "→"}
TWO_WAY = {
    "undirected",
    "two-way",
    "two way",
    "twoway",
    "both",
    "bidirectional",
    "mutual",
    "<->",
    "↔",
}

_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]\s*$")
_TRAILING = re.compile(r"(?:^|[\s_,-]+(?:in\s+)?)([a-zA-Z/]{3,})\s*$")


def split_header(header: str) -> tuple[str, str]:
    """ "Capacity (Gbps)" as ("capacity", "Gb/s")."""
    header, unit = header[:200], ""
    if match := _BRACKETED.search(header):
        header, unit = header[: match.start()], standard_unit(match[1].removeprefix("in "))
    elif (match := _TRAILING.search(header)) and (rate := bit_rate(match[1])):
        header, unit = header[: match.start()] or "capacity", rate
    return re.sub(r"[\W_]+", "", header.lower()), unit


def candidates(headers: Iterable[str], role: str) -> list[str]:
    """The headers that could play a role, likeliest first."""
    names = ROLES[role]
    ranked = [(split_header(header)[0], header) for header in headers]
    return [
        header
        for key, header in sorted(
            (p for p in ranked if p[0] in names), key=lambda p: names.index(p[0])
        )
    ]


def listing(headers: Iterable[str]) -> str:
    return ", ".join(map(quoted, list(headers)[:20])) or "none"
