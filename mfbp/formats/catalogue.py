"""The real backbones in the topohub package. They have no capacities, so a rule assumes them."""

from dataclasses import dataclass, replace
from functools import cache
from importlib import resources

import numpy as np
import topohub

from mfbp.formats import nodelink
from mfbp.formats.shared import jsontext
from mfbp.formats.shared.interpret import interpret
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import Amounts
from mfbp.model.arrays import times
from mfbp.model.study import Study
from mfbp.model.units import bit_rate, show, split_unit

COLLECTIONS = {"sndlib": "SNDlib", "topozoo": "Internet Topology Zoo"}
CREDIT = (
    "From TopoHub (Piotr Jurkiewicz, MIT licence), which packages the networks of SNDlib "
    "and of the Internet Topology Zoo."
)
SIMPLIFIED = (
    "TopoHub's maps are simplified: they leave out parallel links and nodes without coordinates, "
    "so ζ can differ from the original network's."
)
RULES = {
    "equal": "the same on every link",
    "core": "four times as much between hubs (nodes with four links or more)",
}


@dataclass(frozen=True)
class Backbone:
    key: str
    title: str


@cache
def backbones() -> tuple[Backbone, ...]:
    found = []
    for folder, collection in COLLECTIONS.items():
        for file in (resources.files(topohub) / "data" / folder).iterdir():
            if file.name.endswith(".json"):
                name = file.name.removesuffix(".json")
                found.append(Backbone(f"{folder}/{name}", f"{name} ({collection})"))
    return tuple(sorted(found, key=lambda backbone: backbone.title.lower()))


def load(key: str, capacity: str, rule: str = "equal") -> Study:
    """`capacity` is a number or a bit rate. Plain numbers share the unit of the demands."""
    # topohub.get would read the file in the system's code page, and leave it open.
    document = jsontext.parse(
        (resources.files(topohub) / "data" / f"{key}.json").read_text("utf-8")
    )
    draft = nodelink.read_document(document)
    for part in draft.tables:
        part.prescribed = True
        if part.role == "nodes":
            part.may_be_geographic = True
            part.columns["longitude"] = part.columns.pop("x")
            part.columns["latitude"] = part.columns.pop("y")
    # SNDlib's demands are taken as Mb/s, so a capacity given as a bit rate is kept in that unit.
    unit = "Mb/s" if bit_rate(split_unit(capacity)[1]) else None
    study = interpret([draft], ReadOptions(default_capacity=capacity, unit=unit)).study
    network = study.network
    table = network.table
    base = show(network.link(0).capacity, network.unit)
    if rule == "core":
        hub = (
            np.bincount(np.concatenate([table.tail, table.head]), minlength=len(network.nodes)) >= 4
        )
        digits = np.where(
            hub[table.tail] & hub[table.head],
            times(table.capacity.digits, 4),
            table.capacity.digits,
        )
        table = table.changed(capacity=replace(table.capacity, digits=digits))
    if not network.geographic:  # distances between the points of a diagram are no kilometres
        table = table.changed(length=Amounts.filled(len(table), None))
    return replace(
        study,
        network=replace(network, table=table, name=key.partition("/")[2], notes=()),
        description=f"Capacities are assumed: {base}, {RULES[rule]}. {SIMPLIFIED} {CREDIT}",
    )
