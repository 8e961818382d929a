"""Getting results for a page: at once if they are quick, otherwise from a worker, with progress.

A result is filed under all that it was computed from, so it cannot appear beside other inputs.
"""

import logging
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from mfbp.analysis.results import Progress
from mfbp.errors import InputError, MfbpError, SolverError
from mfbp.model.network import Network
from mfbp.model.units import show_number
from mfbp.ui import widgets
from mfbp.ui.jobs import Job
from mfbp.ui.remedies import in_words
from mfbp.ui.session import current

T = TypeVar("T")

KEPT_RESULTS = 24
KEPT_LINKS = 2_000_000
# Small networks get a moment in the page's own thread, so that they never queue behind long work.
QUICK_LINKS = 3000
QUICK_SECONDS = 0.3


class Pending(Exception):
    """Ends the page early: its progress or its failure is already on the screen."""


@dataclass
class _Desk:
    jobs: dict[Hashable, Job] = field(default_factory=dict)
    wanted: set[Hashable] = field(default_factory=set)

    def stop_all(self) -> None:
        self.wanted.clear()
        self.stop_unwanted()

    def stop_unwanted(self) -> None:
        for key in self.jobs.keys() - self.wanted:
            self.jobs.pop(key).stop()
        self.wanted.clear()


# Streamlit releases this when the tab closes, which stops the tab's work.
@st.cache_resource(scope="session", on_release=_Desk.stop_all, show_spinner=False)
def _desk() -> _Desk:
    return _Desk()


def stop_unwanted() -> None:
    """At the end of a page: work that it did not ask for is for inputs that have changed."""
    _desk().stop_unwanted()


def _results() -> OrderedDict[Hashable, tuple[Network, Any]]:
    results: OrderedDict[Hashable, tuple[Network, Any]] = st.session_state.setdefault(
        "results", OrderedDict()
    )
    return results


def _file(key: Hashable, network: Network, outcome: object) -> None:
    results = _results()
    results[key] = network, outcome

    def links_of_others() -> int:
        return sum({id(n): n.link_count for n, _ in results.values() if n is not network}.values())

    while len(results) > KEPT_RESULTS or links_of_others() > KEPT_LINKS:
        results.popitem(last=False)


def remembered(function: Callable[..., T], network: Network, *arguments: Hashable) -> T:
    """For work that takes about one maximum flow, or that is on a very small network."""
    key = (function, network.fingerprint, arguments)
    if key not in _results():
        _file(key, network, function(network, *arguments))
    _results().move_to_end(key)
    result: T = _results()[key][1]
    return result


def result_of(
    operation: Callable[..., T],
    network: Network,
    doing: str,
    preview: Callable[[Any], None] | None = None,
    **options: Any,
) -> T:
    """The result of an operation. While there is none, this shows why and raises Pending."""
    key = (operation, network.fingerprint, tuple(options.items()))
    results, desk, limit = _results(), _desk(), current().time_limit
    if key not in results and key not in desk.jobs:
        if (outcome := _quickly(operation, network, options)) is not None:
            _file(key, network, outcome)
        else:
            desk.jobs[key] = Job(operation, network, {**options, "time_limit": limit})
    if key not in results:
        job = desk.jobs[key]
        desk.wanted.add(key)
        if not job.done.wait(0.25):
            _show_progress(job, doing, limit, preview)
            raise Pending
        _file(key, network, desk.jobs.pop(key).outcome)

    results.move_to_end(key)
    outcome = results[key][1]
    if isinstance(outcome, InputError):
        raise InputError(outcome.text, *outcome.remedies)
    failed = isinstance(outcome, MfbpError)
    if failed or outcome.status == "time_limit":
        with st.container(horizontal=True, vertical_alignment="center"):
            text = (
                f"{in_words(outcome)} Your network and settings are unchanged."
                if failed
                else f"{doing} was stopped, or ran out of time. This is the best found."
            )
            widgets.message("error" if failed else "warning", text)
            widgets.button("Run again", lambda: results.pop(key, None), key=f"again-{doing}")
    if failed:
        raise Pending
    result: T = outcome
    return result


def _quickly(operation: Callable[..., Any], network: Network, options: dict[str, Any]) -> Any:
    if network.link_count > QUICK_LINKS or options.get("method", "auto") != "auto":
        return None
    try:
        result = operation(network, **options, time_limit=QUICK_SECONDS)
    except MfbpError as error:
        return error
    except Exception as error:
        logging.getLogger(__name__).exception("The solver failed")
        return SolverError(f"The solver failed ({type(error).__name__}).")
    return None if result.status == "time_limit" else result


@st.fragment(run_every=0.4)
def _show_progress(
    job: Job, doing: str, limit: float, preview: Callable[[Any], None] | None
) -> None:
    if job.done.is_set():
        st.rerun()
    news = job.progress or Progress()
    seconds = 0.0 if job.started is None else time.monotonic() - job.started
    share, text = seconds / limit, f"{doing}… {seconds:.0f} s of at most {limit:.0f}"
    if job.started is None:
        text = f"{doing}: waiting for a free solver…"
    elif news.done is not None and news.total:
        share, text = news.done / news.total, f"{doing}… {news.done:,} of {news.total:,}"
    elif news.best is not None and news.bound is not None:
        text += (
            f". Best so far {show_number(news.best)}; the optimum is at least "
            f"{show_number(news.bound)}"
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(min(1.0, share), text)
        st.button("Stop", key=f"stop-{doing}", on_click=job.stop, icon=":material/stop_circle:")
    if preview and news.partial:
        preview(news.partial)
