"""A table of text as links."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.attribute_columns import read_attributes
from mfbp.formats.shared.cells import Cells, Use, shown_rows
from mfbp.formats.shared.columns import (
    CIRCUIT_NAMES,
    DEMAND_NAMES,
    DOUBTFUL_CAPACITIES,
    HINTS,
    candidates,
    key_of,
    listing,
)
from mfbp.formats.shared.directions import with_directions
from mfbp.formats.shared.flows import Flows, in_common_unit, read_flows
from mfbp.formats.shared.nodes import distinct
from mfbp.formats.shared.numbers import is_quantity, parse_numbers
from mfbp.formats.shared.options import ReadOptions
from mfbp.model.amounts import Amounts, quoted
from mfbp.model.arrays import Ints, Mask, wide_enough
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.model.limits import MAX_LINKS, MAX_NODES, check_count
from mfbp.model.links import LinkTable
from mfbp.model.network import completed_ids
from mfbp.model.units import bit_rate, show, slip_of_unit, split_unit, typed_capacity

# An attribute with such a name may be meant to count, whatever it holds.
_TELLING = r"capac|bandwidth|direct|way$|^duct|conduit|srlg|risk|status|unit|protect|cost"


def read_links(
    use: Use, options: ReadOptions, notes: list[str]
) -> tuple[list[str], LinkTable, Flows]:
    """The nodes' keys, the links, and their capacities' unit."""
    check_count(len(use.table), MAX_LINKS, "links")
    kept = _kept_rows(use, options, notes)
    cells = Cells(replace(use, table=use.table.only(kept)), options, notes)
    keys, tail, head = _ends(cells)
    capacity = read_flows(cells, "capacity", "unit")
    lacking = ~capacity.values.given
    capacity = _with_default(cells, capacity)
    declared = {name: a for name, a in LINK_ATTRIBUTES.items() if name != "directed"}
    columns = read_attributes(cells, declared)
    columns["assumed"] = lacking | columns.get("assumed", False)
    unit, flows = capacity.unit, {"capacity": capacity.values}
    for name, attribute in declared.items():
        if attribute.type == "capacity" and name != "capacity" and name in cells.headers:
            stated = unit if unit == capacity.written else ""
            other = read_flows(cells, name, "unit", stated)
            what = f"values of {cells.header(name)}"
            flows[name], unit = in_common_unit(other, capacity, what, "unit", notes)
    if "count" in cells.headers:
        counts = _counts(cells)
        flows = {name: _multiplied(values, counts) for name, values in flows.items()}
    links = LinkTable.plain(tail, head, **flows, **columns)
    links, rows = with_directions(cells, replace(links, extra=cells.extra("status")))
    cells.faults.check()
    _note_columns(cells)
    if "id" in cells.headers:
        links = replace(links, ids=_ids(cells, rows))
    elif len(rows) < len(kept):  # so that no choice in reading changes which link an id means
        links = replace(links, ids=pa.array(np.flatnonzero(kept)[rows] + 1).cast(pa.string()))
    return keys, links, Flows(links.capacity, unit, capacity.written or unit)


def statuses(use: Use) -> Counter[str]:
    """How many links have each status."""
    if "status" not in use.headers:
        return Counter()
    counts = pc.utf8_trim_whitespace(use.table.columns[use.headers["status"]]).value_counts()
    return Counter({entry["values"]: entry["counts"] for entry in counts.to_pylist()})


def _kept_rows(use: Use, options: ReadOptions, notes: list[str]) -> Mask:
    return shown_rows(use.table, options, notes) & _in_service(use, options, notes)


def _in_service(use: Use, options: ReadOptions, notes: list[str]) -> Mask:
    found = statuses(use)
    if options.status is None:
        if {status.lower() for status in found} - words.IN_SERVICE - {""}:
            counts = ", ".join(f"{n:,} {quoted(status)}" for status, n in found.most_common(8))
            text = f"All links count, whatever their {quoted(use.headers['status'])}: {counts}."
            notes.append(Note(text, Remedy("Choose which to keep", "status")))
        return np.ones(len(use.table), dtype=bool)
    if not found:
        raise InputError("No column gives the links' status.", Remedy("Choose one", "columns"))
    chosen = options.status.split(",") if isinstance(options.status, str) else options.status
    wanted = {status.strip().lower() for status in chosen}
    for status in sorted(wanted - {status.lower() for status in found}):
        raise InputError(f"No link has the status {quoted(status)}. There are: {listing(found)}.")
    column = pc.utf8_lower(Cells(use, options, notes).text("status"))
    kept = bulk.as_mask(pc.is_in(column, bulk.texts(list(wanted))))
    if left_out := [status for status in found if status.lower() not in wanted]:
        notes.append(f"Links with the status {listing(left_out)} ({(~kept).sum():,}) are left out.")
    return kept


def require_ends(use: Use) -> None:
    """Refuse a table of links or demands in which no column is the source, or the target."""
    for end in ("source", "target"):
        if use.table.ends is None and end not in use.headers:
            raise InputError(
                f"The header{use.table.of_title} has no “{end}” column. It has: "
                f"{listing(use.table.columns)}.",
                Remedy(
                    "Rename one, or say which it is",
                    f"{end}_column" if use.role == "links" else "columns",
                ),
            )


def _ends(cells: Cells) -> tuple[list[str], Ints, Ints]:
    require_ends(cells.use)
    declared = cells.table.keys
    if len(declared) != len(set(declared)):
        twice = Counter(declared).most_common(1)[0][0]
        raise InputError(f"The node id {quoted(twice)} is declared twice.")
    keys, tail, head = cells.ends(declared)
    check_count(len(keys), MAX_NODES, "nodes")
    if not keys:
        raise InputError("The file has no links.")
    if declared and len(keys) > len(declared):
        cells.faults.check()
        row = int(np.argmax(np.maximum(tail, head) >= len(declared)))
        node = quoted(keys[len(declared)])
        raise InputError(f"{cells.table.place(row)}: the node {node} is not declared.")
    return keys, tail, head


def _with_default(cells: Cells, capacity: Flows) -> Flows:
    missing, default = ~capacity.values.given, cells.options.default_capacity
    count = int(missing.sum())
    if not count:
        return capacity
    lacking = f"{count:,} of {len(cells):,} links {'has' if count == 1 else 'have'} no capacity"
    if default is None:
        remedies = [Remedy("Give a capacity to assume", "default_capacity")]
        if count < len(cells):
            held = cells.text("capacity")[int(np.argmax(missing))].as_py()
            text = f"{lacking}; the first is {cells.place(missing)}"
            text += f", which holds {quoted(held)}." if held else "."
        else:
            text = f"None of the {count:,} links has a capacity."
            if unused := list(filter(partial(_holds_amounts, cells), cells.use.unused)):
                advice = f"Or choose the capacity column from {listing(unused)}"
                remedies.append(Remedy(advice, "capacity_column"))
        cells.faults.add_general(text, *remedies)
        return capacity
    unit, written = capacity.unit, capacity.written
    if not unit and count == len(cells) and (rate := bit_rate(split_unit(str(default))[1])):
        unit, written = "b/s", rate
    value = typed_capacity(default, unit, "The default capacity")
    cells.notes.append(f"{lacking}; {show(value, unit)} is assumed.")
    cells.notes += filter(None, [slip_of_unit(str(default), unit)])
    return Flows(capacity.values.or_else(value), unit, written)


def _holds_amounts(cells: Cells, header: str) -> bool:
    """Only such columns are offered, so that taking the advice builds nothing absurd."""
    texts = cells.table.columns[header].unique()[:20].to_pylist()
    return key_of(header) not in ("key", *DEMAND_NAMES) and any(map(is_quantity, texts))


def _could_mean(cells: Cells, header: str, meaning: str) -> bool:
    """A "Country" is no count, and "1+1" is neither yes nor no."""
    if meaning == "protected":
        flags = words.YES | words.NO | words.BLANKS | {"protected", "unprotected"}
        return bool(cells.among(cells.table.columns[header], flags).all())
    return meaning == "groups" or _holds_amounts(cells, header)


def _counts(cells: Cells) -> Amounts:
    rule = cells.decimal_rule("count")
    numbers = parse_numbers(cells.text("count"), "the count", cells.faults, rule)
    for unit, rows in numbers.units.items():
        cells.refuse_unit("count", rows & bool(unit))
    cells.faults.add(numbers.values.unlimited, "the count must be a finite number.")
    return numbers.values.or_else(1)


def _multiplied(values: Amounts, counts: Amounts) -> Amounts:
    digits = wide_enough(values.digits.astype(object) * counts.digits)
    return replace(values, digits=digits, places=values.places + counts.places)


def _note_columns(cells: Cells) -> None:
    """Say which columns were taken on thin grounds, and which play no part."""
    options, headers = cells.options, cells.headers
    if cells.table.own or cells.table.prescribed:
        unused = [] if cells.table.prescribed else cells.use.unused
        return cells.note_unused(unused)
    unused = [header for header in cells.use.unused if key_of(header) not in CIRCUIT_NAMES]
    if headers.get("capacity") == "LinkSpeedRaw":
        unused = [header for header in unused if not header.startswith("LinkSpeed")]
    for meaning in ("capacity", "cost"):
        setting = f"{meaning}_column"
        if meaning not in headers or getattr(options, setting) is not None:
            continue
        rivals = candidates(unused, meaning)[:1]
        if rivals or key_of(headers[meaning]) in DOUBTFUL_CAPACITIES:
            text = f"{quoted(headers[meaning])} is used as the {meaning}"
            text += "".join(f", not {quoted(rival)}" for rival in rivals)
            cells.notes.append(Note(f"{text}.", Remedy("Another can be chosen", setting)))
            unused = [header for header in unused if header not in rivals]
    for meaning, hints in HINTS.items():
        setting = f"{meaning}_column" if hasattr(options, f"{meaning}_column") else "columns"
        alike = [header for header in unused if any(word in key_of(header) for word in hints)]
        alike = [header for header in alike if _could_mean(cells, header, meaning)]
        if alike and meaning not in headers:
            value = f"{alike[0]}={meaning}" if setting == "columns" else alike[0]
            use = "multiply the capacity" if meaning == "count" else f"be chosen as “{meaning}”"
            cells.note_unused(alike[:1], Remedy(f"It can {use}", setting, value))
            unused.remove(alike[0])
    if not cells.table.layout:  # drawings carry many texts that are only for show
        columns = cells.table.columns
        unused = [
            header
            for header in unused
            if key_of(header) not in ("key", "networkxkey", "label", "suid", "osmid", "selected")
            and (
                re.search(_TELLING, key_of(header))
                or bulk.matches(columns[header], r"(?i)^([-\d.]*|true|false|yes|no)$").all()
            )
        ]
    return cells.note_unused(unused)


def _ids(cells: Cells, rows: Ints) -> pa.StringArray:
    column = cells.text("id").take(rows)
    missing = cells.among(column, words.NOT_NAMES)
    if not missing.any() and bulk.are_ids(column):
        return column
    ids = pc.if_else(missing, "", column).to_pylist()
    given = [link for link, text in enumerate(ids) if text]
    told_apart = distinct([ids[link] for link in given], cells.table.places[rows][given].tolist())
    if renamed := [new for link, new in zip(given, told_apart, strict=True) if new != ids[link]]:
        cells.notes.append(
            f"{len(renamed):,} links share an id and were told apart, as in {quoted(renamed[0])}."
        )
    for link, new in zip(given, told_apart, strict=True):
        ids[link] = new
    return bulk.texts(completed_ids(ids))
