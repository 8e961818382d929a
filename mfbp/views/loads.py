"""Loads as tables and as pictures."""

from collections import defaultdict
from dataclasses import replace

from mfbp.analysis.loads import Crossing, DemandPath, LinkLoad, Loads
from mfbp.model.amounts import Amount
from mfbp.model.elements import Elements
from mfbp.views.graphs import network_drawing
from mfbp.views.scene import Drawing, DrawnLink
from mfbp.views.tables import Cell, Table
from mfbp.views.wording.loads import OVER, direction, load_text, percent, rounded
from mfbp.views.wording.names import element_names

# Significant digits of a load on the screen, and in a download.
SHORT, FULL = 4, 12
_BANDS = ((OVER, "load over"), (0.8, "load high"), (0.5, "load medium"), (0.0, "load low"))
_LEGEND = {"blocked": "failed link", "failed": "failed node"}


def busiest_first(result: Loads) -> list[LinkLoad]:
    """The directions in the order of `loads_table`."""
    return sorted(result.links, key=lambda row: (-row.worst_utilisation, -row.utilisation))


def loads_table(result: Loads, digits: int = SHORT) -> Table:
    """A row for each direction, the busiest first. With `FULL` digits, all of it is numbers."""

    def share(utilisation: float) -> Cell:
        return percent(utilisation) if digits == SHORT else rounded(utilisation, digits)

    def cells(row: LinkLoad) -> dict[str, Cell]:
        ends: dict[str, Cell] = {"From": row.source, "To": row.target}
        worst: dict[str, Cell] = {
            "Worst": share(row.worst_utilisation),
            "When this fails": _all_names(row.worst_failure),
        }
        return {
            **({"Link": direction(row, result.network)} if digits == SHORT else ends),
            "Utilisation": share(row.utilisation),
            **(worst if result.failures else {}),
            "Load": _load(row.load, result, digits),
            **({"Worst load": _load(row.worst_load, result, digits)} if result.failures else {}),
            "Capacity": row.capacity,
            **({"Metric": row.metric} if result.routing == "ecmp" else {}),
            "Link id": row.id,
        }

    rows = list(map(cells, busiest_first(result)))
    headers = tuple(rows[0]) if rows else ("Link", "Utilisation")
    flows = ("Load", "Worst load", "Capacity")
    return Table(headers, [tuple(row.values()) for row in rows], flows, result.network.unit)


def crossings_table(result: Loads, digits: int = SHORT) -> Table:
    """The demands on the link that was asked for."""

    def cells(one: Crossing) -> tuple[Cell, ...]:
        load, size = (_load(value, result, digits) for value in (one.load, one.size))
        return one.source, one.target, load, size, one.toward

    headers = ("From", "To", "On this link", "Demand", "Toward")
    return Table(headers, list(map(cells, result.crossings)), headers[2:4], result.network.unit)


def paths_table(result: Loads, digits: int = SHORT) -> Table:
    """The paths of the demand that was asked for."""

    def cells(path: DemandPath) -> tuple[Cell, ...]:
        share = percent(path.share) if digits == SHORT else rounded(path.share, digits)
        load = _load(path.load, result, digits)
        return share, load, " → ".join(path.nodes), ", ".join(path.links)

    rows = list(map(cells, result.paths))
    return Table(("Share", "Load", "Path", "Link ids"), rows, ("Load",), result.network.unit)


def _load(value: float, result: Loads, digits: int) -> Amount:
    in_rates = digits == SHORT and result.network.unit.endswith("b/s")
    return rounded(float(f"{value:.{digits}g}") if in_rates else value, digits)


def _all_names(failed: Elements) -> str:
    return element_names(failed, None) if failed else ""


def loads_drawing(result: Loads, worst: bool = False) -> Drawing:
    """Each link as wide as its busier direction is full; with `worst`, at its own worst."""
    directions = defaultdict(list)
    for row in result.links:
        directions[row.id].append(row)

    def level(row: LinkLoad) -> tuple[float, float]:
        return (row.worst_utilisation, row.worst_load) if worst else (row.utilisation, row.load)

    def loaded(link: DrawnLink) -> DrawnLink:
        rows = sorted(directions[link.id], key=level, reverse=True)
        utilisation, load = level(rows[0])
        lines = [
            f"{direction(row)}: {load_text(level(row)[1], result.network.unit)}, "
            f"{percent(level(row)[0])}"
            for row in rows
        ]
        shares = " / ".join(_whole_percent(level(row)[0]) for row in rows)
        band = next((style for floor, style in _BANDS if utilisation > floor), "load low")
        return replace(
            link,
            start=rows[0].source,
            end=rows[0].target,
            arrow=link.arrow or bool(load),
            style=band if load else "idle",
            caption=f"{shares}%" if load else "",
            tooltip="\n".join([link.tooltip, *lines]),
        )

    drawing = network_drawing(result.network.between([], []))
    key = f"{'worst ' if worst else ''}utilisation along the arrow / back"
    loaded_links = replace(drawing, links=list(map(loaded, drawing.links)), caption_key=key)
    return with_failures(loaded_links, result.failed)


def _whole_percent(utilisation: float) -> str:
    whole = round(100 * utilisation)
    return f"{max(whole, 101) if utilisation > OVER else whole:,}"


def paths_drawing(result: Loads, source: str, target: str) -> Drawing:
    """The paths of the demand that was asked for, with the share that each link carries."""
    shares: dict[tuple[str, str, str], float] = defaultdict(float)
    for path in result.paths:
        for step in zip(path.links, path.nodes, path.nodes[1:], strict=False):
            shares[step] += path.share
    steps = {step[0]: step for step in shares}

    def marked(link: DrawnLink) -> DrawnLink:
        if link.id not in steps:
            return replace(link, style="idle", caption="")
        _, start, end = step = steps[link.id]
        caption = percent(shares[step])
        return replace(link, start=start, end=end, arrow=True, style="path", caption=caption)

    drawing = network_drawing(result.network.between(source, target))
    drawing = replace(
        drawing,
        nodes=[replace(node, caption=node.name) for node in drawing.nodes],
        links=list(map(marked, drawing.links)),
        caption_key="share of the demand",
        legend={"path": "on its paths", "idle": "other link", "sink": "target"},
    )
    return with_failures(drawing, result.failed)


def with_failures(drawing: Drawing, failed: Elements) -> Drawing:
    """The drawing of a whole network, with these elements shown as down."""
    network = failed.network
    nodes = network.numbering.names("node", failed.positions)
    down = network.numbering.links_down(failed.positions)

    def link_state(link: DrawnLink, is_down: bool) -> DrawnLink:
        if not is_down:
            return link
        style = "lost" if link.start in nodes or link.end in nodes else "blocked"
        return replace(link, style=style, caption="")

    return replace(
        drawing,
        nodes=[replace(n, style="failed") if n.name in nodes else n for n in drawing.nodes],
        links=list(map(link_state, drawing.links, down.tolist())),
        legend={**_LEGEND, **drawing.legend},
    )
