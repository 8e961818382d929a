"""Between which nodes is the network weakest?"""

from dataclasses import replace

import streamlit as st

import mfbp
from mfbp.analysis.pairs import DEMAND
from mfbp.model.amounts import plain
from mfbp.ui import shell, widgets, work
from mfbp.ui.session import current
from mfbp.ui.sidebar import LISTED_NODES
from mfbp.views import charts, tables, wording

# More nodes than this are compared only on request.
UNASKED_NODES = 120


def draw() -> None:
    session = current()
    network, question = session.asked_network, session.study.question
    symmetric = not network.table.directed.any()
    summary = st.container()
    with st.expander(
        "Choose the nodes" + (", or use the demands" if network.demands else ""),
        expanded=len(network.nodes) > UNASKED_NODES,
    ):
        key = f"pair nodes {hash(network.nodes)}"
        nodes = widgets.setting(
            st.multiselect,
            "Only these nodes",
            [],
            key,
            options=network.nodes[:LISTED_NODES],
            accept_new_options=len(network.nodes) > LISTED_NODES,
            placeholder="All nodes",
        )
        by_demand = network.demands and widgets.setting(
            st.toggle, "Use each pair's own demand as its target", False
        )
        if len(nodes) < 2 and len(network.nodes) > UNASKED_NODES and not by_demand:
            everything = widgets.setting(
                st.toggle,
                f"Compare all {len(network.nodes):,} nodes, which takes a while",
                False,
                f"all {key}",
            )
            if not everything:
                with summary:
                    widgets.headline("Choose two or more nodes to compare.")
                return

    target = DEMAND if by_demand else question.target
    with summary:
        result = work.result_of(
            mfbp.pairs,
            network,
            "Solving pairs",
            lambda partial: widgets.paragraph(
                wording.pairs_verdict(partial, symmetric, network.unit)
            ),
            **replace(question, target=target).target_argument,
            nodes=tuple(nodes) if len(nodes) > 1 else None,
            fail=question.fail,
        )
        widgets.headline(wording.pairs_verdict(result, symmetric, network.unit))
        meaning = (
            "its own demand"
            if by_demand
            else f"{target} of its own flow"
            if target.endswith("%")
            else "the one in the sidebar"
        )
        widgets.paragraph(
            f"ζ is the fewest failures that reach a pair's target, which is {meaning}. Each "
            "pair is taken alone, with the whole network to itself. Click a cell or a row "
            "to open that pair in Solve.",
            quiet=True,
        )
    if not result.pairs:
        return

    def choose(index: int) -> None:
        if session.page != "what_if":
            return  # the browser repeated the click after Solve had opened
        pair = result.pairs[index]
        session.edit(lambda network: network.between([pair.source], [pair.sink]))
        demand = pair.phi if pair.at_least is None else pair.at_least
        session.ask(
            traffic=False, use_budget=False, target=plain(demand or 0) if by_demand else target
        )
        st.session_state["pair chosen"] = True

    def row_chosen() -> None:
        state = st.session_state.get("pair-table")
        for row, _ in state.selection.cells if state else ():
            choose(row)

    if st.session_state.pop("pair chosen", False):
        shell.go_to("solve")
    left, right = st.columns([6, 5])
    with left:
        widgets.chart(charts.pairs_chart(result, network), "pair-map", choose)
        if (
            len({name for pair in result.pairs for name in (pair.source, pair.sink)})
            > charts.HEAT_MAP_NODES
        ):
            st.caption(f"The map shows the {charts.HEAT_MAP_NODES} nodes of the weakest pairs.")
    with right:
        table = tables.pairs_table(result.pairs[: widgets.SHOWN_ROWS], network.unit)
        widgets.table(
            table,
            len(result.pairs),
            column_order=list(dict.fromkeys(("Source", "Sink", "ζ", "What fails", *table.headers))),
            key="pair-table",
            on_select=row_chosen,
            selection_mode="single-cell",
        )
        with st.container(horizontal=True):
            st.button("Open the weakest in Solve", on_click=choose, args=(0,))
            widgets.download(
                "Table as CSV",
                lambda: tables.pairs_table(result.pairs, network.unit).csv(),
                "-pairs.csv",
            )
