"""Open, draw, edit and save the network."""

import streamlit as st

from mfbp.ui import shell, sidebar, widgets
from mfbp.ui.network import drawing, grids, saving, sources, upload
from mfbp.ui.storage import keeper

with shell.page("network") as session:
    sidebar.draw(session, target=False, failures=False)
    with st.container(border=True):
        widgets.tabs(
            {
                "Samples": sources.samples_tab,
                "My studies": keeper.my_studies,
                "Open a file": upload.draw,
                "Real backbones": sources.catalogue_tab,
                "Generate": sources.generator_tab,
            },
            "source",
        )
        widgets.notice("opening")

    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.headline(session.network.name or "Untitled network")
        widgets.button(
            "New",
            sources.start_blank,
            icon=":material/add:",
            help="Start from an empty canvas.",
        )
        widgets.button("Undo", session.undo, disabled=not session.past, icon=":material/undo:")
        widgets.button("Redo", session.redo, disabled=not session.future, icon=":material/redo:")
        saving.draw()
        if st.button("Solve", type="primary", icon=":material/content_cut:", key="goto-solve"):
            shell.go_to("solve")

    drawing.draw()
    widgets.tabs(
        {
            "Links": grids.links_tab,
            "Nodes": grids.nodes_tab,
            "Demands": grids.demands_tab,
            "Shared-risk groups": grids.groups_tab,
            "Paste links": sources.paste_tab,
            "Name and unit": saving.naming_tab,
        },
        "tables",
    )
