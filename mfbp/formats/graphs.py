"""networkx graphs, and the attribute conventions that all graph formats share."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from mfbp.errors import InputError
from mfbp.formats.shared.columns import candidates
from mfbp.formats.shared.draft import Collector, Draft, ReadOptions
from mfbp.formats.shared.interpret import interpret
from mfbp.formats.shared.nodes import distinct
from mfbp.formats.shared.numbers import matches
from mfbp.model.amounts import Numeric, amount, plain
from mfbp.model.attributes import GROUP_SEPARATOR
from mfbp.model.network import Network
from mfbp.model.units import standard_unit

if TYPE_CHECKING:
    import networkx as nx

AnyNetwork: TypeAlias = Union[Network, "nx.Graph[Any]"]


def from_networkx(
    graph: "nx.Graph[Any]",
    *,
    capacity: str | None = None,
    cost: str | None = None,
    default_capacity: Numeric | None = None,
) -> Network:
    """Any networkx graph. `capacity` and `cost` name other edge attributes to use.

    Edge attributes are those of the plain table, and a node's name is `str(node)`. A missing
    capacity is an error unless `default_capacity` is given; it is never taken as infinite.

    >>> import networkx as nx
    >>> from_networkx(nx.path_graph(3), default_capacity=10).link(0).assumed
    True
    """
    collector = Collector("networkx")
    kinds = [type(node).__name__ for node in graph]
    names = dict(zip(graph, distinct([str(node) for node in graph], kinds), strict=True))
    for node, data in graph.nodes(data=True):
        # The caller knows nodes by their keys, so labels must not replace those.
        values = {k: v for k, v in as_texts(data).items() if k.lower() not in ("label", "name")}
        collector.add_node(names[node], values)
    for tail, head, data in graph.edges(data=True):
        collector.add_link(names[tail], names[head], as_texts(data))
    draft = collector.finish()
    draft.directed = graph.is_directed()
    describe_graph(draft, as_texts(graph.graph))
    options = ReadOptions(
        capacity_column=capacity, cost_column=cost, default_capacity=default_capacity
    )
    return interpret(draft, options).study.network


def as_network(network: AnyNetwork) -> Network:
    if isinstance(network, Network):
        return network
    import networkx as nx

    if not isinstance(network, nx.Graph):
        raise InputError(
            f"Expected a Network or a networkx graph, not {type(network).__name__}. "
            "To open a file, use mfbp.read(path)."
        )
    return from_networkx(network)


def as_texts(data: Mapping[Any, Any]) -> dict[str, str]:
    """Attribute values as a table would hold them. "pos" becomes x and y; None is left out."""
    texts: dict[str, str] = {}
    for name, value in data.items():
        if name == "pos" and hasattr(value, "__len__") and not isinstance(value, str | dict):
            texts |= dict(zip("xy", map(str, value), strict=False))
        elif isinstance(value, list | tuple | set | frozenset):
            items = map(str, value)
            texts[str(name)] = GROUP_SEPARATOR.join(
                items if isinstance(value, list | tuple) else sorted(items)
            )
        elif isinstance(value, Fraction) and value >= 0:
            texts[str(name)] = plain(amount(value))
        elif value is not None and not isinstance(value, dict):
            texts[str(name)] = str(value)
    return texts


def describe_graph(draft: Draft, attributes: Mapping[str, str]) -> None:
    """Take the name, the unit and the terminals from a graph's own attributes."""
    draft.name = attributes.get("name") or attributes.get("Network") or attributes.get("label", "")
    draft.unit = standard_unit(attributes.get("unit", ""))
    if "Topology Zoo" in attributes.get("Creator", ""):
        draft.unit = "b/s"
    # "source" alone usually says where the data came from.
    if "source" in attributes and "sink" in attributes:
        draft.sources = attributes["source"].split(GROUP_SEPARATOR)
        draft.sinks = attributes["sink"].split(GROUP_SEPARATOR)


def labels_as_capacities(draft: Draft) -> None:
    """In a drawing, link labels such as "2.5 Gbps" or "10" are the capacities."""
    labels = draft.columns.get("label")
    if candidates(draft.columns, "capacity"):
        return
    if labels is not None and matches(labels, r"^\d").sum() * 2 > matches(labels, ".").sum():
        draft.columns["capacity from label"] = draft.columns.pop("label")
        draft.number_style = "point"
        draft.notes.append("The links have no capacity attribute, so their labels are used.")
