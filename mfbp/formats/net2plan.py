"""Net2Plan's .n2p files. Of several layers, one is read."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared import bulk
from mfbp.formats.shared.columns import listing
from mfbp.formats.shared.content import Content
from mfbp.formats.shared.draft import Collector, Draft, Rows
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.xmltext import walk
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.units import standard_unit

_UNMODELLED = {"multicastDemand": "Multicast demands", "route": "Fixed routes"}


def recognises(content: Content) -> bool:
    return content.root == "network" and content.shows(r"xCoord=|originNodeId=|<layer\b")


def read(content: Content, options: ReadOptions) -> Draft:
    ((network, _),) = list(walk(content.text, {"network"}))[-1:]
    collector = Collector("Net2Plan")
    notes = collector.draft.notes
    layers = _layers(network)
    name = _chosen_layer(layers, options, notes)
    rates = Rows("groups", "Group")
    layer, groups = layers[name], _groups(network, rates, notes)
    for number, node in enumerate(network.iter("node")):
        titles = {"name": "name", "x": "xCoord", "y": "yCoord"}
        collector.add_node(node.get("id", str(number)), _values(node, titles))
        if node.get("isUp") == "false":
            notes.append(
                f"The node {quoted(node.get('name'))} is marked as down, and counts as up."
            )
    pairs = []
    for link in layer.iter("link"):
        own, other = link.get("id", ""), link.get("bidirectionalPairId", "-1")
        pairs.append("" if other == "-1" else " ".join(sorted([own, other])))
        length = "lengthInKm" if "lengthInKm" in link.attrib else "linkLengthInKm"
        size = "capacity" if "capacity" in link.attrib else "linkCapacityInErlangs"
        values = _values(link, {"id": "id", "capacity": size, "length": length})
        values |= {"status": "down" if link.get("isUp") == "false" else "up"}
        values |= {"groups": GROUP_SEPARATOR.join(groups.get(own, ()))}
        for attribute in link.iterfind("attribute[@key='linkWeight']"):
            values["metric"] = attribute.get("value", "")
        collector.add_link(link.get("originNodeId"), link.get("destinationNodeId"), values)
    for demand in layer.iter("demand"):
        size = demand.get("offeredTraffic") or demand.get("offeredTrafficInErlangs", "")
        collector.add_demand(demand.get("ingressNodeId"), demand.get("egressNodeId"), size)
    notes += [
        f"{what} are not read."
        for tag, what in _UNMODELLED.items()
        if layer.find(f".//{tag}") is not None
    ]
    collector.unit = standard_unit(layer.get("linkCapacityUnitsName", ""))
    draft = collector.finish(prescribed=True, may_be_geographic=True)
    draft.name, draft.description = network.get("name", ""), network.get("description", "")
    for table in draft.tables:
        if table.role == "links":
            table.title, table.circuits = name, bulk.texts(pairs)
        elif table.role == "demands":
            table.unit = standard_unit(layer.get("demandTrafficUnitsName", "")) or table.unit
    if rates:
        draft.tables.append(replace(rates.table(), ends=None))
    draft.layers = list(layers)
    return draft


def _values(element: Element, titles: dict[str, str]) -> dict[str, str]:
    return {title: element.get(attribute, "") for title, attribute in titles.items()}


def _layers(network: Element) -> dict[str, Element]:
    """By name. The first versions of the format have none."""
    layers: dict[str, Element] = {}
    for number, layer in enumerate(network.iter("layer"), start=1):
        name = layer.get("name", "")
        layers[name if name and name not in layers else f"layer {number}"] = layer
    return layers or {"links": network}


def _chosen_layer(layers: dict[str, Element], options: ReadOptions, notes: list[str]) -> str:
    if options.sheet is not None:
        if options.sheet not in layers:
            raise InputError(
                f"There is no layer {quoted(options.sheet)}. There are: {listing(layers)}."
            )
        return options.sheet

    def preference(name: str) -> tuple[bool, bool]:
        return layers[name].find(".//link") is not None, layers[name].get(
            "isDefaultLayer"
        ) == "true"

    chosen = max(layers, key=preference)
    if len(layers) > 1:
        text = f"Of the layers {listing(layers)}, only {quoted(chosen)} is read."
        notes.append(Note(text, Remedy("Another can be chosen", "sheet")))
    return chosen


def _groups(network: Element, rates: Rows, notes: list[str]) -> dict[str, list[str]]:
    """Each link's shared-risk groups, by its id. Their failure rates are added to `rates`."""
    groups: dict[str, list[str]] = {}
    for srg in network.iter("srg"):
        name = (srg.get("name") or f"SRG {srg.get('id', '')}").replace(GROUP_SEPARATOR, "/")
        members = [member.get("id", "") for member in srg if member.tag.lower().startswith("link")]
        for link in srg.get("links", "").split() + members:
            groups.setdefault(link, []).append(name)
        if srg.get("nodes", "").strip():
            notes.append("Shared-risk groups hold only links here, so their nodes are left out.")
        times = _values(srg, {"mtbf": "meanTimeToFailInHours", "mttr": "meanTimeToRepairInHours"})
        if any(times.values()):
            rates.add("", "", {"group": name, **times})
    return groups
