"""Every attribute of a link, a node or a shared-risk group, declared once.

Storage, `Link` and `Risk`, the readers, the writers, the editors and the manual's table all follow
`ATTRIBUTES`. An attribute whose default is None can be "not given", which is a value of its own.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from mfbp.errors import InputError
from mfbp.model.amounts import amount, finite_amount, quoted

Kind = Literal["link", "node", "group"]
KINDS: tuple[Kind, ...] = ("link", "node", "group")
GROUP_SEPARATOR = "|"

# capacity: in the network's unit, and may be unlimited.  number: finite, from 0.
# share: from 0 to 1.  flag: yes or no.  names: a list of group names.
ValueType = Literal["capacity", "number", "share", "flag", "names"]


@dataclass(frozen=True)
class Attribute:
    """One declaration. `other_names` are the headers that mean it, most telling first."""

    name: str
    type: ValueType
    default: Any
    label: str
    help: str
    other_names: tuple[str, ...] = ()
    kinds: tuple[Kind, ...] = ("link",)
    unit: str = ""

    def checked(self, value: Any, owner: str = "") -> Any:
        """The value as it is stored. `owner`, such as "the link from a to b", is for messages."""
        if value is None and self.default is None and self.name != "capacity":
            return None
        if self.type == "flag":
            return _flag(value, self.name) if isinstance(value, str) else bool(value)
        what = f"The {self.name.replace('_', ' ')}" + (f" of {owner}" if owner else "")
        if self.type == "names":
            return _group_names(value, owner)
        if self.type == "capacity":
            return amount(value, what)
        number = finite_amount(value, what)
        if self.type == "share" and number > 1:
            raise InputError(f"{what} must lie between 0 and 1, not {quoted(value)}.")
        return number


# Other names are in lower case without punctuation, as headers are when they are compared.
ATTRIBUTES = (
    Attribute(
        "capacity", "capacity", None, "Capacity",
        "The most that the link carries, in each direction that it works in.",
        # "weight" is absent on purpose: it may be a length, a cost or a capacity.
        ("linkspeedraw", "cap", "bandwidth", "bw", "linkcapacity", "maxcapacity", "capacities",
         "linkspeed", "speed", "throughput", "bitrate", "rate", "kapazität", "capacité",
         "capacidad", "capacityfromlabel"),
    ),
    Attribute(
        "cost", "number", 1, "Cost", "What making it fail costs.",
        ("linkcost", "blockingcost", "failurecost", "removalcost", "interdictioncost", "costs"),
        KINDS,
    ),
    Attribute(
        "directed", "flag", True, "One-way", "It carries flow only from its source to its target.",
        ("direction", "oneway"),
    ),
    Attribute("protected", "flag", False, "Protected", "It never fails.", ("unblockable",), KINDS),
    Attribute(
        "groups", "names", (), "Groups", "The shared-risk groups (ducts) that it fails with.",
        ("group", "srlg", "srlgs", "sharedrisk", "sharedriskgroup", "sharedriskgroups", "riskgroup",
         "riskgroups", "duct", "ducts", "conduit"),
    ),
    Attribute(
        "protection_cost", "number", 1, "Cost to protect", "What protecting it costs.", (), KINDS
    ),
    Attribute("assumed", "flag", False, "Assumed", "Its capacity was filled in, not read."),
    Attribute(
        "reverse_capacity", "capacity", None, "Capacity back",
        "A two-way link's capacity from its target to its source, where that differs.",
        ("capacityback", "backcapacity", "returncapacity", "capacityreverse", "revcapacity"),
    ),
    Attribute(
        "metric", "number", None, "Metric", "Its weight in shortest-path routing.",
        ("igpmetric", "ospfmetric", "isismetric", "ospfcost", "igpcost", "igpweight", "ospfweight"),
    ),
    Attribute(
        "reverse_metric", "number", None, "Metric back",
        "A two-way link's metric from its target to its source, where that differs.",
        ("metricback", "backmetric", "returnmetric", "metricreverse", "revmetric"),
    ),
    Attribute(
        "length", "number", None, "Length", "Its length along its route.",
        ("lengthkm", "km", "distance", "distancekm", "dist", "routelength", "lengthinkm"),
        unit="km",
    ),
    Attribute(
        "availability", "share", None, "Availability", "The share of the time that it works.",
        ("avail", "uptime"), KINDS,
    ),
    Attribute(
        "mtbf", "number", None, "MTBF", "The mean time from a repair to the next failure.",
        ("mttf", "meantimebetweenfailures"), KINDS, "h",
    ),
    Attribute(
        "mttr", "number", None, "MTTR", "The mean time that a repair takes.",
        ("repairtime", "meantimetorepair"), KINDS, "h",
    ),
    Attribute(
        "upgrade_cost", "number", None, "Module price", "The price of one more module of capacity.",
        ("moduleprice", "modulecost", "upgradeprice"),
    ),
)  # fmt: skip


def attributes_of(kind: Kind) -> dict[str, Attribute]:
    """The attributes that a link, a node or a group has, by name, in the declared order."""
    return {attribute.name: attribute for attribute in ATTRIBUTES if kind in attribute.kinds}


LINK_ATTRIBUTES = attributes_of("link")
NODE_ATTRIBUTES = attributes_of("node")
GROUP_ATTRIBUTES = attributes_of("group")


def split_groups(text: str) -> tuple[str, ...]:
    """The names in a stored "a|b"."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(GROUP_SEPARATOR)))))


def _flag(text: str, name: str) -> bool:
    """Text is read for its meaning, as Python would take "no" for true."""
    word = text.strip().lower()
    if word not in ("yes", "true", "1", "no", "false", "0", ""):
        raise InputError(f"{quoted(name)} must be True or False, not {quoted(text)}.")
    return word in ("yes", "true", "1")


def _group_names(value: str | Iterable[object], owner: str) -> tuple[str, ...]:
    if isinstance(value, str):
        return split_groups(value)
    names = tuple(dict.fromkeys(map(str, value)))
    if any(not name or GROUP_SEPARATOR in name for name in names):
        raise InputError(f"A group of {owner} has an empty name or one with “|” in it.")
    return names


def checked_values(
    declared: Mapping[str, Attribute], given: Mapping[str, Any], owner: str = ""
) -> dict[str, Any]:
    """A value for every declared attribute: the given one, checked, or else its default."""
    for name in given.keys() - declared.keys():
        raise TypeError(f"There is no attribute {name!r}. Choose from {', '.join(declared)}.")
    return {
        name: attribute.checked(given[name], owner) if name in given else attribute.default
        for name, attribute in declared.items()
    }


_Record = TypeVar("_Record", bound=type)


def with_fields(declared: Mapping[str, Attribute]) -> Callable[[_Record], _Record]:
    """Add the attributes that a dataclass does not list itself to its fields, signature and help.

    Its `__init__` takes them as `**attributes`, and its docstring has a line "{attributes}".
    """

    def decorate(record: _Record) -> _Record:
        signature = inspect.signature(record.__init__)  # type: ignore[misc]
        parameters = list(signature.parameters.values())[:-1]
        for name, attribute in declared.items():
            record.__annotations__.setdefault(name, Any)
            if name not in signature.parameters:
                kind = inspect.Parameter.KEYWORD_ONLY
                parameters.append(inspect.Parameter(name, kind, default=attribute.default))
        record.__init__.__signature__ = signature.replace(parameters=parameters)  # type: ignore[misc]
        lines = "\n".join(
            f"{name}: {attribute.help}" + (f" In {attribute.unit}." if attribute.unit else "")
            for name, attribute in declared.items()
        )
        described = textwrap.indent(lines, " " * 8).lstrip()
        record.__doc__ = (record.__doc__ or "").replace("{attributes}", described)
        return record

    return decorate


def record_text(record: Any) -> str:
    """A dataclass's repr without what is not given."""
    shown = (f"{name}={value!r}" for name, value in vars(record).items() if value is not None)
    return f"{type(record).__name__}({', '.join(shown)})".replace(", extra=())", ")")
