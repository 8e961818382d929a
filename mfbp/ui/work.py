"""Getting results for a page: at once if they are quick, otherwise from a worker, with progress.

A result is filed under all that it was computed from, so it cannot appear beside other inputs.
"""

import logging
import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from mfbp.analysis.results import Progress
from mfbp.errors import InputError, MfbpError, SolverError
from mfbp.model.network import Network
from mfbp.model.units import show_number
from mfbp.ui import components, widgets
from mfbp.ui.jobs import Job
from mfbp.ui.remedies import in_words
from mfbp.ui.session import current
from mfbp.ui.shelf import Results, RunningJobs

T = TypeVar("T")

# Small networks get a moment in the page's own thread, so that they never queue behind long work.
QUICK_LINKS = 3000
QUICK_SECONDS = 0.3
_QUICK_WAIT_SECONDS = 3.0
_MISSING: Any = object()


class Pending(Exception):
    """Ends the page early: its progress or its failure is already on the screen."""


def _results() -> Results:
    results: Results = current().settings.setdefault("results", Results())
    return results


# Streamlit releases this whenever the connection drops, and calls it again once that is back.
@st.cache_resource(scope="session", on_release=RunningJobs.visitor_left, show_spinner=False)
def _running() -> RunningJobs:
    running: RunningJobs = current().settings.setdefault("jobs", RunningJobs())
    running.visitor_returned()
    return running


def stop_unwanted() -> None:
    """At the end of a page: work that it did not ask for is for inputs that have changed."""
    _running().stop_unwanted()


def remembered(function: Callable[..., T], network: Network, *arguments: Hashable) -> T:
    """For work that takes about one maximum flow, or that is on a very small network."""
    key = (function, network.fingerprint, arguments)
    result: T = _results().get(key, _MISSING)
    if result is _MISSING:
        result = function(network, *arguments)
        _results().put(key, network, result)
    return result


def _key(operation: Callable[..., Any], network: Network, options: dict[str, Any]) -> Hashable:
    return operation, network.fingerprint, frozenset(options.items())


def keep(key: Hashable, network: Network, result: object) -> None:
    """File a result under one more key, which must say all that it was computed from."""
    _results().put(key, network, result)


def kept(key: Hashable) -> Any:
    """What `keep` filed under this key, or None."""
    return _results().get(key)


def _outcome(
    operation: Callable[..., Any],
    network: Network,
    options: dict[str, Any],
    patience: float,
    in_worker: bool,
) -> Any:
    """The result or the error, or else the `Job` that is working on it."""
    key, running = _key(operation, network, options), _running()
    outcome = _results().get(key)
    if outcome is None and not in_worker and key not in running.jobs:
        outcome = _quickly(operation, network, options)
    if outcome is None:
        limited = {**options, "time_limit": current().time_limit}
        job = running.jobs.get(key) or running.jobs.setdefault(
            key, Job(operation, network, limited)
        )
        running.wanted.add(key)
        if not job.done.wait(patience):
            return job
        outcome = job.outcome
        running.jobs.pop(key, None)
    _results().put(key, network, outcome)
    return outcome


def result_if_ready(operation: Callable[..., T], network: Network, **options: Any) -> T | None:
    """For long work that a page can do without: this shows neither progress nor errors."""
    outcome = _outcome(operation, network, options, patience=0, in_worker=True)
    return None if isinstance(outcome, Job | MfbpError) else outcome


def result_of(
    operation: Callable[..., T],
    network: Network,
    doing: str,
    preview: Callable[[Any], None] | None = None,
    in_worker: bool = False,
    **options: Any,
) -> T:
    """The result of an operation. While there is none, this shows why and raises Pending.

    `doing` names the work ("Solving"), and `preview` draws a partial result as it grows.
    `in_worker` is for work that could not be stopped promptly in the page's own thread.
    """
    outcome = _outcome(operation, network, options, patience=0.25, in_worker=in_worker)
    if isinstance(outcome, Job):
        _show_progress(outcome, doing, current().time_limit, preview)
        raise Pending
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
            again = partial(_results().forget, _key(operation, network, options))
            widgets.button("Run again", again, key=f"again-{doing}")
    if failed:
        raise Pending
    result: T = outcome
    return result


class _ProcessorTime:
    """A stop flag that counts only this thread's own time, so a busy server does not use it up."""

    def __init__(self, seconds: float) -> None:
        self._end = time.thread_time() + seconds

    def is_set(self) -> bool:
        return time.thread_time() > self._end


def _quickly(operation: Callable[..., Any], network: Network, options: dict[str, Any]) -> Any:
    """The result or the error, or None if that needs a worker."""
    if network.link_count > QUICK_LINKS or options.get("method", "auto") != "auto":
        return None
    # A search over all traffic may have to compile its kernels first, which nothing interrupts.
    if options.get("traffic"):
        return None
    try:
        stop = _ProcessorTime(QUICK_SECONDS)
        result = operation(network, **options, time_limit=_QUICK_WAIT_SECONDS, stop=stop)
    except MfbpError as error:
        return error
    except Exception as error:
        logging.getLogger(__name__).exception("The solver failed")
        return SolverError(f"The solver failed ({type(error).__name__}).")
    return None if result.status == "time_limit" else result


@st.fragment
def _show_progress(
    job: Job, doing: str, limit: float, preview: Callable[[Any], None] | None
) -> None:
    _running()  # after a dropped connection, this may be the first sign of the visitor
    if job.done.is_set() or current().outran_page:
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
    with st.container(key=f"unseen-{doing}"):
        components.mount("ticker", f"tick-{doing}", time.monotonic(), on_tick_change=lambda: None)
    if preview and news.partial:
        preview(news.partial)
