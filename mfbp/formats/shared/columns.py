"""The names that people give to columns and attributes, and what each then means."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from mfbp.model.amounts import quoted
from mfbp.model.attributes import LINK_ATTRIBUTES, Attribute, Kind, attributes_of
from mfbp.model.units import MEASURES, OTHER_UNITS, bit_rate, standard_unit

# Ends a header that mfbp wrote back without using it, so that no later reading takes it up.
UNUSED = " (unused)"

# A link's end is named by one of the words below, alone or with one of these before or after it.
_NOUNS = (
    "node", "nodeid", "id", "name", "site", "end", "city", "side", "router", "vertex", "pop",
    "location", "station", "device", "host", "switch", "point", "endpoint", "zone", "code",
    "nodename", "sitename", "siteid", "sitecode", "loc", "clli", "ne", "bus", "hub", "town",
)  # fmt: skip


def _forms(words: str, alone: bool = True) -> list[str]:
    forms = ["{}"] if alone else []
    for noun in _NOUNS:
        forms += ["{}" + noun, noun + "{}", "{}end" + noun, "{}side" + noun]
    return [form.format(word) for word in words.split() for form in forms]


# The names of the first end, those of the second, and whether they name a circuit, which works
# both ways. The first row that fits a header wins.
ENDS = (
    (_forms("source"), _forms("target"), False),
    (_forms("from von"), _forms("to nach"), False),
    (
        [*_forms("source from src origin orig tail init ingress"), "fbus"],
        [*_forms("target to dst destination head term sink dest tgt egress"), "tbus"],
        False,
    ),
    (_forms("a", alone=False), _forms("z b", alone=False), True),
    (_forms("1 first near local", alone=False), _forms("2 second far remote", alone=False), True),
    (_forms("start u i"), _forms("end v j"), False),
    (["o"], ["d"], False),
    (["a"], ["b", "z"], True),
)

_WAY_THERE = ("{}az", "{}ab", "az{}", "ab{}", "forward{}", "{}forward", "{}fwd", "tx{}")
_WAY_BACK = (
    "reverse{}", "{}reverse", "rev{}", "{}rev", "back{}", "{}back", "backward{}", "{}backward",
    "return{}", "{}return", "{}za", "{}ba", "za{}", "ba{}", "rx{}",
)  # fmt: skip


def _compounds(firsts: str, seconds: str) -> list[str]:
    return [first + second for second in seconds.split() for first in firsts.split()]


# Beside an attribute's declared names. "Max speed" is absent on purpose: it is a road's.
_MORE_NAMES = {
    "capacity": [
        *_compounds("link circuit arc edge line total installed max maximum", "capacity bandwidth"),
        *_compounds("link circuit line port interface data", "speed rate"),
        "flowcapacity",
        "upperbound",
    ],
    "directed": ["isdirected", "isoneway", "directionality", "linkdirection"],
    "groups": _compounds("srlg duct conduit riskgroup group", "id ids name 1 2 3 4 5 6 7 8 9"),
}


def _bare(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())


def _names(attribute: Attribute) -> list[str]:
    names = [_bare(attribute.name), *attribute.other_names, _bare(attribute.label)]
    names += _MORE_NAMES.get(attribute.name, [])
    if f"reverse_{attribute.name}" in LINK_ATTRIBUTES:
        return names + [form.format(name) for name in names for form in _WAY_THERE]
    if attribute.name.startswith("reverse_"):
        there = LINK_ATTRIBUTES[attribute.name.removeprefix("reverse_")]
        return names + [f.format(n) for n in (there.name, *there.other_names) for f in _WAY_BACK]
    return names


def _declared(kind: Kind) -> dict[str, list[str]]:
    names = {name: _names(attribute) for name, attribute in attributes_of(kind).items()}
    return names | {"attackable": ["attackable", "blockable", "interdictable", "canfail"]}


_CAPACITY = _names(LINK_ATTRIBUTES["capacity"])
_BOTH_ENDS = {
    "source": [name for row in ENDS for name in row[0]],
    "target": [name for row in ENDS for name in row[1]],
}
DEMAND_NAMES = [
    "demand", "demands", "traffic", "offeredtraffic", "offered", "trips", "trafficvolume",
    "trafficdemand", "demandvalue", "demandsize", "peaktraffic", "volume",
]  # fmt: skip
_UNIT = ["unit", "units", "uom", "unitofmeasure"]
_UNIT += _compounds(" ".join(_CAPACITY + DEMAND_NAMES), "unit units uom")

# For each kind of table, what a column can mean, and the names that say so, most telling first.
MEANINGS: dict[str, dict[str, list[str]]] = {
    "links": {
        **_BOTH_ENDS,
        **_declared("link"),
        "id": ["id", "linkid", "edgeid", "arcid", "link", "circuitid"],
        "undirected": ["undirected", "bidirectional", "twoway", "duplex", "bidir", "bothways",
                       "isbidirectional", "istwoway"],
        "unit": _UNIT,
        "length_unit": ["lengthunit", "lengthunits", "distanceunit", "unit", "units"],
        "status": ["status", "state", "linkstatus", "circuitstatus", "lifecycle", "inservice",
                   "active", "enabled", "isup", "operstatus", "operationalstatus"],
        "count": [],  # multiplies the capacity, so only the user can choose it
    },
    "demands": {
        **_BOTH_ENDS,
        "demand": [*DEMAND_NAMES, "size", "value", "amount", "load", "flow", *_CAPACITY],
        "unit": _UNIT,
        "assumed": ["assumed"],
    },
    "nodes": {
        "node": ["id", "nodeid", "siteid", "node", "site", "pop", "code", "sitecode", "router",
                 "vertex", "name", "nodename", "sitename", "label", "city", "location"],
        "label": ["label", "name", "nodename", "sitename"],
        "longitude": ["longitude", "lon", "lng", "long", "gpslon", "gpslong", "gpslongitude"],
        "latitude": ["latitude", "lat", "gpslat", "gpslatitude"],
        "x": ["x", "xcoord"],
        "y": ["y", "ycoord"],
        "role": ["role"],
        "no_transit": ["notransit"],
        **_declared("node"),
    },
    "groups": {"group": [*_names(LINK_ATTRIBUTES["groups"]), "name", "id"], **_declared("group")},
}  # fmt: skip
_RANKS = {
    (kind, meaning): {name: rank for rank, name in reversed(list(enumerate(names)))}
    for kind, meanings in MEANINGS.items()
    for meaning, names in meanings.items()
}
# A column that may hold both ends, as in "s-a".
ARC_NAMES = ("arc", "edge", "link", "route", "span", "pipe", "road", "connection", "fromto")
CIRCUIT_NAMES = ("circuitid", "circuit", "circuitname", "circuitref", "cktid")
# These may be a capacity, or a vehicle's speed, a price or a load; so using one gets a note.
DOUBTFUL_CAPACITIES = ("speed", "rate", "throughput")
# An unused column with such a word in its name is pointed out, and not taken.
HINTS = {
    "cost": ("cost", "price"),
    "groups": ("group", "risk", "srlg"),
    "count": ("qty", "quantity", "count", "numberof", "noof", "members", "lanes", "multipl"),
    "metric": ("weight", "metric"),
    "protected": ("protect",),
}

_BRACKETED = re.compile(r"[(\[（]([^)\]）]*)[)\]）]\s*$")
_TRAILING = re.compile(r"(?:^|[\s_,-]+(?:in\s+)?|(?=%))([a-zA-Z/%]+)\s*$")
_JOINED_RATE = re.compile(r"(.*[a-z])/?([kKMGT](?:bps|bit/s|b/s))")
PERCENT = ("%", "pct", "percent")


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """ "Capacity (Gbps)" as ("capacity", "Gb/s"), and "length_mi" as ("length", "mi")."""
    header = re.sub(r"(?i)\b([abz]) to ([abz])\b", r"\1\2", header[:200])
    if header.endswith(UNUSED):
        return "", ""
    if match := _BRACKETED.search(header):
        before, unit = header[: match.start()], standard_unit(match[1].removeprefix("in "))
        name, inner = split_header(before) if _BRACKETED.search(before) else (_bare(before), "")
        if f"{{}}{_bare(unit)}" in (*_WAY_THERE, *_WAY_BACK) or (name in _NOUNS and len(unit) == 1):
            return name + _bare(unit), inner
        return name, bit_rate(inner) or unit
    if match := _JOINED_RATE.fullmatch(header):
        return _bare(match[1]), standard_unit(match[2])
    if match := _TRAILING.search(header):
        name, word = _bare(header[: match.start()]), match[1]
        if len(word) >= 3 and (rate := bit_rate(word)):
            return name or "capacity", rate
        if word in OTHER_UNITS and name in (*_CAPACITY, *DEMAND_NAMES):
            return name, word
        for attribute in LINK_ATTRIBUTES.values():
            units = PERCENT if attribute.type == "share" else MEASURES.get(attribute.unit, ())
            if word.lower() in units and name in _RANKS["links", attribute.name]:
                return name, word
        if not name and word.lower() in ("km", "miles", "metres", "meters"):
            return "length", word
    return _bare(header), ""


def key_of(header: str) -> str:
    """A header as names are compared: in lower case, without punctuation or unit."""
    return split_header(header)[0]


def candidates(headers: Iterable[str], meaning: str, kind: str = "links") -> list[str]:
    """The headers that could have a meaning, likeliest first."""
    ranks = _RANKS[kind, meaning]
    return sorted((h for h in headers if key_of(h) in ranks), key=lambda h: ranks[key_of(h)])


def end_columns(headers: Sequence[str]) -> dict[str, str]:
    """The source's and the target's header: two that belong together, or else what there is."""
    firsts, seconds = candidates(headers, "source"), candidates(headers, "target")
    for first_names, second_names, _ in ENDS if firsts and seconds else ():
        first = [header for header in firsts if key_of(header) in first_names]
        second = [header for header in seconds if key_of(header) in second_names]
        if first and second:
            return {"source": first[0], "target": second[0]}
    return {end: found[0] for end, found in (("source", firsts), ("target", seconds)) if found}


def name_a_circuit(source: str, target: str) -> bool:
    """Whether two headers name a circuit's ends, as "A-End" and "Z-End" do."""
    keys = {key_of(source), key_of(target)}
    if any(circuit and keys <= {*first, *second} for first, second, circuit in ENDS):
        return True
    # Columns that the user chose, such as "Depot A" and "Depot B".
    one, other = (set(re.findall(r"[^\W\d_]+|\d+", header.lower())) for header in (source, target))
    return "column" not in one and one ^ other in ({"a", "z"}, {"a", "b"}, {"1", "2"})


def written_header(header: str, kind: str) -> str:
    """An unused column's header, marked if a reader would otherwise take it for something."""
    meanings = (meaning for meaning in MEANINGS[kind] if meaning != "status")
    return header + UNUSED if any(candidates([header], m, kind) for m in meanings) else header


def listing(names: Iterable[str], most: int = 20) -> str:
    """Users' texts for a message."""
    listed = list(names)
    more = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return (", ".join(map(quoted, listed[:most])) or "none") + more
