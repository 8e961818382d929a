"""How bad it can get, and how often."""

from mfbp.ui import shell, sidebar, widgets
from mfbp.ui.resilience import availability, curve

with shell.page("resilience") as session:
    sidebar.draw(session)
    sidebar.require_terminals(session)
    widgets.tabs({"Worst case": curve.draw, "Availability": availability.draw}, "view")
