"""Lesson 3: from the two-level game to one integer linear program."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mfbp.analysis.formulation import formulate
from mfbp.analysis.lessons.models import (
    compact_model,
    penalised_follower,
    relaxed_model,
    whole_solution,
)
from mfbp.analysis.plain_model import SUFFIXES, plain_model
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.learn.setting import lesson_network, optimum, worked_example
from mfbp.ui.session import current
from mfbp.views import wording
from mfbp.views.graphs import result_drawing
from mfbp.views.lessons import models, written

_GRAPH = "lesson-model"
_LISTED_TERMS = 12


def draw() -> None:
    stages = {"a. Game": _game, "b. Penalty": _penalty, "c. Dual cut": _dual, "d. ILP": _compact}
    stage = widgets.setting(
        st.segmented_control,
        "Stage",
        "a. Game",
        options=list(stages),
        required=True,
        label_visibility="collapsed",
    )
    stages[stage]()
    st.caption(f"{models.conventions(current().network)} {models.BLOCKER_CREDIT}")


def _game() -> None:
    widgets.headline(
        "Two players: a leader blocks links, then a follower sends all the flow it can."
    )
    left, right = st.columns(2)
    with left:
        st.markdown(f"{models.NOTATION} The **leader** sets $x_a = 1$ to block link $a$:")
        st.latex(models.LEADER)
        st.markdown(
            "$F(x)$ is the optimum of the **follower**, who sends $f$ in all, and $y_a$ over $a$:"
        )
        st.latex(models.FOLLOWER)
        st.markdown(
            "One optimisation sits inside another. No ordinary solver takes such a *bilevel* model."
        )
    with right, worked_example():
        best, phi = optimum()
        network = best.blocked.network
        widgets.paragraph(
            f"Here the leader pays {show_number(best.cost or 0)} for "
            f"{wording.failure_text(best.blocked)}. The follower's best is then "
            f"{show(best.remaining_flow, network.unit)}, within Φ = {show(phi, network.unit)}."
        )
        pictures.flow(network, best.blocked.positions, _GRAPH, 380, costs=True)


def _penalty() -> None:
    widgets.headline("Leave blocked links open, but charge the follower for using them.")
    left, right = st.columns(2)
    with left:
        st.latex(models.PENALISED_FOLLOWER)
        st.markdown(
            "A unit of flow earns 1, and pays 1 on every blocked link that it uses. Using them "
            "gains nothing, so the optimum is still $F(x)$. But $x$ has moved from the follower's "
            "constraints into its objective."
        )
    with right, worked_example():
        network = lesson_network(drawn_whole=True)
        best, _ = optimum()
        blocked = tuple(best.blocked.positions.tolist())
        value = work.remembered(penalised_follower, network, blocked)
        widgets.figures(
            [
                ("With the links removed", show_number(best.remaining_flow)),
                ("With the penalty, as a linear program", f"{round(value, 6) + 0.0:,.12g}"),
            ]
        )
        drawing = result_drawing(pictures.routing(network, blocked))
        legend = {"blocked": "open, at a penalty of 1 a unit"}
        canvas.draw(replace(drawing, legend=legend), _GRAPH, 380)


def _dual() -> None:
    widgets.headline(
        "The follower's maximum equals a minimum: the smallest cut, with blocked links free."
    )
    left, right = st.columns(2)
    with left:
        st.markdown(
            r"In the dual, $\gamma_v$ (gamma) belongs to the balance of flow at node $v$, and "
            r"$\mu_a$ (mu) to the capacity of link $a$. Its optimum is $F(x)$ again:"
        )
        st.latex(models.DUAL)
        st.markdown(
            r"These rows are totally unimodular, and some optimum has only 0s and 1s. There "
            r"$\gamma_v = 1$ puts $v$ on the source's side $U$, and $\mu_a = 1$ counts a link that "
            r"leaves $U$ and is not blocked."
        )
    with right, worked_example():
        network = lesson_network(drawn_whole=True)
        best, phi = optimum()
        routing = pictures.routing(network, best.blocked.positions)
        model, values = work.remembered(compact_model, network, phi), whole_solution(routing)
        kept = [show(arc.capacity, network.unit) for arc in model.arcs if values.mu[arc.number]]
        addition = f"{' + '.join(kept)} = " if 1 < len(kept) <= _LISTED_TERMS else ""
        widgets.paragraph(
            f"Here the capacity that is kept is {addition}"
            f"{show(best.remaining_flow, network.unit)}, the follower's flow."
            if kept
            else "Here every link that leaves U is blocked, so the cut holds 0, as does the flow."
        )
        canvas.draw(written.model_drawing(model, routing, values, whole=True), _GRAPH, 380)


def _compact() -> None:
    widgets.headline(
        "A minimum is at most Φ if any one cut is, so the leader can choose the cut too."
    )
    left, right = st.columns(2)
    with left:
        st.markdown("That is one *integer linear program* (ILP):")
        st.latex(models.BLOCKER)
    with right, worked_example():
        network = lesson_network(drawn_whole=True)
        best, phi = optimum()
        routing = pictures.routing(network, best.blocked.positions)
        model = work.remembered(compact_model, network, phi)
        bound, relaxed = work.remembered(relaxed_model, network, phi)
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.figures(
                [
                    ("Optimum", show_number(best.cost or 0)),
                    ("LP relaxation", f"{round(bound, 3):,.12g}"),
                ]
            )
            whole = not st.toggle(
                "Show the relaxation",
                help="The linear program (LP) that allows any value between 0 and 1. It may "
                "block part of a link, so its cost is a lower bound.",
            )
        values = whole_solution(routing) if whole else relaxed
        rows, owners = written.model_rows(model, values)
        with left:
            st.markdown("Written out for this network. Click a row to find its link.")
            cells = widgets.table(
                rows,
                key=f"rows-{network.fingerprint}",
                on_select="rerun",
                selection_mode="single-cell",
                height=min(234, 38 + 28 * len(owners)),
                row_height=28,
            ).selection.cells
        chosen = owners[cells[0][0]] if cells else None
        canvas.draw(written.model_drawing(model, routing, values, whole, chosen), _GRAPH, 380)
        with left:
            text = written.model_text(model)
            st.code(
                text, language=None, wrap_lines=True, height=200 if len(text) > 600 else "content"
            )
            with st.container(horizontal=True):
                for suffix in SUFFIXES:
                    build = partial(_model_file, network, phi, suffix)
                    widgets.download(f"{suffix[1:].upper()} file", build, suffix)


def _model_file(network: Network, phi: Amount, suffix: str) -> str:
    return plain_model(formulate(network), phi, None).text(suffix)
