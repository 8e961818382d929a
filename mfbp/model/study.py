"""A study: a network with the question asked of it and the scenarios tried on it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from mfbp.errors import InputError
from mfbp.model import edits
from mfbp.model.amounts import Amount, quoted
from mfbp.model.links import Link
from mfbp.model.network import Network

FAILURE_KINDS = ("links", "nodes", "groups")
Wording = Literal["phi", "at_least"]


def failure_kinds(fail: str | Iterable[str]) -> tuple[str, ...]:
    """ "links,nodes" or a list of such words, checked and in the standard order."""
    words = [word.strip().lower() for word in (fail.split(",") if isinstance(fail, str) else fail)]
    kinds = {word if word.endswith("s") else f"{word}s" for word in words}
    if not kinds or not kinds <= set(FAILURE_KINDS):
        raise InputError(
            "What can fail must be one or more of links, nodes and groups, not "
            f"{quoted(','.join(words))}."
        )
    return tuple(kind for kind in FAILURE_KINDS if kind in kinds)


@dataclass(frozen=True)
class Question:
    """The target and the budget are kept as typed: "60%" follows the network when it changes."""

    wording: Wording = "phi"
    target: str = "50%"
    budget: str = "1"
    use_budget: bool = False
    fail: tuple[str, ...] = ("links",)

    @property
    def target_argument(self) -> dict[str, Any]:
        """The target as the keyword argument that the operations take."""
        return {self.wording: self.target}

    @property
    def arguments(self) -> dict[str, Any]:
        """The target and what can fail."""
        return {**self.target_argument, "fail": self.fail}


@dataclass(frozen=True)
class Scenario:
    """Changes to try on a network. Links are named by id."""

    name: str = ""
    failed_links: tuple[str, ...] = ()
    failed_nodes: tuple[str, ...] = ()
    failed_groups: tuple[str, ...] = ()
    capacities: tuple[tuple[str, Amount], ...] = ()
    added_links: tuple[Link, ...] = ()

    @property
    def is_empty(self) -> bool:
        return self == Scenario(self.name)

    def upgraded(self, network: Network) -> Network:
        """The network with the new links and capacities, before anything fails."""
        for link in self.added_links:
            network.find_node(link.source)
            network.find_node(link.target)
        network = edits.add_links(network, self.added_links) if self.added_links else network
        for link_id, capacity in self.capacities:
            index = int(network.find_links([link_id])[0])
            network = edits.change_link(network, index, capacity=capacity)
        return network

    def failed_positions(self, network: Network) -> list[int]:
        """The failed elements among the upgraded network's links, then nodes, then groups."""
        groups = list(network.groups)
        for name in self.failed_groups:
            if name not in groups:
                raise InputError(f"No link is in a group named {quoted(name)}.")
        return [
            *network.find_links(self.failed_links).tolist(),
            *(network.link_count + network.find_node(name) for name in self.failed_nodes),
            *(
                network.link_count + len(network.nodes) + groups.index(g)
                for g in self.failed_groups
            ),
        ]

    def applied(self, network: Network) -> Network:
        """The network with every change made and every failed link gone."""
        network = self.upgraded(network)
        return edits.remove_links(
            network, network.links_down(self.failed_positions(network)).nonzero()[0]
        )

    def renaming(self, old: str, new: str) -> "Scenario":
        def name(node: str) -> str:
            return new if node == old else node

        links = (replace(x, source=name(x.source), target=name(x.target)) for x in self.added_links)
        return replace(
            self, failed_nodes=tuple(map(name, self.failed_nodes)), added_links=tuple(links)
        )


@dataclass(frozen=True)
class Study:
    network: Network
    question: Question = Question()
    scenarios: tuple[Scenario, ...] = ()
    description: str = ""

    def renaming(self, old: str, new: str) -> "Study":
        """Rename a node in the network and in every scenario."""
        network = edits.rename_node(self.network, old, new)
        scenarios = tuple(scenario.renaming(old, new.strip()) for scenario in self.scenarios)
        return replace(self, network=network, scenarios=scenarios)
