"""An exercise takes the place of every page until the student leaves it.

Its study is not the session's, so no page and no download can give an answer away.
"""

from dataclasses import dataclass, field, replace

import streamlit as st

from mfbp.analysis.blocker import Solution
from mfbp.analysis.exercises import Verdict, best_answer, can_fail, greedy_trap, judge
from mfbp.errors import InputError
from mfbp.formats import share_link
from mfbp.formats.share_link import Shared
from mfbp.model.study import Study
from mfbp.model.units import show_number
from mfbp.ui import canvas, pictures, widgets, work
from mfbp.ui.session import Tone, current
from mfbp.ui.sharing.picking import Picking
from mfbp.views import wording
from mfbp.views.graphs import result_drawing
from mfbp.views.layout import MAX_DRAWN_LINKS, MAX_DRAWN_NODES, is_drawable
from mfbp.views.lessons.exercises import demands_table, exercise_drawing
from mfbp.views.wording.exercises import FOR_PRACTICE, costs_matter, feedback, how_to_block, task


@dataclass
class Practice:
    """A visit's exercise. `link` is None until one was opened, and "" once it is left."""

    study: Study | None = None
    link: str | None = None  # the browser's tab keeps it, so that a reload stays in the exercise
    made: int = 0  # how many new ones were asked for; the next one's seed follows from it
    verdicts: dict[tuple[int, ...], Verdict] = field(default_factory=dict)
    solution_shown: bool = False


def state() -> Practice:
    """This visit's."""
    practice: Practice = current().settings.setdefault("practice", Practice())
    return practice


def is_open() -> bool:
    """Whether `draw` must be called in place of the page."""
    return state().study is not None


def start(study: Study) -> None:
    """Open a study as an exercise."""
    practice = state()
    practice.study, practice.verdicts, practice.solution_shown = study, {}, False
    practice.link = share_link.write(Shared(study, exercise=True)) or ""
    number = study.network.name.removeprefix("Exercise ")
    if number.isdecimal() and len(number) < 10:
        practice.made = int(number)


def start_another() -> None:
    """The next of the seeded exercises, which are the same for everyone."""
    start(greedy_trap(state().made + 1))


def leave() -> None:
    """Back to the visitor's own study."""
    state().study, state().link = None, ""


def why_unfit(study: Study) -> str:
    """Why a study cannot be an exercise, if it cannot."""
    network = study.network
    if not is_drawable(network):
        return f"An exercise takes up to {MAX_DRAWN_LINKS:,} links and {MAX_DRAWN_NODES} nodes."
    if not (study.question.traffic or (network.sources and network.sinks)):
        return "An exercise needs a source and a sink."
    return ""


def _show_solution() -> None:
    state().solution_shown = True


def _open_as_study() -> None:
    if study := state().study:
        leave()
        current().open(study)


def draw() -> None:
    """The whole page."""
    study = state().study
    assert study is not None
    with st.sidebar:
        widgets.paragraph(
            f"{study.network.name or 'Untitled'}: {wording.size(study.network)}.", quiet=True
        )
        widgets.paragraph("Every page shows this exercise, until you leave it.")
    body = st.container()
    with st.container(horizontal=True):
        if state().solution_shown:
            widgets.button("Open as a study", _open_as_study, help="With every page and answer.")
        else:
            widgets.button("Show the solution", _show_solution)
        widgets.button(
            "Another one", start_another, help="A small network on which the greedy rule is wrong."
        )
        widgets.button("Leave the exercise", leave, type="tertiary")
    widgets.paragraph(FOR_PRACTICE, quiet=True)
    with body:
        if reason := why_unfit(study):
            raise InputError(reason)
        network = study.grown_network
        best = work.result_of(
            best_answer,
            network,
            "Preparing",
            question=study.question,
            in_worker=study.question.traffic,
        )
        if best.status == "infeasible" or (best.status == "optimal" and not best.blocked):
            widgets.message("info", f"There is nothing to solve here. {wording.verdict(best)}")
        elif state().solution_shown:
            _solution(study, best)
        else:
            _attempt(replace(study, network=network), best)


def _solution(study: Study, best: Solution) -> None:
    widgets.headline(wording.verdict(best))
    costs = costs_matter(study)
    price = f" Cost: {show_number(best.cost or 0)}." if costs else ""
    widgets.paragraph(wording.what_fails(best.blocked) + price)
    routing = best.impact or pictures.routing(best.blocked.network, best.blocked.positions)
    canvas.draw(result_drawing(routing, costs=costs, idle_labels=True), "exercise-solution", 400)
    widgets.paragraph(study.description, quiet=True)


def _attempt(study: Study, best: Solution) -> None:
    network = study.network
    picking, verdicts = Picking(can_fail(network, study.question), "exercise"), state().verdicts
    chosen = tuple(picking.chosen)

    def check() -> None:
        latest = tuple(picking.chosen)
        verdicts[latest] = judge(network, study.question, best, latest)

    widgets.headline(task(study.question, best))
    left, right = st.columns([5, 2])
    with left:
        drawing = exercise_drawing(network, chosen, study.question.traffic, costs_matter(study))
        canvas.draw(drawing, "exercise", 430, "pick", picking.click)
    with right:
        widgets.paragraph(how_to_block(study), quiet=True)
        picking.draw_list("Blocked")
        widgets.button("Check my try", check, type="primary", disabled=not chosen)
        if verdict := verdicts.get(chosen):
            tone: Tone = "success" if verdict.best else "info" if verdict.valid else "warning"
            widgets.message(tone, feedback(study.question, best, verdict))
        if study.question.traffic:
            widgets.table(demands_table(network), len(network.demands), height=220)
