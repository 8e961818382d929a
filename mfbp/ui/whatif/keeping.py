"""Making tried or planned changes part of the study."""

from dataclasses import replace

from mfbp.errors import InputError
from mfbp.model.amounts import plain
from mfbp.model.keeping import kept
from mfbp.model.study import Scenario, Study
from mfbp.model.units import show
from mfbp.ui import answers, sidebar
from mfbp.ui.session import Notice, Session

_NOT_YET = (
    "Nothing is changed yet. The target is a share of the traffic carried today, which is not "
    "known so far. Wait for it, or type the target as a number."
)


def keep(session: Session, scenario: Scenario, where: str) -> None:
    """Apply a scenario for good, and say so at `where`.

    A percentage would follow the new flow, and an upgrade would seem to gain nothing. So the
    target keeps its value.
    """
    target, text = session.study.question.target, "The changes are now part of the network."
    is_share = target.endswith("%")
    # This runs before the page does, so it cannot show progress.
    needs_routing = is_share and session.study.question.traffic
    if needs_routing and answers.intact_traffic_if_ready(session.asked_network) is None:
        session.notice = Notice(where, "warning", _NOT_YET)
        return
    try:
        value = sidebar.target_value(session) if is_share else None
    except InputError:
        value = None  # a share of an unlimited flow

    def changed(study: Study) -> Study:
        question = study.question if value is None else replace(study.question, target=plain(value))
        return replace(kept(study, scenario), question=question)

    trial = Scenario() if scenario == session.trial else None
    if not session.change(changed, where, trial=trial):
        return
    if value is not None:
        text += f" The target stays {show(value, session.network.unit)}, which was {target} before."
    session.notice = Notice(where, "success", f"{text} Undo is on the Network page.")
