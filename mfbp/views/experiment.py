"""The experiment in words, as tables and as box plots."""

import math
import statistics
from collections import defaultdict
from decimal import Decimal
from typing import TYPE_CHECKING

from mfbp.analysis.experiment import Experiment, Trial
from mfbp.model.units import show_number
from mfbp.views import palette, wording
from mfbp.views.tables import Cell, Table

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

METHOD_NAMES = {"auto": "fast method", "ilp": "plain ILP", "interdiction": "mirror ILP"}
_COLORS = {"auto": palette.SOURCE_SIDE, "ilp": palette.SINK_SIDE, "interdiction": palette.KEPT}
_SYMBOLS = {"auto": "circle", "ilp": "square", "interdiction": "diamond"}


def _by_method(trials: tuple[Trial, ...]) -> dict[str, list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[trial.method].append(trial)
    return groups


def _proved(trials: list[Trial]) -> str:
    return f"{sum(trial.status == 'optimal' for trial in trials):,} of {len(trials):,}"


def _seconds(seconds: float) -> Decimal:
    return Decimal(f"{seconds:.3g}")


def verdict(result: Experiment) -> str:
    """How many solves each method proved."""
    if not result.trials:
        return "No solve has finished."
    counts = [
        f"the {METHOD_NAMES[method]} proved {_proved(trials)}"
        for method, trials in _by_method(result.trials).items()
    ]
    done = f"After {len(result.trials):,} of {wording.counted(result.total, 'solve')}, within"
    start = "Within" if result.status == "optimal" else done
    return f"{start} {show_number(result.limit_each)} s each, {' and '.join(counts)}."


def speed_up(result: Experiment) -> str:
    """The plain ILP's time over the fast method's, case by case, on the largest networks."""
    cases: dict[tuple[int, int, int], dict[str, Trial]] = defaultdict(dict)
    for trial in result.trials:
        cases[trial.nodes, trial.seed, trial.percent][trial.method] = trial
    pairs = [(case["ilp"], case["auto"]) for case in cases.values() if {"ilp", "auto"} <= set(case)]
    pairs = [(plain, fast) for plain, fast in pairs if fast.status == "optimal" and fast.seconds]
    if not pairs:
        return ""
    largest = max(plain.nodes for plain, _ in pairs)
    pairs = [(plain, fast) for plain, fast in pairs if plain.nodes == largest]
    ratio = statistics.median(plain.seconds / fast.seconds for plain, fast in pairs)
    how = "about" if all(plain.status == "optimal" for plain, _ in pairs) else "at least"
    return (
        f"On {largest:,} nodes, the plain ILP took {how} {float(f'{ratio:.2g}'):,g} "
        "times as long as the fast method (the median)."
    )


def summary_table(result: Experiment) -> Table:
    """A row for each size and target, with the methods side by side."""
    methods = list(_by_method(result.trials))
    cases: dict[tuple[int, int], list[Trial]] = defaultdict(list)
    for trial in result.trials:
        cases[trial.nodes, trial.percent].append(trial)
    rows = []
    for (nodes, percent), trials in sorted(cases.items()):
        row: list[Cell] = [nodes, f"{percent}%"]
        for method in methods:
            own = [trial for trial in trials if trial.method == method]
            median = _seconds(statistics.median(trial.seconds for trial in own)) if own else None
            row += [_proved(own), median]
        rows.append(tuple(row))
    names = [METHOD_NAMES[method] for method in methods]
    headers = [f"{what}, {name}" for name in names for what in ("Proved", "Median seconds")]
    return Table(("Nodes", "Φ", *headers), rows)


def trials_table(result: Experiment) -> Table:
    """A row a solve, with headers that a statistics program takes as they are."""
    headers = ("nodes", "links", "density", "seed", "phi_percent", "method", "status", "cost")
    rows: list[tuple[Cell, ...]] = [
        (x.nodes, x.links, result.density, x.seed, x.percent, x.method, x.status, x.cost, x.bound,
         Decimal(f"{x.seconds:.6f}"))
        for x in result.trials
    ]  # fmt: skip
    return Table((*headers, "bound", "seconds"), rows)


def times_chart(result: Experiment) -> "Figure":
    """Box plots of the solving time by size, with the count proved above each box."""
    from mfbp.views.charts import blank_figure  # loads plotly, which the command line need not

    figure = blank_figure("Nodes", "Solving time, in seconds", 420)
    sizes, groups = sorted({trial.nodes for trial in result.trials}), _by_method(result.trials)
    for place, (method, trials) in enumerate(groups.items()):
        shift = (place - (len(groups) - 1) / 2) * 0.8 / len(groups)
        figure.add_box(
            x=[sizes.index(trial.nodes) + shift for trial in trials],
            y=[trial.seconds for trial in trials],
            name=METHOD_NAMES[method],
            width=0.6 / len(groups),
            boxpoints="all",
            pointpos=0,
            marker={"color": _COLORS[method], "symbol": _SYMBOLS[method], "size": 5},
            hoveron="points",
            hovertext=[f"seed {x.seed}, Φ = {x.percent}%: {x.seconds:.3g} s" for x in trials],
            hoverinfo="text",
        )
        for position, size in enumerate(sizes):
            if own := [trial for trial in trials if trial.nodes == size]:
                figure.add_annotation(
                    x=position + shift, y=1, yref="paper", yanchor="top", showarrow=False,
                    text=_proved(own).replace(" of ", "/"), font={"size": 11},
                )  # fmt: skip
    span, limit = [-0.5, len(sizes) - 0.5], float(result.limit_each)
    line = {"color": palette.BASELINE, "width": 1.5, "dash": "dot"}
    name = "limit; at the top, solves proved within it"
    figure.add_scatter(x=span, y=[limit] * 2, name=name, mode="lines", line=line, hoverinfo="skip")
    times = [limit, *(trial.seconds for trial in result.trials if trial.seconds)]
    figure.update_layout(
        xaxis={"tickvals": list(range(len(sizes))), "ticktext": list(map(show_number, sizes)),
               "range": span, "showgrid": False, "zeroline": False},
        yaxis={"type": "log", "dtick": 1, "exponentformat": "none",
               "range": [math.log10(min(times)) - 0.2, math.log10(max(times)) + 0.7]},
    )  # fmt: skip
    return figure
