"""What the visitor is looking at on the Traffic page."""

from dataclasses import dataclass, replace
from typing import Any

from mfbp.analysis.loads import Loads, loads
from mfbp.model.elements import Elements
from mfbp.model.study import Scenario
from mfbp.ui import work
from mfbp.ui.session import Session, current

LINKS, ON_A_LINK, PATHS, METRICS = VIEWS = ("Links", "Demands on a link", "Paths", "Metrics")


@dataclass
class Focus:
    """It lasts for as long as the study is open."""

    view: str = LINKS
    link: str | None = None
    demand: tuple[str, str] | None = None
    failure: Elements | None = None  # shown on top of the unsaved changes
    row: tuple[str, str] | None = None  # the link and the source of the row that it is worst for
    question: object = None  # what the failure was found for
    tables: int = 0  # a new number clears the tables' selections

    def show_no_failure(self) -> None:
        """Back to the network as it is."""
        self.failure, self.row, self.tables = None, None, self.tables + 1


def focus_of(session: Session) -> Focus:
    """This study's focus."""
    focus: Focus = session.settings.setdefault(f"traffic focus {session.origin}", Focus())
    return focus


def shown_loads(routing: dict[str, Any], **asked: Any) -> Loads:
    """The loads with the chosen failure. `asked` is a `link` or a `demand` to trace."""
    session = current()
    scenario = _with_failure(session.trial, focus_of(session).failure)
    options: dict[str, Any] = routing | asked | {"scenario": scenario}
    return work.result_of(loads, session.asked_network, "Routing", in_worker=True, **options)


def _with_failure(scenario: Scenario, failure: Elements | None) -> Scenario:
    for element in failure or ():
        field = f"failed_{element.kind}s"
        changes: dict[str, Any] = {field: (*getattr(scenario, field), element.id)}
        scenario = replace(scenario, **changes)
    return scenario
