"""ECMP loads from NetGraph, which mfbp does not depend on. Any Python with `ngraph` can run this.

It reads a case as JSON, and writes the loads after each failure set and the seconds a set took.
"""

import json
import sys
import time

import netgraph_core
from ngraph import Link, Network, Node
from ngraph.analysis.functions import build_demand_placement_inputs, place_demands

case, network, ids = json.load(sys.stdin), Network(), {}
for name in case["nodes"]:
    network.add_node(Node(name))
for link_id, source, target, metric in case["links"]:
    # No link may fill up, as NetGraph would then hold traffic back.
    network.add_link(link := Link(source, target, capacity=1e12, cost=metric))
    ids[link_id] = link.id
demands = [
    {
        "source": f"^{source}$",
        "target": f"^{target}$",
        "volume": size,
        "mode": "pairwise",
        "flow_policy": "SHORTEST_PATHS_ECMP",
    }
    for source, target, size in case["demands"]
]
context, expansion, ends = build_demand_placement_inputs(network, demands)
volumes, nodes = [demand.volume for demand in expansion.demands], context.build_node_mask(set())

flows, start = [], time.perf_counter()
for failed in case["failures"]:
    edges = context.build_edge_mask({ids[link_id] for link_id in failed})
    graph = netgraph_core.FlowGraph(context.multidigraph)
    place_demands(expansion.demands, volumes, graph, context, nodes, edges, resolved_ids=ends)
    flows.append(graph.edge_flow_view().copy())
seconds = (time.perf_counter() - start) / len(flows)

ours = {theirs: link_id for link_id, theirs in ids.items()}
arcs = [context.edge_mapper.decode_ext_id(int(e)) for e in context.multidigraph.ext_edge_ids_view()]
names = [[ours[arc.link_id], arc.direction == "rev"] for arc in arcs]
json.dump({"seconds": seconds, "arcs": names, "loads": [one.tolist() for one in flows]}, sys.stdout)
