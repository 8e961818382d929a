"""networkx graphs."""

from typing import TYPE_CHECKING, Any, TypeAlias, Union

from mfbp.errors import InputError, warn
from mfbp.model.amounts import Numeric
from mfbp.model.network import Network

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
    """Convert any networkx graph. What had to be assumed is raised as an `InputWarning`.

    Args:
        graph: A graph whose attributes are named like the plain table's columns. A node's name
            is `str(node)`.
        capacity: The edge attribute to use as the capacity, if not the usual one.
        cost: The same for the cost.
        default_capacity: For the edges that have none. A missing one is never taken as infinite.

    Returns:
        The network. Its `notes` keep what the warnings said.

    Raises:
        InputError: An edge has no capacity, or a value is negative or no number.

    >>> import networkx as nx
    >>> from_networkx(nx.path_graph(3), default_capacity=10).link(0).assumed
    True
    """
    network = _converted(graph, capacity, cost, default_capacity)
    warn(network.notes)
    return network


def _converted(
    graph: "nx.Graph[Any]",
    capacity: str | None = None,
    cost: str | None = None,
    default_capacity: Numeric | None = None,
) -> Network:
    # Every operation imports this module, and most never meet a graph.
    from mfbp.formats.shared.draft import Collector
    from mfbp.formats.shared.graph_attributes import as_texts, finished_graph
    from mfbp.formats.shared.interpret import interpret
    from mfbp.formats.shared.nodes import distinct
    from mfbp.formats.shared.options import ReadOptions

    collector = Collector("networkx")
    kinds = [type(node).__name__ for node in graph]
    names = dict(zip(graph, distinct([str(node) for node in graph], kinds), strict=True))
    for node, data in graph.nodes(data=True):
        # The caller knows nodes by their keys, so labels must not replace those.
        values = {k: v for k, v in as_texts(data).items() if k.lower() not in ("label", "name")}
        collector.add_node(names[node], values)
    for tail, head, data in graph.edges(data=True):
        collector.add_link(names[tail], names[head], as_texts(data))
    collector.directed = graph.is_directed()
    draft = finished_graph(collector, as_texts(graph.graph))
    options = ReadOptions(
        capacity_column=capacity, cost_column=cost, default_capacity=default_capacity
    )
    return interpret([draft], options).study.network


def as_network(network: AnyNetwork) -> Network:
    """A network as it is, or a networkx graph as by `from_networkx`, warnings included."""
    if isinstance(network, Network):
        return network
    import networkx as nx

    if not isinstance(network, nx.Graph):
        raise InputError(
            f"Expected a Network or a networkx graph, not {type(network).__name__}. "
            "To open a file, use mfbp.read(path)."
        )
    converted = _converted(network)
    warn(converted.notes, stacklevel=3)
    return converted
