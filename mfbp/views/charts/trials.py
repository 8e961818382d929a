"""What every set of failures leaves."""

from collections import Counter
from collections.abc import Sequence

import plotly.graph_objects as go

from mfbp.model.amounts import UNLIMITED, Amount
from mfbp.model.network import Network
from mfbp.model.units import show
from mfbp.views import palette, wording
from mfbp.views.charts.frame import as_text, blank_figure, mark_target, whole_ticks
from mfbp.views.parts import Scale


def trials_chart(
    network: Network, trials: Sequence[tuple[int, Counter[Amount]]], target: Amount
) -> go.Figure:
    """The flow left by every set of k failures; a bigger marker stands for more sets."""
    scale = Scale(network)
    figure = blank_figure("Failures k", f"Flow left{scale.suffix}", 400)
    for missed, name, color, symbol in (
        (False, "above the target", palette.SOURCE_SIDE, "circle"),
        (True, "at or below it", palette.BLOCKED, "x"),
    ):
        points = [
            (k, flow, n)
            for k, outcomes in trials
            for flow, n in outcomes.items()
            if (flow <= target) == missed and flow != UNLIMITED
        ]
        figure.add_scatter(
            x=[k for k, _, _ in points],
            y=[scale.value(flow) for _, flow, _ in points],
            name=name,
            mode="markers",
            cliponaxis=False,
            marker={
                "color": color,
                "symbol": symbol,
                "size": [min(24, 8 + n**0.5) for _, _, n in points],
            },
            hovertext=[
                as_text(f"{wording.counted(n, 'set')}: {show(flow, network.unit)} left")
                for _, flow, n in points
            ],
            hoverinfo="text",
        )
    whole_ticks(figure.layout.xaxis, trials[-1][0])
    mark_target(figure, scale.value(target), across=False)
    return figure
