"""From drafts to a study, with an account of what was understood."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfbp.errors import InputError, Note, Remedy
from mfbp.formats.shared import nodes
from mfbp.formats.shared.cells import Cells, Use, shown_rows
from mfbp.formats.shared.columns import listing
from mfbp.formats.shared.demands import with_demands
from mfbp.formats.shared.draft import Draft, Table
from mfbp.formats.shared.flows import Flows
from mfbp.formats.shared.link_columns import read_links
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.stacking import continues, stacked
from mfbp.formats.shared.uses import check_columns, likely_role, table_roles, use_of
from mfbp.model.amounts import quoted
from mfbp.model.edits import set_all_directions
from mfbp.model.network import Network
from mfbp.model.study import Study
from mfbp.model.units import display_unit, standard_unit

_CHOOSE = Remedy("Each table's role can be chosen", "sheets")


@dataclass(frozen=True)
class Reading:
    """A study, its file's format, and what each table of the file was taken for."""

    study: Study
    format: str
    uses: tuple[Use, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return self.study.notes

    def use(self, role: str) -> Use:
        """The table that was taken for a role."""
        return next(use for use in self.uses if use.role == role)


def tables_of(drafts: Sequence[Draft]) -> list[Table]:
    return [table for draft in drafts for table in draft.tables]


def planned_uses(drafts: Sequence[Draft], options: ReadOptions, has_links: bool) -> list[Use]:
    """What each table would be taken for, even where its cells then fail to read."""
    tables = tables_of(drafts)
    roles = table_roles(tables, options, has_links)
    return [use_of(table, role, options) for table, role in zip(tables, roles, strict=True)]


def interpret(drafts: Sequence[Draft], options: ReadOptions, base: Study | None = None) -> Reading:
    """The study that these files describe, or `base` with their nodes and demands."""
    tables = tables_of(drafts)
    check_columns(tables, options)
    roles = table_roles(tables, options, has_links=base is not None)
    notes = [note for draft in drafts for note in draft.notes] + _role_notes(drafts, roles, options)
    uses = [Use(table, "", {}) for table in tables]

    def cells_of(role: str, known: Sequence[str] = ()) -> list[Cells]:
        found = []
        for n in (n for n in range(len(tables)) if roles[n] == role):
            table = tables[n]
            if role != "links":  # whose ids count the rows left out too
                table = table.only(shown_rows(table, options, notes))
            uses[n] = use_of(table, role, options, known)
            notes.extend(tables[n].notes + _layout_notes(uses[n]))
            found.append(uses[n])
        if found and role in ("links", "demands"):
            found = [stacked(found, notes)]
            notes.extend(_further_tables(found[0], tables, roles, options))
        return [Cells(use, options, notes) for use in found]

    if base is None:
        if "links" not in roles:
            raise _no_links(tables, roles)
        (links,) = cells_of("links")
        main = next(d for d in drafts if any(t is tables[roles.index("links")] for t in d.tables))
        network, capacities = _network(main, links)
        study, format = Study(network, description=main.description), main.format
    else:
        if "links" in roles:
            raise InputError("A study has its own links. Open the other file by itself.")
        main, study, format, network = Draft(""), base, "study", _restated(base.network, options)
        typical = network.table.capacity[network.link_count // 2] if network.link_count else 0
        capacities = Flows(
            network.table.capacity, network.unit, display_unit(typical, network.unit)
        )
        notes[:0] = base.notes

    aliases: dict[str, str] = {}
    for cells in cells_of("nodes", network.nodes):
        # A workbook's links say what its nodes are called; a file of nodes is there to name them.
        beside_links = cells.table.layout and any(cells.table.title == t.title for t in main.tables)
        with _optional(cells.table):
            network = nodes.with_nodes(network, cells, aliases, base is None and not beside_links)
    for cells in cells_of("groups"):
        with _optional(cells.table):
            network = nodes.with_groups(network, cells)
    for cells in cells_of("demands"):
        with _optional(cells.table):
            network = with_demands(network, cells, capacities, aliases)
        if network.demands and not (network.sources or network.sinks):
            study = replace(study, question=replace(study.question, traffic=True))
    told = tuple(note if isinstance(note, Note) else Note(note) for note in dict.fromkeys(notes))
    if told != network.notes:
        network = replace(network, notes=told)
    return Reading(replace(study, network=network), format, tuple(uses))


@contextlib.contextmanager
def _optional(table: Table) -> Iterator[None]:
    """A sheet that mfbp took up by itself must not bar the way to the links."""
    try:
        yield
    except InputError as error:
        if table.role:
            raise
        remedy = Remedy(
            f"{quoted(table.title)} can also be left unread", "sheets", f"{table.title}="
        )
        raise InputError(error.text, *error.remedies, remedy) from None


def _network(draft: Draft, cells: Cells) -> tuple[Network, Flows]:
    keys, links, capacities = read_links(cells.use, cells.options, cells.notes)
    if cells.table.layout:
        cells.notes += nodes.case_notes(keys)
    for role, names in (("source", draft.sources), ("sink", draft.sinks)):
        for name in set(names).difference(keys):
            raise InputError(f"The file names {quoted(name)} as the {role}, but has no such node.")
    network = Network(
        tuple(keys),
        links,
        np.full((len(keys), 2), np.nan),
        sources=tuple(dict.fromkeys(draft.sources)),
        sinks=tuple(dict.fromkeys(draft.sinks)),
        name=draft.name.strip(),
        unit=capacities.unit,
    )
    return network, capacities


def _restated(network: Network, options: ReadOptions) -> Network:
    """A study's network, with the options that also apply to a study."""
    if options.directed is not None:
        network = set_all_directions(network, options.directed)
    return replace(network, unit=standard_unit(options.unit)) if options.unit else network


def _layout_notes(use: Use) -> list[str]:
    table = use.table
    name = quoted(table.title) if table.among_others else "The table"
    remedies = [] if table.among_others else [Remedy("Another layout can be chosen", "layout")]
    if table.layout == "headerless":
        meanings = ", ".join(sorted(use.headers, key=use.headers.__getitem__))
        return [Note(f"{name} has no header, so its columns are read as {meanings}.", *remedies)]
    if table.layout == "matrix":
        what = "capacities" if use.role == "links" else use.role
        text = f"{name} is read as a matrix of {what}, from each row's node to each column's."
        return [Note(text, *remedies)]
    return []


def _role_notes(drafts: Sequence[Draft], roles: Sequence[str], options: ReadOptions) -> list[str]:
    """Which sheet was taken for what, where there was a choice."""
    tables = tables_of(drafts)
    guessed = [
        (quoted(table.title) + (" (hidden)" if table.hidden else ""), role)
        for table, role in zip(tables, roles, strict=True)
        if not table.role and table.title not in (options.sheets or {})
    ]
    unread = [quoted(title) for draft in drafts for title in draft.unread_sheets]
    unread += [title for title, role in guessed if not role]
    unread += [
        quoted(t.title)
        for t, role in zip(tables, roles, strict=True)
        if t.role and not role and t.title not in (options.sheets or {})
    ]
    if (len(guessed) < 2 and not unread) or (all(table.own for table in tables) and not unread):
        return []
    text = "; ".join(f"the {role} from {title}" for title, role in guessed if role)
    text = f"Read: {text}. " if text else ""
    return [Note(text + f"Not read: {', '.join(unread)}." if unread else text.strip(), _CHOOSE)]


def _further_tables(
    use: Use, tables: Sequence[Table], roles: Sequence[str], options: ReadOptions
) -> list[str]:
    """Tables like the one in use, but between other nodes, are likely the rest of it."""
    if options.sheet or use.role in (options.sheets or {}).values():
        return []
    unread = (table for table, role in zip(tables, roles, strict=True) if not role)
    alike = (t for t in unread if t.columns.keys() == use.table.columns.keys() and not t.hidden)
    others = [use_of(t, use.role, options) for t in alike if likely_role(t)[0] == use.role]
    titles = [
        other.table.title
        for other in others
        if other.table.title not in (options.sheets or {}) and continues(use, other)
    ]
    choice = ",".join(f"{title}={use.role}" for title in [use.table.title, *titles])
    text = f"More {use.role} may lie in {listing(titles)}, under the same header."
    return [Note(text, Remedy("They can be read together", "sheets", choice))] if titles else []


def _no_links(tables: Sequence[Table], roles: Sequence[str]) -> InputError:
    if "demands" not in roles:
        return InputError(
            f"No table is taken for the links: {listing(t.title for t in tables)}.", _CHOOSE
        )
    return InputError(
        f"{quoted(tables[roles.index('demands')].title)} holds demands, and there are no links.",
        Remedy("Open the network's own file, and add this one to it", "demands"),
    )
