"""Lists that are whole and yet short: long ones run on in one paragraph."""

from mfbp.model.elements import Element, Elements
from mfbp.model.units import show, show_number
from mfbp.views import tables
from mfbp.views.report.markup import paragraph, table
from mfbp.views.wording.names import element_name, element_names

TABLE_ROWS = 12


def elements(listed: Elements, caption: str, cost: str = "Cost") -> str:
    """Each with its capacity and its cost, and each group with its links."""
    network = listed.network

    def members(group: str) -> str:
        return element_names(Elements(network, network.groups[group]), None)

    groups = "".join(
        paragraph(f"Group {name} holds {members(name)}.", "quiet")
        for name in network.numbering.names("group", listed.positions)
    )
    if len(listed) <= TABLE_ROWS:
        return table(tables.elements_table(listed, network.unit, cost), caption) + groups

    def entry(element: Element) -> str:
        capacity = "" if element.capacity is None else f"{show(element.capacity, network.unit)}, "
        return f"{element_name(element, network)} [{capacity}{show_number(element.cost)}]"

    entries = "; ".join(map(entry, listed))
    return paragraph(f"{caption} [capacity, {cost.lower()}]: {entries}.", "list") + groups
