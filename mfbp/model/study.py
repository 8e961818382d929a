"""A study: a network with the question asked of it and the scenarios tried on it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import Amount, amount, finite_amount, quoted
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.demands import growth_factor
from mfbp.model.links import Link
from mfbp.model.network import Network
from mfbp.model.units import typed_capacity, typed_number

Wording = Literal["phi", "at_least"]


@dataclass(frozen=True)
class Question:
    """What a study asks. Values are kept as typed, so "60%" follows the network when it changes.

    Attributes:
        wording: "phi" if the target is the most flow left, "at_least" if it is the flow needed.
        target: A number, a bit rate such as "10G", or a percentage of the intact flow.
        budget: The most that the failures may cost.
        use_budget: Whether the question is about the budget and not the target.
        fail: What can fail: any of "links", "nodes" and "groups".
        traffic: Whether it is about all demands at once and not one pair's flow.
        growth: A factor for all demands, such as "1.3" or "130%".
        failures: With `use_budget`, how many fail, whatever they cost. 0 goes by the budget.

    Raises:
        InputError: The wording is neither of the two.

    >>> Question("at_least", "10G").target_argument
    {'at_least': '10G'}
    """

    wording: Wording = "phi"
    target: str = "50%"
    budget: str = "1"
    use_budget: bool = False
    fail: tuple[str, ...] = ("links",)
    traffic: bool = False
    growth: str = "100%"
    failures: int = 0

    def __post_init__(self) -> None:
        if self.wording not in get_args(Wording):
            raise InputError(
                f"The question's wording must be “phi” or “at_least”, not {quoted(self.wording)}."
            )

    @property
    def target_argument(self) -> dict[str, Any]:
        """The target as the keyword argument that the operations take."""
        return {self.wording: self.target}

    @property
    def budget_arguments(self) -> dict[str, Any]:
        """The budget, or the number of failures, as keyword arguments for `interdict`."""
        if self.failures:
            return {"budget": self.failures, "unit_costs": True}
        return {"budget": self.budget}

    @property
    def measure_arguments(self) -> dict[str, Any]:
        """What is measured and what can fail, as keyword arguments."""
        return {"fail": self.fail, **({"traffic": True} if self.traffic else {})}

    @property
    def arguments(self) -> dict[str, Any]:
        """The target, what is measured and what can fail, as keyword arguments."""
        return self.target_argument | self.measure_arguments

    def check(self, unit: str) -> None:
        """Raise `InputError` if a typed value is no number on a network in this unit."""
        target, what = str(self.target).strip(), "The target flow"
        if target.endswith("%"):
            typed_number(target[:-1], what)
        elif target.lower() != "demand":
            finite_amount(typed_capacity(target, unit, what), what)
        typed_number(self.budget, "The budget")
        growth_factor(self.growth)


@dataclass(frozen=True)
class Scenario:
    """Changes to try on a network. One name stands for a list of one, and numbers for their text.

    Attributes:
        name: What the scenario is called.
        failed_links: The ids of the links that are down.
        failed_nodes: The names of the nodes that are down.
        failed_groups: The names of the shared-risk groups that are down.
        capacities: New capacities, as (link id, capacity) pairs or a mapping.
        added_links: New `Link`s between existing nodes.
        link_changes: Other new values, as (link id, attribute, value), such as ("7", "metric", 20).

    Raises:
        InputError: A change is malformed, or a value is negative or no number.

    >>> Scenario("storm", failed_links=12).failed_links
    ('12',)
    """

    name: str = ""
    failed_links: tuple[str, ...] = ()
    failed_nodes: tuple[str, ...] = ()
    failed_groups: tuple[str, ...] = ()
    capacities: tuple[tuple[str, Amount], ...] = ()
    added_links: tuple[Link, ...] = ()
    link_changes: tuple[tuple[str, str, Any], ...] = ()

    def __post_init__(self) -> None:
        capacities = (
            self.capacities.items() if isinstance(self.capacities, Mapping) else self.capacities
        )
        self.__dict__.update(
            name=str(self.name),
            failed_links=tuple(map(str, _listed(self.failed_links))),
            failed_nodes=tuple(map(str, _listed(self.failed_nodes))),
            failed_groups=tuple(map(str, _listed(self.failed_groups))),
            capacities=tuple(
                (str(link), amount(value, f"The new capacity of link {quoted(link)}"))
                for link, value in _rows(capacities, (2,), "A new capacity is (link id, capacity)")
            ),
            added_links=tuple(map(_added_link, _listed(self.added_links))),
            link_changes=tuple(
                _link_change(*row)
                for row in _rows(self.link_changes, (3,), "A change is (link id, attribute, value)")
            ),
        )

    @property
    def is_empty(self) -> bool:
        """Whether it changes nothing."""
        return self == Scenario(self.name)

    def upgraded(self, network: Network) -> Network:
        """The network with the new links and values, before anything fails."""
        for link in self.added_links:
            network.find_node(link.source)
            network.find_node(link.target)
        network = edits.add_links(network, self.added_links) if self.added_links else network
        capacities = ((link_id, "capacity", value) for link_id, value in self.capacities)
        for link_id, attribute, value in (*capacities, *self.link_changes):
            index = int(network.find_links([link_id])[0])
            network = edits.change_link(network, index, **{attribute: value})
        return network

    def failed_positions(self, network: Network) -> list[int]:
        """The failed elements in the upgraded network's numbering."""
        find = network.numbering.find
        return [
            *find("link", self.failed_links).tolist(),
            *find("node", self.failed_nodes).tolist(),
            *find("group", self.failed_groups).tolist(),
        ]

    def applied(self, network: Network) -> Network:
        """Make every change.

        Args:
            network: The network to change. It is left as it was.

        Returns:
            A network with the new links and values, and without the links that are down.

        Raises:
            InputError: The scenario names a link, a node or a group that the network lacks.

        >>> pair = Network.from_links([("s", "t", 4), ("s", "t", 10)])
        >>> Scenario(failed_links="1").applied(pair).link_count
        1
        """
        network = self.upgraded(network)
        down = network.numbering.links_down(self.failed_positions(network))
        # A group that loses all its links is still one of the network's groups.
        risks = {name: network.group_risk(name) for name in network.groups}
        return replace(edits.remove_links(network, np.flatnonzero(down)), group_risks=risks)

    def renaming(self, old: str, new: str) -> "Scenario":
        """The same changes, with one node under another name."""

        def name(node: str) -> str:
            return new if node == old else node

        links = (replace(x, source=name(x.source), target=name(x.target)) for x in self.added_links)
        return replace(
            self, failed_nodes=tuple(map(name, self.failed_nodes)), added_links=tuple(links)
        )


def checked_scenario(scenario: object) -> Scenario:
    """An argument that has to be a `Scenario`."""
    if not isinstance(scenario, Scenario):
        raise InputError(f"Each scenario must be a Scenario, not {quoted(scenario)}.")
    return scenario


def _listed(values: Any) -> list[Any]:
    if values is None:
        return []
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


def _rows(rows: Any, widths: tuple[int, ...], form: str) -> list[Any]:
    listed = _listed(rows)
    for row in listed:
        if not isinstance(row, tuple | list) or len(row) not in widths:
            raise InputError(f"{form}, not {quoted(row)}.")
    return listed


def _added_link(link: Any) -> Link:
    if isinstance(link, Link):
        return link
    return Link(*_rows([link], (3, 4), "An added link is a Link or (source, target, capacity)")[0])


def _link_change(link: object, attribute: str, value: object) -> tuple[str, str, Any]:
    if attribute not in LINK_ATTRIBUTES:
        known = ", ".join(LINK_ATTRIBUTES)
        raise InputError(f"Links have no attribute {quoted(attribute)}. Choose from {known}.")
    return str(link), attribute, LINK_ATTRIBUTES[attribute].checked(value, f"link {quoted(link)}")


@dataclass(frozen=True)
class Study:
    """All that a study file holds.

    Attributes:
        network: The network, with its terminals and demands.
        question: The saved `Question`.
        scenarios: The saved `Scenario`s.
        description: The author's own words about it.

    >>> Study(Network.from_links([("s", "t", 4)]), Question(target="2")).question.target
    '2'
    """

    network: Network
    question: Question = Question()
    scenarios: tuple[Scenario, ...] = ()
    description: str = ""

    @property
    def notes(self) -> tuple[str, ...]:
        """How the file that it came from was understood."""
        return self.network.notes

    @property
    def grown_network(self) -> Network:
        """The network with its demands scaled by the question's growth."""
        return self.network.with_demands(scale=self.question.growth)

    def renaming(self, old: str, new: str) -> "Study":
        """Rename a node in the network and in every scenario."""
        network = edits.rename_node(self.network, old, new)
        scenarios = tuple(scenario.renaming(old, new.strip()) for scenario in self.scenarios)
        return replace(self, network=network, scenarios=scenarios)
