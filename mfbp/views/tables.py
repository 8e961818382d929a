"""Results as tables of exact cells, for the screen, the terminal, CSV files and the report."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mfbp.analysis.alternatives import Alternatives
from mfbp.analysis.critical import Loss, Ranking
from mfbp.analysis.frontier import Frontier, Step
from mfbp.analysis.impact import Shortfall
from mfbp.analysis.pairs import Pair
from mfbp.analysis.results import Result
from mfbp.analysis.scenarios import Comparison, Outlook
from mfbp.formats.delimited import csv_bytes
from mfbp.model.amounts import Amount, difference
from mfbp.model.elements import Element
from mfbp.model.network import Network
from mfbp.model.units import show, show_number
from mfbp.views import wording

Cell = str | Amount | None


@dataclass(frozen=True)
class Table:
    headers: tuple[str, ...]
    rows: list[tuple[Cell, ...]]
    flows: tuple[str, ...] = ()  # the columns that hold capacities or flows
    unit: str = ""

    def texts(self) -> Iterator[list[str]]:
        """The rows for people to read."""
        units = [self.unit if header in self.flows else "" for header in self.headers]
        for row in self.rows:
            yield [
                "" if cell is None else cell if isinstance(cell, str) else show(cell, unit)
                for cell, unit in zip(row, units, strict=True)
            ]

    def csv(self) -> bytes:
        """With the network's own numbers, and their unit in the header."""
        headers = [
            f"{h} ({self.unit})" if self.unit and h in self.flows else h for h in self.headers
        ]
        return csv_bytes([headers, *self.rows])


def elements_table(elements: Iterable[Element], unit: str, cost: str = "Cost") -> Table:
    rows: list[tuple[Cell, ...]] = [
        (e.kind, e.id, e.source, e.target, e.capacity, e.cost) for e in elements
    ]
    return Table(("Kind", "Id", "From", "To", "Capacity", cost), rows, ("Capacity",), unit)


def protection_table(elements: Iterable[Element], unit: str) -> Table:
    return elements_table(elements, unit, "Cost to protect")


def frontier_table(frontier: Frontier, counting: bool, names: int = 6) -> Table:
    """`counting` is for unit costs. A row answers every Φ from its flow up to the row above."""
    exact = frontier.status == "optimal"

    def row(step: Step) -> tuple[Cell, ...]:
        tolerated = (wording.tolerated(step.cost) if step.cost else None,) if counting else ()
        proof = () if exact else ("yes" if step.proved else "no", step.bound)
        return (
            step.cost,
            step.remaining_flow,
            *tolerated,
            *proof,
            wording.element_names(step.blocked, names),
        )

    headers = (
        "Failures (ζ)" if counting else "Cost",
        f"{_measured(frontier)} left",
        *(("Tolerated",) if counting else ()),
        *(() if exact else ("Proved", "Least possible before the next step")),
        "What fails",
    )
    flows = (headers[1], "Least possible before the next step")
    return Table(
        headers, list(map(row, frontier.steps)), flows, frontier.steps[0].blocked.network.unit
    )


def pairs_table(pairs: Sequence[Pair], unit: str) -> Table:
    target = "Needed (D)" if any(pair.at_least is not None for pair in pairs) else "Target (Φ)"
    rows: list[tuple[Cell, ...]] = [
        (
            pair.source,
            pair.sink,
            "never" if pair.zeta is None else pair.zeta,
            wording.tolerated(pair.zeta),
            pair.max_flow,
            pair.phi if pair.at_least is None else pair.at_least,
            pair.remaining_flow,
            wording.element_names(pair.blocked, 4) if pair.blocked else None,
        )
        for pair in pairs
    ]
    return Table(
        ("Source", "Sink", "ζ", "Tolerated", "Intact flow", target, "Flow left", "What fails"),
        rows,
        ("Intact flow", target, "Flow left"),
        unit,
    )


def ranking_table(ranking: Ranking, unit: str) -> Table:
    """Under traffic, a failed node's own loss stands apart from the loss to others."""
    has_own = any(loss.own_loss is not None for loss in ranking.losses)

    def row(loss: Loss) -> tuple[Cell, ...]:
        own, element = loss.own_loss, loss.element
        parts = (own, difference(loss.lost_flow, own or 0)) if has_own else ()
        link_id = element.id if element.source else None
        return wording.element_name(element), loss.lost_flow, *parts, loss.remaining_flow, link_id

    what, parts = _measured(ranking), ("Its own", "Others'") if has_own else ()
    flows = (f"{what} lost", *parts, f"{what} left")
    return Table(("If this fails", *flows, "Link id"), list(map(row, ranking.losses)), flows, unit)


def doubles_table(ranking: Ranking, unit: str) -> Table:
    """The worst double failures; no rows for one pair's flow."""
    rows: list[tuple[Cell, ...]] = [
        (wording.element_names(double.blocked), double.lost_flow, double.remaining_flow)
        for double in ranking.doubles or ()
    ]
    flows = ("Traffic lost", "Traffic left")
    return Table(("If these two fail", *flows), rows, flows, unit)


def alternatives_table(result: Alternatives, unit: str) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (solution.cost, solution.remaining_flow, wording.element_names(solution.blocked))
        for solution in result.solutions
    ]
    left = f"{_measured(result)} left"
    return Table(("Cost", left, "What fails"), rows, (left,), unit)


def comparison_table(comparison: Comparison, network: Network, most: int | None = 3) -> Table:
    """`network` is the baseline. `most` is how many changes to name; None is all."""

    def row(outlook: Outlook) -> tuple[Cell, ...]:
        name, zeta, curve = outlook.scenario.name, outlook.zeta, outlook.curve
        if curve is None:
            return name, f"No longer fits: {outlook.problem}", None, None, None
        start = name, wording.changes(outlook.scenario, network, most), curve.max_flow
        if curve.status != "optimal" and zeta is None and comparison.offered is not None:
            proved = max((step.cost for step in curve.steps if step.proved), default=0)
            return *start, f"more than {show_number(proved)}", f"at least {show_number(proved)}"
        if curve.status != "optimal" and zeta:
            return *start, f"at most {show_number(zeta)}", "not proved"
        return *start, "never" if zeta is None else zeta, wording.tolerated(zeta)

    flow = _measured(comparison)
    headers = ("Scenario", "Changes", flow, "ζ", "Tolerated")
    return Table(headers, list(map(row, comparison.outlooks)), (flow,), network.unit)


def shortfalls_table(shortfalls: Iterable[Shortfall], unit: str) -> Table:
    """Who loses what."""
    rows: list[tuple[Cell, ...]] = [
        (one.source, one.target, one.offered, one.carried, one.lost, one.cause)
        for one in shortfalls
    ]
    flows = ("Offered", "Carried", "Lost")
    return Table(("From", "To", *flows, "Why"), rows, flows, unit)


def _measured(result: Result) -> str:
    return "Flow" if result.offered is None else "Traffic"
