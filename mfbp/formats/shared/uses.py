"""What each table is taken for, and what each of its columns means."""

import re
from collections.abc import Collection, Sequence
from string import digits

import pyarrow.compute as pc

from mfbp.errors import InputError, Remedy
from mfbp.formats.shared import bulk, words
from mfbp.formats.shared.cells import Use
from mfbp.formats.shared.columns import (
    DEMAND_NAMES,
    MEANINGS,
    candidates,
    end_columns,
    key_of,
    listing,
    name_a_circuit,
    split_header,
)
from mfbp.formats.shared.draft import Table
from mfbp.formats.shared.options import ReadOptions, check_choice
from mfbp.model.amounts import quoted
from mfbp.model.attributes import GROUP_ATTRIBUTES, LINK_ATTRIBUTES
from mfbp.model.units import MEASURES, OTHER_UNITS, bit_rate

# Words in the title of a sheet or a file. They count only where the columns leave it open.
TITLES = {
    "links": r"link|circuit|edge|\barcs?\b|capacit|topolog|span|trunk",
    "demands": r"demand|traffic|trips|\bod\b|\btm\b|forecast|(?<!max )flows|requirem|verkehr",
    "": r"distance|length|cost|latenc|delay|metric|price|\bkm\b|^flow$",
    "nodes": r"node|site|\bpops?\b|router|location|vertices|cities",
    "groups": r"group|srlg|\bduct",
}
# What the columns of a table without a header are, in order.
POSITIONS = {
    "links": ("source", "target", "capacity", "cost"),
    "demands": ("source", "target", "demand"),
    "nodes": ("node", "x", "y"),
    "groups": ("group",),
}
_DATE = r"^(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})\b"
_FLAG_WORDS = words.YES | words.NO | words.ONE_WAY | words.TWO_WAY | words.BLANKS


def titled_role(heading: str) -> str | None:
    """The role that a heading suggests: "" for a table of something else, None for no clue."""
    spaced = re.sub(r"[\W_]+", " ", heading.lower()).strip()
    return next((role for role, pattern in TITLES.items() if re.search(pattern, spaced)), None)


def likely_role(table: Table) -> tuple[str, int]:
    """What a table seems to hold, and how clearly: of two alike, the higher number is used."""
    if table.role:
        return table.role, 100
    titled, headers = titled_role(table.heading), list(table.columns)
    if table.layout != "header":
        no_clue = titled is None or (table.layout == "matrix" and titled in ("nodes", "groups"))
        return ("links", 1) if no_clue else (titled or "", 2)
    ends = end_columns(headers)
    capacities = [h for h in candidates(headers, "capacity") if not bit_rate(h.strip())]
    if len(ends) == 2:
        plainly = any(re.search("[ck]ap", key_of(header)) for header in capacities)
        sized = any(key_of(header) in DEMAND_NAMES for header in headers)
        if not plainly and (
            titled == "demands" or (sized and titled != "links" and not capacities)
        ):
            return "demands", 2 + int(sized)
        if titled == "demands":
            return "links", 3
        known = sum(bool(candidates(headers, name)) for name in (*LINK_ATTRIBUTES, "id"))
        clarity = 4 + min(known, 5) + (10 if capacities else 0) + (6 if plainly else 0)
        clarity += 2 if name_a_circuit(*ends.values()) else 0
        return "links", clarity + (9 if titled == "links" else 0)

    def has(kind: str, *meanings: str) -> bool:
        return any(candidates(headers, meaning, kind) for meaning in meanings)

    grouped = candidates(headers, "groups")[:1] == headers[:1] or titled == "groups"
    if grouped and has("groups", "group") and has("groups", *GROUP_ATTRIBUTES):
        return "groups", 2
    placed = has("nodes", "latitude") or (has("nodes", "x") and has("nodes", "y"))
    if placed or (has("nodes", "node") and (titled == "nodes" or has("nodes", *GROUP_ATTRIBUTES))):
        return "nodes", 2
    return ("links", 0) if capacities or ends or titled == "links" else ("", 0)


def table_roles(tables: Sequence[Table], options: ReadOptions, has_links: bool) -> list[str]:
    """Each table's role, or "". `has_links` says that the links are there already."""
    titles = [table.title for table in tables]
    chosen = dict(options.sheets or {}) | ({options.sheet: "links"} if options.sheet else {})
    for title in chosen.keys() - set(titles):
        raise InputError(f"There is no sheet {quoted(title)}. There are: {listing(titles)}.")
    guesses = [likely_role(table) for table in tables]
    roles = [chosen.get(title, "") for title in titles]
    open_tables = [n for n, title in enumerate(titles) if title not in chosen]

    def fill(role: str, among: list[int]) -> None:
        if role not in roles and (free := [n for n in among if not roles[n]]):
            roles[max(free, key=lambda n: _preference(tables[n], guesses[n][1]))] = role

    if not has_links:
        fill("links", [n for n in open_tables if guesses[n][0] == "links" and guesses[n][1]])
        fill("links", [n for n in open_tables if _may_be_links(tables[n], guesses[n][0], options)])
    visible = [n for n in open_tables if not tables[n].hidden]
    fill("demands", [n for n in visible if guesses[n][0] == "demands"])
    fill("demands", [n for n in visible if _may_be_demands(tables[n])])
    for n in visible:
        if not roles[n] and guesses[n][0] in ("nodes", "groups"):
            roles[n] = guesses[n][0]
    return roles


def _preference(table: Table, clarity: int) -> tuple[bool, int]:
    return not table.hidden, clarity


def _may_be_links(table: Table, guess: str, options: ReadOptions) -> bool:
    """For want of a better table. Demands pass for links only if a column is chosen for that."""
    return not table.role and (guess != "demands" or bool(options.capacity_column))


def _may_be_demands(table: Table) -> bool:
    """Beside links: a matrix with no telling name, or a list of sizes that are no capacities."""
    titled, headers = titled_role(table.heading), list(table.columns)
    if table.role or table.layout != "header":
        return table.layout == "matrix" and likely_role(table) == ("links", 1)
    sizes = candidates(headers, "demand", "demands")
    vague = all(bit_rate(header) or not candidates([header], "capacity") for header in sizes)
    fits = titled == "demands" or (titled is None and vague)
    return len(end_columns(headers)) == 2 and bool(sizes) and fits


def use_of(table: Table, role: str, options: ReadOptions, nodes: Collection[str] = ()) -> Use:
    """The table with the header for each meaning: the one chosen, else the likeliest free one."""
    if not role:
        return Use(table, "", {})
    headers, barred = _chosen(table, role, options)

    def free() -> list[str]:
        return [h for h in table.columns if h not in headers.values() and h not in barred]

    def offer(meaning: str, found: Sequence[str]) -> None:
        if found and meaning not in headers:
            headers[meaning] = found[0]

    if table.layout in ("headerless", "matrix"):
        meanings = POSITIONS[role][2 if table.ends else 0 :]
        for meaning, header in zip(meanings, table.columns, strict=False):
            if header in free() and _fits(table, header, meaning, headers):
                offer(meaning, [header])
        if "unit" in MEANINGS[role]:
            offer("unit", [header for header in free() if _fits(table, header, "unit", headers)])
    elif table.ends is None and role in ("links", "demands"):
        undated = [h for h in free() if not bulk.matches(table.columns[h][:1], _DATE).any()]
        ends = end_columns(undated)  # "From" and "To" may be a contract's
        for end, header in (ends if len(ends) == 2 else end_columns(free())).items():
            offer(end, [header])
    elif role == "nodes" and not table.keys:
        offer("node", _node_columns(table, free(), nodes))
    for meaning in MEANINGS[role]:
        if meaning not in ("source", "target", "node") and table.layout in ("", "header"):
            found = candidates(free(), meaning, role)
            offer(meaning, [header for header in found if _fits(table, header, meaning, headers)])
    if role == "links":  # Gephi's edge tables give the direction in "Type"
        typed = (header for header in free() if header.lower() == "type")
        offer(
            "directed",
            [h for h in typed if bulk.matches(table.columns[h], "(?i)^(un)?directed$").all()],
        )
    if role == "demands":
        offer("demand", [header for header in free() if bit_rate(split_header(header)[1])])
        figures = [h for h in free() if bulk.matches(table.columns[h], r"^([\d.,]*\d)?$").all()]
        figures = [h for h in figures if not re.search(r"id$|^no$|^column|^unnamed|^$", key_of(h))]
        offer("demand", figures if len(figures) == 1 and table.layout == "header" else [])
    if "unit" in MEANINGS[role] and table.layout == "header":
        untitled = (header for header in free() if re.match(r"column \d|Unnamed: ", header))
        rates = r"(?i)^([kmgt]b(ps|it/s|/s))?$"
        offer("unit", [h for h in untitled if bulk.matches(table.columns[h], rates).all()])
    more = _more_groups(table, headers.get("groups", ""), free(), options)
    return Use(table, role, {m: header for m, header in headers.items() if header}, more)


def _more_groups(
    table: Table, first: str, free: list[str], options: ReadOptions
) -> tuple[str, ...]:
    """The other columns chosen as groups; or with no choice, "SRLG 2" beside "SRLG 1"."""
    if not first or options.groups_column is not None:
        return ()
    chosen = [find_header(table, n) for n, to in (options.columns or {}).items() if to == "groups"]
    if any(chosen):
        return tuple(header for header in free if header in chosen)
    stem = key_of(first).rstrip(digits)
    return tuple(h for h in candidates(free, "groups") if key_of(h).rstrip(digits) == stem)


def _chosen(table: Table, role: str, options: ReadOptions) -> tuple[dict[str, str], set[str]]:
    """The user's header for each meaning, "" for none; and the headers that are to have none."""
    headers, barred = {}, set()
    for name, meaning in (options.columns or {}).items():
        header = find_header(table, name)
        if header and meaning in MEANINGS[role]:
            headers[meaning] = header
        elif header and not meaning:
            barred.add(header)
    for meaning in MEANINGS[role] if role == "links" else ():
        if (wanted := getattr(options, f"{meaning}_column", None)) is not None:
            headers[meaning] = find_header(table, wanted)
            if wanted and not headers[meaning]:
                raise InputError(
                    f"There is no column {quoted(wanted)}. The file has: {listing(table.columns)}."
                )
    return headers, barred


def find_header(table: Table, name: str) -> str:
    """The header that "Qty" or "Links!Qty" stands for, in any letter case; or ""."""
    name = name.removeprefix(f"{table.title}!")
    same = [header for header in table.columns if header.lower() == name.strip().lower()]
    same += [h for h in table.columns if h.lower().startswith(f"{name.strip().lower()} (")]
    return name if name in table.columns else next(iter(same), "")


def check_columns(tables: Sequence[Table], options: ReadOptions) -> None:
    """Refuse a chosen column that no table has, or a meaning that there is not."""
    meanings = list(dict.fromkeys(meaning for kind in MEANINGS.values() for meaning in kind))
    for name, meaning in (options.columns or {}).items():
        check_choice(meaning or None, meanings, f"The meaning of {quoted(name)}")
        if not any(find_header(table, name) for table in tables):
            known = listing(dict.fromkeys(header for table in tables for header in table.columns))
            raise InputError(
                f"There is no column {quoted(name)}.", Remedy(f"Choose from {known}", "columns")
            )


def _node_columns(table: Table, headers: list[str], nodes: Collection[str]) -> list[str]:
    """The columns that may name the nodes: first the one that has most of them."""
    named, known = candidates(headers, "node", "nodes"), bulk.texts(list(nodes))
    found = {
        header: pc.sum(pc.is_in(known, table.columns[header])).as_py() or 0
        for header in named + headers[:1]
    }
    return sorted((h for h in found if h in named or found[h]), key=lambda h: -found[h])


def _fits(table: Table, header: str, meaning: str, headers: dict[str, str]) -> bool:
    """Whether a column's cells bear out what its name suggests, for names with other uses."""
    if meaning in ("unit", "length_unit"):
        cells = table.columns[header].unique()[:100].to_pylist()
        of_length = "length" in headers and {*cells} <= {"", *MEASURES["km"]}
        if meaning == "length_unit":
            return of_length or not key_of(header).startswith("unit")
        if of_length or headers.get("capacity") == "LinkSpeedRaw":
            return False
        return any(bit_rate(cell) or cell.strip() in OTHER_UNITS for cell in cells)
    if meaning == "cost" and table.layout == "headerless":
        return bool(bulk.matches(table.columns[header], r"(?i)\d$|^inf").any())
    if meaning in ("directed", "undirected") and not table.layout and key_of(header) != meaning:
        cells = table.columns[header].unique().to_pylist()  # a street's may be "north"
        return any(cell.strip().lower() in _FLAG_WORDS - words.BLANKS for cell in cells)
    return True
