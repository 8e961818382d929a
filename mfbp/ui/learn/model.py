"""Lesson 3: from the two-level game to one integer linear program."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mfbp.analysis.formulation import formulate
from mfbp.analysis.lessons import penalised_follower, relaxed_model
from mfbp.analysis.plain_model import SUFFIXES, plain_model
from mfbp.analysis.results import Solution
from mfbp.model.amounts import Amount
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.learn.setting import optimum
from mfbp.ui.session import current
from mfbp.views import lessons, wording
from mfbp.views.graphs import result_drawing


def draw() -> None:
    stages = {
        "a. Game": _game,
        "b. Penalty": _penalty,
        "c. Dual cut": _dual,
        "d. ILP": _compact,
    }
    stage = widgets.setting(
        st.segmented_control,
        "Stage",
        "a. Game",
        options=list(stages),
        required=True,
        label_visibility="collapsed",
    )
    stages[stage](*optimum())


def _game(best: Solution, phi: Amount) -> None:
    network = current().network
    widgets.headline(
        "Two players: a leader blocks links, then a follower sends all the flow it can."
    )
    left, right = st.columns([2, 3])
    with left:
        st.markdown(
            "Each link $a$ has a capacity $c_a$ and a cost $r_a$. The leader sets $x_a = 1$ "
            "to block it; the follower sends a flow $y_a$ over it."
        )
        st.latex(r"\min_x \sum_a r_a x_a \quad \text{with} \quad F(x) \le \Phi")
        st.latex(r"F(x) = \max \{\text{flow} : y_a \le c_a (1 - x_a)\}")
        st.markdown(
            "One optimisation sits inside another. No ordinary solver takes such a *bilevel* model."
        )
        widgets.paragraph(
            f"Here the leader pays {show_number(best.cost or 0)} for "
            f"{wording.element_names(best.blocked)}, and the follower's best is "
            f"{show(best.remaining_flow, network.unit)}, within Φ = "
            f"{show(phi, network.unit)}."
        )
    with right:
        pictures.failures(network, best.blocked.positions, "lesson-model", 380, costs=True)


def _penalty(best: Solution, phi: Amount) -> None:
    network = current().network
    value = work.remembered(penalised_follower, network, tuple(best.blocked.positions.tolist()))
    widgets.headline("Leave blocked links open, but charge the follower for using them.")
    left, right = st.columns([2, 3])
    with left:
        st.latex(r"F(x) = \max \{\text{flow} - \sum_a x_a y_a : y_a \le c_a\}")
        st.markdown(
            "A unit of flow earns 1, and pays 1 on every blocked link that it uses. Using "
            "them gains nothing, so the value is the same. But $x$ has moved from the "
            "follower's constraints into its objective."
        )
        widgets.figures(
            [
                ("With the links removed", show_number(best.remaining_flow)),
                ("With the penalty, as a linear program", f"{round(value, 6) + 0.0:,.10g}"),
            ]
        )
    with right:
        drawing = result_drawing(pictures.routing(network, best.blocked.positions))
        canvas.draw(
            replace(drawing, legend={"blocked": "open, at a penalty of 1 a unit"}),
            "lesson-model",
            380,
        )


def _dual(best: Solution, phi: Amount) -> None:
    network = current().network
    routing = pictures.routing(network, best.blocked.positions)
    kept = [
        show_number(link.capacity)
        for link, kept in zip(network.links(), routing.kept_cut, strict=True)
        if kept
    ]
    addition = f"{' + '.join(kept)} = " if len(kept) > 1 else ""
    widgets.headline(
        "The follower's maximum equals a minimum: the smallest cut, with blocked links free."
    )
    left, right = st.columns([2, 3])
    with left:
        st.markdown(
            r"In the dual, $\gamma_v = 1$ puts node $v$ on the source's side $U$, and "
            r"$\mu_{uv} = 1$ counts a link that leaves $U$ unblocked. $s$ is the source and "
            r"$t$ the sink."
        )
        st.latex(
            r"\begin{gathered} F(x) = \min \sum_a c_a \mu_a \\ \mu_{uv} + x_{uv} + \gamma_v "
            r"- \gamma_u \ge 0 \\ \gamma_s - \gamma_t \ge 1 \end{gathered}"
        )
        st.markdown("These rows are totally unimodular: asking for 0 or 1 loses nothing.")
        widgets.paragraph(
            f"Here the kept links add up to {addition}{show(best.remaining_flow, network.unit)}, "
            "the follower's flow."
        )
    with right:
        canvas.draw(
            lessons.model_drawing(routing, lessons.whole_solution(routing), True, None),
            "lesson-model",
            380,
        )


def _compact(best: Solution, phi: Amount) -> None:
    network = current().network
    routing = pictures.routing(network, best.blocked.positions)
    bound, relaxed = work.remembered(relaxed_model, network, phi)
    widgets.headline(
        "A minimum is at most Φ if any one cut is, so the leader can choose the cut too."
    )
    left, right = st.columns([2, 3])
    with right:
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.figures(
                [
                    ("Optimum", show_number(best.cost or 0)),
                    ("LP relaxation", f"{round(bound, 3):,.10g}"),
                ]
            )
            whole = not st.toggle(
                "Show the relaxation",
                help="The linear program (LP) that allows any value between 0 and 1. It may "
                "block part of a link, so its cost is a lower bound.",
            )
        values = lessons.whole_solution(routing) if whole else relaxed
    with left:
        st.markdown(
            r"That is one *integer linear program* (ILP): every $x$, $\mu$ and $\gamma$ is 0 "
            r"or 1. Click a row to find its link."
        )
        st.latex(
            r"\begin{gathered} \min \textstyle\sum_a r_a x_a \quad \text{with} \quad \sum_a c_a "
            r"\mu_a \le \Phi \\ \mu_{uv} + x_{uv} + \gamma_v - \gamma_u \ge 0, \quad "
            r"\gamma_s - \gamma_t \ge 1 \end{gathered}"
        )
        rows, owners = lessons.model_rows(routing, values)
        cells = widgets.table(
            rows,
            key=f"rows-{network.fingerprint}",
            on_select="rerun",
            selection_mode="single-cell",
            height=min(234, 38 + 28 * len(owners)),
            row_height=28,
        ).selection.cells
        with st.container(horizontal=True):
            for suffix in SUFFIXES:
                widgets.download(
                    f"{suffix[1:].upper()} file", partial(_model_file, network, phi, suffix), suffix
                )
    with right:
        canvas.draw(
            lessons.model_drawing(routing, values, whole, owners[cells[0][0]] if cells else None),
            "lesson-model",
            330,
        )
    st.code(lessons.model_text(network, phi), language=None, wrap_lines=True)


def _model_file(network: Network, phi: Amount, suffix: str) -> str:
    return plain_model(formulate(network), phi, None).text(suffix)
