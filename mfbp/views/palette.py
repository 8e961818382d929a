"""One colour a meaning, in every graph and chart.

They come from Okabe and Ito's colour-blind-safe set and show on light and dark backgrounds.
Shape, dash or a mark always says the same thing as the colour.
"""

SOURCE_SIDE = "#2f8fd0"
SINK_SIDE = "#e69f00"
BLOCKED = "#e0520b"
KEPT = "#c4649c"
FLOW = "#6b8299"
IDLE = "rgba(132, 143, 160, 0.72)"
PROTECTED = "#009e73"
BASELINE = "#8c96a5"
WEAK_TO_STRONG = ["#a83800", "#eda85c", "#d6e9f6"]  # dark to light, so it also reads in grey
