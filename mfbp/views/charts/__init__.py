"""The plotly charts. In a page, assets/chart.js gives each one its tools."""

from mfbp.views.charts.curves import guarantee_chart, target_chart
from mfbp.views.charts.frame import as_text, blank_figure, mark_target
from mfbp.views.charts.pairs import HEAT_MAP_NODES, pairs_chart
from mfbp.views.charts.trials import trials_chart

__all__ = [
    "HEAT_MAP_NODES",
    "as_text",
    "blank_figure",
    "guarantee_chart",
    "mark_target",
    "pairs_chart",
    "target_chart",
    "trials_chart",
]
