"""Lists that are whole and yet short: long ones run on in one paragraph."""

from mfbp.model.elements import Element, Elements
from mfbp.model.units import show, show_number
from mfbp.views import tables
from mfbp.views.names import Names
from mfbp.views.report.markup import paragraph, table

TABLE_ROWS = 12


def elements(listed: Elements, caption: str, cost: str = "Cost") -> str:
    """Each with its capacity and its cost, and each group with its links."""
    network, names = listed.network, Names(listed.network)
    groups = "".join(
        paragraph(
            f"Group {name} holds {names.all(Elements(network, network.groups[name]))}.", "quiet"
        )
        for name in network.numbering.names("group", listed.positions)
    )
    if len(listed) <= TABLE_ROWS:
        return table(tables.elements_table(listed, network.unit, cost), caption) + groups

    def entry(element: Element) -> str:
        capacity = "" if element.capacity is None else f"{show(element.capacity, network.unit)}, "
        return f"{names.one(element)} [{capacity}{show_number(element.cost)}]"

    entries = "; ".join(map(entry, listed))
    return paragraph(f"{caption} [capacity, {cost.lower()}]: {entries}.", "list") + groups
