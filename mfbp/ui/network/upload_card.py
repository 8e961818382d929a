"""How a file was read: each table's role, each column's meaning and every guess, all changeable."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import streamlit as st

from mfbp.formats.shared import bulk
from mfbp.formats.shared.cells import Use
from mfbp.formats.shared.columns import MEANINGS
from mfbp.formats.shared.draft import Draft
from mfbp.formats.shared.link_columns import statuses
from mfbp.formats.shared.options import ReadOptions
from mfbp.formats.shared.stacking import continues
from mfbp.formats.shared.uses import use_of
from mfbp.model.attributes import LINK_ATTRIBUTES
from mfbp.ui import widgets
from mfbp.views import wording

_WIDTH = 128
_MOST_COLUMNS = 30
_ROLES = {
    "links": "Links", "nodes": "Sites", "demands": "Demands", "groups": "Groups", "": "Not read",
}  # fmt: skip
_MEANINGS = {
    "": "Not used",
    "source": "From",
    "target": "To",
    "undirected": "Two-way",
    "attackable": "Can fail",
    "count": "Times capacity",
    "node": "Site",
    "label": "Name",
    "x": "x",
    "y": "y",
    **{name: attribute.label for name, attribute in LINK_ATTRIBUTES.items()},
}
_ENCODINGS = (
    "utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "mac-roman",
    "cp932", "gbk",
)  # fmt: skip
# By option: its label, and the title of each of its values.
_CHOICES: dict[str, tuple[str, dict[Any, str]]] = {
    "directed": ("Direction", {None: "As in the file", True: "All one-way", False: "All two-way"}),
    "pair_opposites": (
        "Opposite arcs",
        {None: "As in the file", True: "One link", False: "Two links"},
    ),
    "layout": (
        "Layout",
        {
            None: "Work it out",
            "header": "With a header",
            "headerless": "No header",
            "matrix": "Matrix",
        },
    ),
    "skip_hidden": ("Hidden rows", {None: "Read them", True: "Leave them out"}),
    "geographic": ("Positions", {None: "Work it out", True: "On a map", False: "Plain x and y"}),
    "length_unit": (
        "Lengths in",
        {None: "As in the file", "km": "km", "m": "m", "mi": "miles", "ft": "feet"},
    ),
    "decimal": ("Decimal mark", {None: "Work it out", ".": "1,234.5", ",": "1.234,5"}),
    "encoding": ("Text encoding", {None: "Work it out", **{name: name for name in _ENCODINGS}}),
}
_TEXTS = {
    "unit": ("Capacity unit", "such as Gb/s", "What plain numbers mean. It converts nothing."),
    "demand_unit": (
        "Demand unit",
        "such as Mb/s",
        "They are converted to the capacities' unit.",
    ),
    "default_capacity": ("Capacity to assume", "such as 10G", None),
}


def _label(text: str) -> str:
    """A user's text for a widget's hidden label, which Streamlit reads as Markdown."""
    return re.sub(r"[^\w -]+", " ", text).strip()


def _with_meaning(columns: dict[str, str], use: Use, header: str, meaning: str) -> dict[str, str]:
    """The choices with one more. It displaces a column of that meaning, but groups add up."""
    names = {other: f"{use.table.title}!{other}" for other in use.table.columns}
    kept = {
        n: old for n, old in columns.items() if not old or old != meaning or n not in names.values()
    }
    if meaning == "groups":
        kept |= {names[other]: old for other, old in use.meanings.items() if old == meaning}
    return kept | {names[header]: meaning}


@dataclass(frozen=True)
class Card:
    """`change` reads the file again with other options."""

    options: ReadOptions
    change: Callable[..., None]
    key: str

    def draw(self, uses: Sequence[Use], drafts: Sequence[Draft], said: Sequence[object]) -> None:
        """`said` are the notes or the error, whose remedies show what is open."""
        remedies = {remedy.setting for one in said for remedy in getattr(one, "remedies", ())}
        if not uses and not remedies and self.options == ReadOptions():
            return
        links = next((use for use in uses if use.role == "links"), None)
        if (
            links
            and links.table.directed is None
            and not {"directed", "undirected"} & set(links.headers)
        ):
            self._ask_direction(remedies)
        with st.expander("How the file is read", expanded=True):
            for use in uses:
                self._table(use, uses)
            with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
                for option in self._open_options(uses, drafts):
                    self._option(option)
                for layers in [draft.layers for draft in drafts if len(draft.layers) > 1][:1]:
                    self._choice(
                        "sheet", "Layer", {None: "The default one"} | {x: x for x in layers}
                    )
            found = sum((statuses(use) for use in uses if use.role == "links"), Counter[str]())
            if len(found) > 1:
                self._statuses(found)

    def _ask_direction(self, remedies: set[str]) -> None:
        # Where every arc has its opposite, making each two-way would double it.
        both_ways = {"directed": False} if "directed" in remedies else {"pair_opposites": True}
        is_open = self.options.directed is None and self.options.pair_opposites is None
        if is_open and both_ways.keys() & remedies:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown("**Does each link work both ways?**", width="content")
                widgets.button("Yes, both ways", lambda: self.change(**both_ways))
                widgets.button("No, one way", lambda: self.change(directed=True))

    def _open_options(self, uses: Sequence[Use], drafts: Sequence[Draft]) -> list[str]:
        """The options that can matter for these files."""
        meanings = {meaning for use in uses for meaning in use.headers}
        hidden = (use.table.hidden_rows for use in uses)
        matters = {
            "unit": True,
            "demand_unit": "demand" in meanings,
            "default_capacity": True,
            "directed": True,
            "pair_opposites": True,
            "layout": len(uses) < 2 and all(use.table.layout for use in uses),
            "skip_hidden": any(rows is not None and rows.any() for rows in hidden),
            "geographic": bool({"x", "longitude"} & meanings),
            "length_unit": "length" in meanings,
            "decimal": True,
            "encoding": not drafts or any(draft.format != "Excel" for draft in drafts),
        }
        return [option for option, shown in matters.items() if shown]

    def _option(self, option: str) -> None:
        if option in _CHOICES:
            self._choice(option, *_CHOICES[option])
            return
        label, placeholder, help = _TEXTS[option]
        widgets.bound(
            st.text_input,
            label,
            getattr(self.options, option) or "",
            lambda text: self.change(**{option: text.strip() or None}),
            f"{self.key} {option}",
            placeholder=placeholder,
            help=help,
            width=_WIDTH,
        )

    def _choice(self, option: str, label: str, titles: Mapping[Any, str]) -> None:
        value = getattr(self.options, option)
        self._select(label, option, value, titles, lambda new: self.change(**{option: new}))

    def _select(
        self,
        label: str,
        key: str,
        value: Any,
        titles: Mapping[Any, str],
        chosen: Callable[[Any], None],
        **settings: Any,
    ) -> None:
        # Streamlit reads a value of None as "nothing chosen", so titles stand in for values.
        values = {title: value for value, title in titles.items()}
        widgets.bound(
            st.selectbox,
            label,
            titles[value],
            lambda title: chosen(values[title]),
            f"{self.key} {key}",
            options=list(values),
            width=_WIDTH,
            **settings,
        )

    def _table(self, use: Use, uses: Sequence[Use]) -> None:
        table = use.table

        def role_chosen(role: str) -> None:
            roles = dict(self.options.sheets or {})
            for rival in uses if role in ("links", "demands") else ():
                pair = (use_of(one, role, ReadOptions()) for one in (rival.table, table))
                if rival.role == role and continues(*pair):
                    roles[rival.table.title] = role
                elif rival.role == role:
                    roles.pop(rival.table.title, None)
            status = None if "links" in (role, use.role) else self.options.status
            self.change(sheets=roles | {table.title: role}, status=status)

        if len(uses) > 1 or use.role != "links":
            with st.container(horizontal=True, vertical_alignment="center"):
                roles = {
                    r: title
                    for r, title in _ROLES.items()
                    if not table.role or r in (table.role, "")
                }
                label = f"Role of {_label(table.title)}"
                self._select(
                    label,
                    f"role {table.title}",
                    use.role,
                    roles,
                    role_chosen,
                    label_visibility="collapsed",
                )
                shape = "matrix entry" if table.layout == "matrix" else "row"
                size = wording.counted(len(table), shape).replace("entrys", "entries")
                hidden = ", hidden" if table.hidden else ""
                st.html(
                    f"<b>{escape(table.title)}</b> <span class='mfbp-quiet'>{size}{hidden}</span>"
                )
        if use.role:
            with st.container(horizontal=True, gap="xsmall"):
                used = use.meanings
                headers = [h for n, h in enumerate(table.columns) if n < _MOST_COLUMNS or h in used]
                for header in headers:
                    with st.container(width=_WIDTH, gap=None):
                        self._column(use, header, uses)
        st.html("<hr style='margin: 0; opacity: 0.25'>")

    def _column(self, use: Use, header: str, uses: Sequence[Use]) -> None:
        table = use.table
        name = f"{table.title}!{header}"

        def chosen(meaning: str) -> None:
            columns = dict(self.options.columns or {})
            for twin in uses:  # sheets that are read together under one header
                if twin.role == use.role and twin.table.columns.keys() == table.columns.keys():
                    columns = _with_meaning(columns, twin, header, meaning)
            of_status = "status" in (meaning, use.meanings.get(header))
            self.change(columns=columns, status=None if of_status else self.options.status)

        cells = table.columns[header][:2000]
        examples = ", ".join(cells.filter(bulk.filled(cells)).unique()[:3].to_pylist()) or "empty"
        line = "white-space: nowrap; overflow: hidden; text-overflow: ellipsis"
        st.html(
            f'<div style="{line}" title="{escape(header)}">{escape(header)}</div>'
            f'<div class="mfbp-quiet" style="{line}; font-size: 0.8rem" '
            f'title="{escape(examples[:200])}">{escape(examples[:200])}</div>'
        )
        fixed = ("source", "target") if table.ends else ("node",) if table.keys else ()
        titles = {
            meaning: _MEANINGS.get(meaning, meaning.replace("_", " ").capitalize())
            for meaning in ("", *MEANINGS[use.role])
            if meaning not in fixed or meaning in use.headers
        }
        meaning = use.meanings.get(header, "")
        label = f"Meaning of {_label(header)}"
        self._select(
            label, f"{name} {use.role}", meaning, titles, chosen, label_visibility="collapsed"
        )

    def _statuses(self, found: Mapping[str, int]) -> None:
        widgets.bound(
            st.multiselect,
            "Keep the links with the status",
            list(found) if self.options.status is None else list(self.options.status),
            lambda kept: self.change(status=kept or None),
            f"{self.key} status {dict(found)}",  # the browser would keep titles with old counts
            options=list(found),
            format_func=lambda status: f"{status or '(none)'}: {found[status]:,}",
        )
