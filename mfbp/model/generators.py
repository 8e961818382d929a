"""Seeded networks of the two families in the research literature."""

from dataclasses import replace

import numpy as np

from mfbp.errors import InputError
from mfbp.model.amounts import Amounts
from mfbp.model.arrays import Floats, Ints
from mfbp.model.limits import MAX_LINKS
from mfbp.model.links import LinkTable
from mfbp.model.network import Network

Range = tuple[int, int]


def random_network(
    nodes: int, density: float, *, capacities: Range = (1, 49), costs: Range = (1, 3), seed: int = 0
) -> Network:
    """Each pair of nodes has a two-way link with probability `density`.

    The source s and the sink t are each tied to their own fifth of the nodes by protected
    unlimited links.

    Args:
        nodes: How many nodes there are besides s and t.
        density: The chance of each link, above 0 and at most 1.
        capacities: The lowest and the highest capacity. Each is a whole number drawn between them.
        costs: The same for the links' costs.
        seed: The same seed gives the same network.

    Returns:
        A network whose source is "s" and whose sink is "t".

    Raises:
        InputError: A size or a range makes no sense, or there would be too many links.

    >>> random_network(10, 1.0)
    <Network 'Random': 12 nodes, 49 links>
    """
    if nodes < 2 or not 0 < density <= 1:
        raise InputError(
            "A random network needs at least 2 nodes and a density above 0, at most 1."
        )
    possible = nodes * (nodes - 1) // 2
    _check_size(max(possible * density, nodes))
    rng = _generator(seed)
    pair = np.sort(rng.choice(possible, rng.binomial(possible, density), replace=False))
    # Pair number k joins `high` and `low`, where k = high·(high − 1)/2 + low.
    high = ((1 + np.sqrt(1 + 8 * pair)) // 2).astype(np.int64)
    low = pair - high * (high - 1) // 2
    fifth = max(1, nodes // 5)
    tied = rng.permutation(nodes)
    return _with_terminals(
        "Random",
        (low, high, tied[:fifth], tied[fifth : 2 * fifth]),
        np.full((nodes + 2, 2), np.nan),
        rng, capacities, costs, directed=False,
    )  # fmt: skip


def grid_network(
    rows: int, columns: int, *, capacities: Range = (1, 49), costs: Range = (1, 3), seed: int = 0
) -> Network:
    """Neighbours have a one-way link each way; s feeds the left edge and t drains the right.

    Args:
        rows: How many rows of nodes there are.
        columns: How many columns, at least 2.
        capacities: The lowest and the highest capacity. Each is a whole number drawn between them.
        costs: The same for the links' costs.
        seed: The same seed gives the same network.

    Returns:
        A network whose source is "s" and whose sink is "t".

    Raises:
        InputError: A size or a range makes no sense, or there would be too many links.

    >>> grid_network(2, 3)
    <Network 'Grid, 2 × 3': 8 nodes, 18 links>
    """
    if rows < 1 or columns < 2:
        raise InputError("A grid needs at least 1 row and 2 columns.")
    _check_size(4 * rows * columns)
    cell = np.arange(rows * columns).reshape(rows, columns)
    first = np.concatenate([cell[:, :-1].ravel(), cell[:-1].ravel()])
    second = np.concatenate([cell[:, 1:].ravel(), cell[1:].ravel()])
    middle = -(rows - 1) / 2
    inner = np.column_stack([cell.ravel() % columns, -(cell.ravel() // columns)])
    return _with_terminals(
        f"Grid, {rows} × {columns}",
        (np.concatenate([first, second]), np.concatenate([second, first]), cell[:, 0], cell[:, -1]),
        np.vstack([inner, [(-1, middle), (columns, middle)]]),
        _generator(seed), capacities, costs, directed=True,
    )  # fmt: skip


def _generator(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InputError("The seed must be a whole number from 0.")
    return np.random.default_rng(seed)


def _check_size(links: float) -> None:
    if links > MAX_LINKS:
        raise InputError(f"That would be about {links:,.0f} links; the limit is {MAX_LINKS:,}.")


def _with_terminals(
    name: str,
    ends: tuple[Ints, Ints, Ints, Ints],
    positions: Floats,
    rng: np.random.Generator,
    capacities: Range,
    costs: Range,
    directed: bool,
) -> Network:
    tail, head, fed, drained = ends
    source, sink = len(positions) - 2, len(positions) - 1
    tie = np.arange(len(tail) + len(fed) + len(drained)) >= len(tail)

    def drawn(limits: Range, of_ties: int) -> Amounts:
        if not 0 <= limits[0] <= limits[1] < 10**18:
            raise InputError(f"{limits[0]} to {limits[1]} is not a range of whole numbers from 0.")
        return Amounts(np.where(tie, of_ties, rng.integers(*limits, len(tie), endpoint=True)))

    table = LinkTable.plain(
        np.concatenate([tail, np.full(len(fed), source), drained]),
        np.concatenate([head, fed, np.full(len(drained), sink)]),
        replace(drawn(capacities, 0), infinite=tie),
        cost=drawn(costs, 1),
        protected=tie,
        directed=tie | directed,
    )
    names = (*map(str, range(1, source + 1)), "s", "t")
    return Network(names, table, positions, ("s",), ("t",), name)
