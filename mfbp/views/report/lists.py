"""Lists that are whole and yet short: long ones run on in one paragraph."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from mfbp.model.elements import Element, Elements
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.views import tables, wording
from mfbp.views.report.markup import paragraph, table

TABLE_ROWS = 12


class Names:
    """Elements by name, with an id wherever parallel links would read alike."""

    def __init__(self, network: Network) -> None:
        self._network = network

    @cached_property
    def _links_between(self) -> Counter[tuple[int, int]]:
        links = self._network.table
        ends = list(zip(links.tail.tolist(), links.head.tolist(), strict=True))
        two_way = (pair for pair, one in zip(ends, links.directed.tolist(), strict=True) if not one)
        return Counter([*ends, *((head, tail) for tail, head in two_way if head != tail)])

    def one(self, element: Element) -> str:
        name, index = wording.element_name(element), self._network.index
        if element.source is None or element.target is None:
            return name
        alone = self._links_between[index[element.source], index[element.target]] == 1
        return name if alone else f"{name} (link {element.id})"

    def all(self, elements: Iterable[Element]) -> str:
        return "; ".join(map(self.one, elements)) or "nothing"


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
