"""How routers spread the demands: each link's load, and its worst after failures."""

from mfbp.ui import shell, sidebar
from mfbp.ui.traffic import overview

with shell.page("traffic") as session:
    sidebar.draw(session, target=False, measure="traffic")
    sidebar.require_demands(session)
    overview.draw()
