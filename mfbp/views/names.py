"""Whole lists of elements by name."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from mfbp.model.elements import Element
from mfbp.model.network import Network
from mfbp.views.wording.phrases import element_name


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
        name, index = element_name(element), self._network.index
        if element.source is None or element.target is None:
            return name
        alone = self._links_between[index[element.source], index[element.target]] == 1
        return name if alone else f"{name} (link {element.id})"

    def all(self, elements: Iterable[Element]) -> str:
        return "; ".join(map(self.one, elements)) or "nothing"
