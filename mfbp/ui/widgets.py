"""Small building blocks. Users' text reaches a page only through these, never as Markdown."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from mfbp.model.network import Network
from mfbp.ui import components, mailbox
from mfbp.ui.remedies import in_words
from mfbp.ui.session import Tone, current
from mfbp.views.tables import Table

SHOWN_ROWS = 1000


def headline(text: str) -> None:
    st.html(f'<p class="mfbp-headline">{escape(text)}</p>')


def paragraph(text: str, quiet: bool = False) -> None:
    if text:
        st.html(f'<p class="{"mfbp-quiet" if quiet else "mfbp-text"}">{escape(text)}</p>')


def message(tone: Tone, *lines: str | Exception) -> None:
    """A coloured box. Pass errors and notes as they are, so that their remedies get their place."""
    texts = [in_words(line) for line in lines if line]
    if texts:
        role = "alert" if tone == "error" else "status"
        body = "".join(f"<div>{escape(text)}</div>" for text in texts)
        st.html(f'<div class="mfbp-message mfbp-{tone}" role="{role}">{body}</div>')


def notice(where: str) -> None:
    """The outcome of the last action, if it happened here. Its slot is always there."""
    with st.container(key=f"notice-{where}"):
        if (latest := current().notice) and latest.where == where:
            message(latest.tone, latest.text)


def figures(items: Sequence[tuple[str, str]]) -> None:
    """A row of named values."""
    cells = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>" for name, value in items
    )
    st.html(f'<dl class="mfbp-figures">{cells}</dl>')


@cache
def _parameters(widget: Callable[..., Any]) -> frozenset[str]:
    return frozenset(inspect.signature(widget).parameters)


def bound(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    on_change: Callable[[Any], object],
    key: str = "",
    **options: Any,
) -> None:
    """A widget that shows a value kept elsewhere, since Streamlit forgets its own between pages.

    When the value changes for another reason, a new widget replaces this one. Setting the old
    one's state would race with the browser, whose stale value then looks like the user's choice.
    """
    session = current()
    name = f"{session.page}:{key or label}"
    if st.session_state.get(f"{name}:{session.widget_versions[name]}", value) != value:
        session.widget_versions[name] += 1
    key = f"{name}:{session.widget_versions[name]}"
    parameters = _parameters(getattr(widget, "__func__", widget))
    if "index" in parameters:
        options["index"] = None if value is None else list(options["options"]).index(value)
    else:
        options["default" if "default" in parameters else "value"] = value

    def changed() -> None:
        # Streamlit also calls this when a quick browser repeats the value of a widget that is gone.
        nonlocal value
        if (new := st.session_state.get(key, value)) != value:
            value = new
            mailbox.deliver()
            on_change(new)

    widget(label, key=key, on_change=changed, **options)


def setting(
    widget: Callable[..., Any], label: str, default: Any, key: str = "", **options: Any
) -> Any:
    """A widget whose value lasts for the visit."""
    kept, name = current().settings, key or label
    bound(
        widget,
        label,
        kept.get(name, default),
        lambda value: kept.update({name: value}),
        name,
        **options,
    )
    return kept.get(name, default)


def study_input(
    widget: Callable[..., Any], label: str, default: Any, name: str, **options: Any
) -> Any:
    """A widget whose value is kept with the open study, and so outlasts a reload."""
    session = current()
    value = session.inputs.values.get(name, default)
    bound(widget, label, value, partial(session.give, name), name, **options)
    return value


def button(label: str, action: Callable[[], object], **options: Any) -> None:
    """`action` runs before the page does, and after the canvas's edits that came before it."""

    def clicked() -> None:
        mailbox.deliver()
        action()

    st.button(label, on_click=clicked, **options)


def reveal_tab(page: str, key: str, title: str) -> None:
    """When that page next shows its lower row of tabs, it opens this one and scrolls there."""
    current().settings.update({f"tab:{page}:{key}": title, "scroll to": key})


def tabs(parts: Mapping[str, Callable[[], None]], key: str) -> None:
    """Only the open tab runs. It is remembered for the visit; a link holds the first row's."""
    session = current()
    is_first = session.settings.setdefault(f"tabs:{session.page}", key) == key
    name = f"tab:{session.page}" if is_first else f"tab:{session.page}:{key}"
    wanted = session.settings.get(name)
    if wanted in parts and st.session_state.get(key) != wanted:
        st.session_state[key] = wanted

    def switched() -> None:
        session.settings[name], session.notice = st.session_state.get(key, wanted), None

    for tab, draw in zip(
        st.tabs(list(parts), key=key, on_change=switched), parts.values(), strict=True
    ):
        if tab.open:
            with tab:
                draw()
    if session.settings.get("scroll to") == key:
        components.mount("scroller", "scroller", key)
        del session.settings["scroll to"]


def table(
    content: Table,
    total: int | None = None,
    csv: tuple[Callable[[], Table], str] | None = None,
    **options: Any,
) -> Any:
    """`total` counts the rows left out too. `csv` builds the whole table, and ends a file name."""
    frame = pd.DataFrame(list(content.texts()), columns=list(content.headers))
    shown = st.dataframe(frame, hide_index=True, **options)
    if total is not None and total > len(content.rows):
        st.caption(f"The first {len(content.rows):,} of {total:,} rows. The download has them all.")
    if csv:
        whole, suffix = csv
        download("Table as CSV", lambda: whole().csv(), suffix, key=f"csv{suffix}")
    return shown


def file_stem(network: Network) -> str:
    """The network's name as the start of a file name."""
    return re.sub(r"[\W_]+", "-", network.name.lower()).strip("-")[:40] or "network"


def download(label: str, build: Callable[[], bytes | str], suffix: str, **options: Any) -> None:
    """The file is built when the button is pressed."""
    name = f"{file_stem(current().network)}{suffix}"
    st.download_button(label, build, name, on_click="ignore", icon=":material/download:", **options)


def chart(figure: Any, key: str, on_point: Callable[[int], object] | None = None) -> None:
    """`on_point` gets the number that a clicked marker carries."""

    def clicked() -> None:
        state = st.session_state.get(key)  # gone if the page has changed meanwhile
        for point in state.selection.points[:1] if state else ():
            if on_point and "customdata" in point:
                data = point["customdata"]
                on_point(int(next(iter(data.values())) if isinstance(data, Mapping) else data[0]))

    st.plotly_chart(
        figure,
        key=key,
        config={"displayModeBar": False},
        on_select=clicked if on_point else "ignore",
        selection_mode="points",
    )
