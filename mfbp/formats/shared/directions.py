"""Which links work both ways, and which opposite arcs are one link."""

from collections import defaultdict, deque
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import Note, Remedy
from mfbp.formats.shared import bulk
from mfbp.formats.shared.cells import Cells
from mfbp.formats.shared.columns import CIRCUIT_NAMES, key_of, name_a_circuit
from mfbp.formats.shared.words import BLANKS, NO, NOT_NAMES, ONE_WAY, TWO_WAY, UNSAVED_FORMULA, YES
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.arrays import Ints, Mask, mask_of
from mfbp.model.attributes import GROUP_SEPARATOR, LINK_ATTRIBUTES, split_groups
from mfbp.model.links import LinkTable

# Under these headers a row is a whole link. Under "oneway" or "bidirectional" it may be one arc.
_WHOLE_LINKS = ("directed", "undirected", "direction", "type")
_PAIR = Remedy("If each such pair is one link, they can be joined", "pair_opposites", True)
_Pairs = list[tuple[int, int]]


def with_directions(cells: Cells, links: LinkTable) -> tuple[LinkTable, Ints]:
    """The links with their directions and with opposite arcs joined, and the rows that are left."""
    table, options = cells.table, cells.options
    one_way, two_way = _stated(cells)
    has_back = links.reverse_capacity.given | links.reverse_metric.given
    wasted = has_back & (one_way | bool(options.directed))
    if wasted.any() and not table.own:
        cells.notes.append(f"One-way links do not use their way back, as in {cells.place(wasted)}.")
    ends = cells.headers.get("source", ""), cells.headers.get("target", "")
    circuits = table.directed is None and name_a_circuit(*ends)
    twice = circuits and _lists_each_twice(cells, links)
    usual = twice or not circuits if table.directed is None else table.directed
    unstated = ~(one_way | two_way | has_back)
    directed = one_way | (unstated & usual)
    if options.directed is not None:
        directed = np.full(len(links), options.directed)
    links = links.changed(directed=directed)

    of_roads = set(map(key_of, ends)) == {"a", "b"}  # road models list one-way arcs so
    pairs = _pairs(cells, links, ~one_way & ~has_back, two_way, twice and not of_roads)
    if options.directed is None and table.directed is None:
        unstated[[row for pair in pairs for row in pair]] = False
        if unstated.any():
            cells.notes.append(_direction_note(cells, links, unstated))
    if not pairs:
        _note_opposites(cells, links)
        return links, np.arange(len(links))
    return _joined(cells, links, *np.array(pairs).T)


def _lists_each_twice(cells: Cells, links: LinkTable) -> bool:
    """Whether a table of circuits has every one from both its ends, and no ids to tell by."""
    named = any(key_of(header) in CIRCUIT_NAMES for header in cells.table.columns)
    return len(links) >= 6 and not named and _all_mirrored(links)


def _stated(cells: Cells) -> tuple[Mask, Mask]:
    """The rows that a column calls one-way, and those that it calls two-way."""
    if cells.options.directed is not None:  # that column may hold anything
        column = cells.text("directed")
        return np.zeros(len(cells), dtype=bool), cells.among(column, NO | TWO_WAY)
    one_way, two_way = cells.flags("directed", YES | ONE_WAY, NO | TWO_WAY)
    also_two, also_one = cells.flags("undirected", YES | TWO_WAY, NO | ONE_WAY)
    return one_way | (also_one & ~two_way), two_way | (also_two & ~one_way)


def _direction_note(cells: Cells, links: LinkTable, rows: Mask) -> Note:
    which = "the links" if rows.all() else f"the {rows.sum():,} links that do not say"
    if not links.directed[rows].any():
        ends = " and ".join(quoted(cells.headers[end]) for end in ("source", "target"))
        text = f"{ends} name a circuit's ends, so {which} are read as two-way."
        return Note(text, Remedy("They can be made one-way", "directed", True))
    text = f"Nothing states a direction, so {which} are read as one-way."
    # Making both arcs of a pair two-way would double its capacity.
    if _all_mirrored(links.take(np.flatnonzero(rows)) if not rows.all() else links):
        return Note(f"{text} Each has an opposite, and the two fail separately.", _PAIR)
    return Note(text, Remedy("They can be made two-way", "directed", False))


def _all_mirrored(links: LinkTable) -> bool:
    """Whether every link has an opposite. The first one rules out most tables at once."""
    first = ((links.tail == links.head[0]) & (links.head == links.tail[0])).any()
    return bool(first) and bool(_has_opposite(links, np.ones(len(links), dtype=bool)).all())


def _has_opposite(links: LinkTable, among: Mask) -> Mask:
    tail, head = links.tail.astype(np.int64), links.head.astype(np.int64)
    there, back = pa.array(tail << 32 | head), pa.array(head << 32 | tail)
    found = bulk.as_mask(pc.is_in(back, there.filter(among)))
    return np.asarray(found & among & (tail != head))


def _note_opposites(cells: Cells, links: LinkTable) -> None:
    """Two two-way links that mirror each other are often one link, listed from both ends."""
    table, two_way = cells.table, ~links.directed
    flagged = {"directed", "undirected"} & cells.headers.keys() and np.all(table.directed)
    made = table.layout or table.directed is None or cells.options.directed is False or flagged
    if table.own or not made or cells.options.pair_opposites is not None or not two_way.any():
        return
    if (rows := _has_opposite(links, two_way)).any():
        text = (
            f"{rows.sum():,} two-way links also appear the other way round, first in "
            f"{cells.place(rows)}. They are read as separate links, whose capacities add up."
        )
        cells.notes.append(Note(text, _PAIR))


def _pairs(cells: Cells, links: LinkTable, free: Mask, two_way: Mask, twice: bool) -> _Pairs:
    """The opposite arcs that are one link, by the rules of docs/formats-rules.md."""
    table, options = cells.table, cells.options
    if options.pair_opposites is False or (options.directed and not options.pair_opposites):
        return []
    free, pairs = free.copy(), []

    def match(rows: Mask, *keys: pa.StringArray) -> None:
        found = _matched(links, np.flatnonzero(rows & free), keys)
        free[[row for pair in found for row in pair]] = False
        pairs.extend(found)

    if table.circuits is not None:
        match(bulk.filled(table.circuits), table.circuits)
    circuit = [cells.table.columns[h] for h in table.columns if key_of(h) in CIRCUIT_NAMES]
    circuit += [cells.text("id")] if table.layout and "id" in cells.headers else []
    named = np.zeros(len(links), dtype=bool)
    if circuit and not table.own:
        cell_of = bulk.distinct_cells(circuit[0])[1]
        named = ~cells.among(circuit[0], {*BLANKS, *NOT_NAMES, UNSAVED_FORMULA})
        match(named & (np.bincount(cell_of)[cell_of] == 2), circuit[0])
    flags = [key_of(cells.headers[m]) for m in ("directed", "undirected") if m in cells.headers]
    # A matrix has one cell for each direction, so two cells cannot be two two-way links.
    every_pair = options.pair_opposites or (table.layout == "matrix" and not links.directed.any())
    if twice and not every_pair:
        arcs = free.copy()
    elif every_pair:
        free[:] = ~mask_of([row for pair in pairs for row in pair], len(links))
        arcs = free.copy()
    elif set(flags) - set(_WHOLE_LINKS):
        # An undirected graph lists each link once, and circuits with ids of their own are apart.
        arcs = two_way & (table.directed is None or table.directed) & (~named | ("oneway" in flags))
    else:
        return sorted(pairs)
    match(arcs, bulk.amount_texts(links.capacity))
    if every_pair or twice or "oneway" in flags:
        match(arcs)
    return sorted(pairs)


def _matched(links: LinkTable, rows: Ints, keys: Sequence[pa.StringArray]) -> _Pairs:
    """Each of these arcs with the first earlier one that is opposite and has the same keys."""
    if not len(rows):
        return []
    waiting: dict[tuple[object, ...], deque[int]] = defaultdict(deque)
    columns = [rows, links.tail[rows], links.head[rows], *(key.take(rows) for key in keys)]
    pairs = []
    for row, tail, head, *key in zip(*(column.tolist() for column in columns), strict=True):
        if tail != head and (earlier := waiting.get((head, tail, *key))):
            pairs.append((earlier.popleft(), row))
        else:
            waiting[(tail, head, *key)].append(row)
    return pairs


def _joined(cells: Cells, links: LinkTable, first: Ints, second: Ints) -> tuple[LinkTable, Ints]:
    opposite = np.arange(len(links))
    opposite[first] = second
    back = links.take(opposite)
    columns = {"directed": links.directed & ~mask_of(first, len(links))}
    differing = []
    for name, attribute in LINK_ATTRIBUTES.items():
        if name not in links.stored or name == "directed" or name.startswith("reverse_"):
            continue
        there, other = getattr(links, name), getattr(back, name)
        if attribute.type == "names":
            both = bulk.side_by_side(there, other, separator=GROUP_SEPARATOR)
            columns[name] = bulk.mapped(both, lambda t: GROUP_SEPARATOR.join(split_groups(t)))
        elif attribute.type == "flag":
            differing += [name] if (there != other).any() else []
        elif f"reverse_{name}" in LINK_ATTRIBUTES:
            way_back: Amounts = getattr(links, f"reverse_{name}")
            differs = (there.digits != other.digits) | (there.unlimited != other.unlimited)
            columns[f"reverse_{name}"] = way_back.replaced(differs & other.given, other)
        else:
            columns[name] = there.or_else(other)
            alike = np.isclose(there.floats(), other.floats()) | ~there.given | ~other.given
            differing += [] if alike.all() else [name]
    count = (
        "1 pair of opposite arcs is"
        if len(first) == 1
        else f"{len(first):,} pairs of opposite arcs are each"
    )
    text = f"{count} read as one two-way link, whose directions fail together."
    if differing:
        text += f" Where they differ in {', '.join(differing)}, the first arc's is used."
    cells.notes.append(Note(text, Remedy("They can be kept apart", "directed", True)))
    kept = np.flatnonzero(~mask_of(second, len(links)))
    return links.changed(**columns).take(kept), kept
