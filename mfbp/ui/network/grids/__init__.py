"""The editable tables of links, nodes, groups and demands."""

from mfbp.ui.network.grids.demands import demands_importer, demands_tab
from mfbp.ui.network.grids.links import links_tab
from mfbp.ui.network.grids.nodes import groups_tab, nodes_tab

__all__ = ["demands_importer", "demands_tab", "groups_tab", "links_tab", "nodes_tab"]
