"""One small network in every format: Ås to Bø with capacity 2.5, and Bø to Co with 4."""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="n" for="node" attr.name="label"/>
<key id="c" for="edge" attr.name="Capacity"><default>4</default></key>
<graph edgedefault="undirected">
<node id="1"><data key="n">Ås</data></node><node id="2"><data key="n">Bø</data></node><node id="Co"/>
<edge source="1" target="2"><data key="c">2.5</data></edge><edge source="2" target="Co"/>
</graph></graphml>"""

_YED_NODE = """<node id="n{0}"><data key="g"><y:ShapeNode><y:Geometry x="{0}0" y="5" width="2" height="2"/>
<y:NodeLabel>{1}</y:NodeLabel></y:ShapeNode></data></node>"""
_YED_EDGE = """<edge source="n{}" target="n{}"><data key="e"><y:PolyLineEdge>
<y:Arrows source="{}" target="none"/><y:EdgeLabel>{}</y:EdgeLabel></y:PolyLineEdge></data></edge>"""
YED = f"""<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="g" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
{_YED_NODE.format(1, "Ås")}{_YED_NODE.format(2, "Bø")}{_YED_NODE.format(3, "Co")}
{_YED_EDGE.format(1, 2, "none", "2.5")}{_YED_EDGE.format(3, 2, "standard", "4")}
</graph></graphml>"""

GML = """Creator "a test"
graph [
  # Longitude and latitude are known for two of the nodes.
  node [ id 0 label "&#197;s" Longitude 10.8 Latitude 59.7 ]
  node [ id 1 label "Bø" Longitude 9.1 Latitude 59.4 ]
  node [ id 2 label "Co" ]
  edge [ source 0 target 1 capacity 2.5 ]
  edge [ source 1 target 2 capacity 4 graphics [ width 3 ] ]
]"""

GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="bandwidth" type="double"/></attributes>
<nodes><node id="a" label="Ås"><viz:position x="1" y="2"/></node><node id="b" label="Bø"/><node id="c" label="Co"/></nodes>
<edges><edge source="a" target="b" type="undirected"><attvalues><attvalue for="0" value="2.5"/></attvalues></edge>
<edge source="b" target="c" weight="9"><attvalues><attvalue for="0" value="4"/></attvalues></edge></edges>
</graph></gexf>"""

NODE_LINK = """{"directed": true, "graph": {}, "nodes": [{"id": "Ås", "pos": [0, 1]}, {"id": 5, "name": "Bø"}, {"id": "Co"}],
"links": [{"source": "Ås", "target": 5, "capacity": 2.5}, {"source": 5, "target": "Co", "capacity": 4}]}"""

DIMACS = "c a comment\np max 3 2\nn 1 s\nn 3 t\na 1 2 2.5\na 2 3 4\n"

TNTP = """<NUMBER OF NODES> 3
<FIRST THRU NODE> 2
<NUMBER OF LINKS> 2
<END OF METADATA>
~ init_node term_node capacity length ;
\t1\t2\t2.5\t9\t;
\t2\t3\t4\t9\t;
"""

SNDLIB = """?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
)
NODES (
  Ås ( 10.8 59.7 )
  Bø ( 9.1 59.4 )
  Co
)
LINKS (
  one ( Ås Bø ) 2.50 0.00 0.00 0.00 ( 40.00 1.00 )
  two ( Bø Co ) 4.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  d ( Ås Co ) 1 2.00 UNLIMITED
)
ADMISSIBLE_PATHS (
  d (
    P_0 ( one two )
  )
)
"""

_SND_LINK = (
    "<link "
    "id='{0}{1}'><source>{0}</source><target>{1}</target><preInstalledModule><capacity>{2}</capacity></preInstalledModule></link>"
)
SNDLIB_XML = f"""<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes><node id="Ås"/><node id="Bø"/><node id="Co"/></nodes>
<links>{_SND_LINK.format("Ås", "Bø", 2.5)}{_SND_LINK.format("Bø", "Co", 4)}</links></networkStructure>
<demands><demand id="d"><source>Ås</source><target>Co</target><demandValue>2</demandValue></demand></demands>
</network>"""

DOT = """/* a comment */ strict digraph "the net" {
  graph [rankdir=LR]; node [shape=box]
  1 [label="Ås", pos="1,2!"]; "Bø"; Co
  subgraph cluster { edge [capacity=2.5]; 1:e -> "Bø" [dir=both] }
  Co -> { "Bø" } [dir=back, capacity="4"]  // drawn from right to left
}"""

CYTOSCAPE = """{"elements": [{"data": {"id": "1", "name": "Ås"}, "position": {"x": 1, "y": 2}},
{"data": {"id": "Bø"}}, {"data": {"id": "Co"}}, {"data": {"source": "1", "target": "Bø", "capacity": 2.5}},
{"data": {"source": "Bø", "target": "Co", "capacity": 4}}]}"""

REPETITA = """NODES 4
label x y
unused 0.0 0.0
Ås 10.8 59.7
Bø 9.1 59.4
Co 0.0 0.0

EDGES 3
label src dest weight bw delay
e0 1 2 10 2.5 3
e1 2 3 10 4 3
e2 2 1 30 2.5 3
"""

PYNTM = """INTERFACES_TABLE
node_object_name\tremote_node_object_name\tname\tcost\tcapacity\tcircuit_id
Ås\tBø\tone\t10\t2.5\t1
Bø\tCo\ttwo\t10\t4\t2
Co\tBø\tthree\t10\t4\t2
Bø\tÅs\tfour\t30\t2.5\t1

NODES_TABLE
name\tlon\tlat
Ås\t10.8\t59.7

DEMANDS_TABLE
source\tdest\ttraffic\tname
Ås\tCo\t2\t''

RSVP_LSP_TABLE
source\tdest\tname
Ås\tCo\tlsp
"""

NET2PLAN = """<network name="n" version="6">
<node id="2" name="Ås" xCoord="10.8" yCoord="59.7"/><node id="3" name="Bø" xCoord="9.1" yCoord="59.4"/>
<node id="4" name="Co" xCoord="9" yCoord="58"/>
<layer id="0" name="WDM"><link id="20" originNodeId="2" destinationNodeId="4" capacity="80"/></layer>
<layer id="1" name="IP" isDefaultLayer="true" linkCapacityUnitsName="Gbps" demandTrafficUnitsName="Mbps">
<link id="5" originNodeId="2" destinationNodeId="3" capacity="2.5" lengthInKm="101.5" bidirectionalPairId="7"/>
<link id="6" originNodeId="3" destinationNodeId="4" capacity="4.0" bidirectionalPairId="-1"/>
<link id="7" originNodeId="3" destinationNodeId="2" capacity="2.5" lengthInKm="101.5" bidirectionalPairId="5"/>
<demand id="8" ingressNodeId="2" egressNodeId="4" offeredTraffic="2000"/></layer>
<srg id="9" name="fjord" links="5 7 6" nodes="" meanTimeToFailInHours="8748.0" meanTimeToRepairInHours="12.0"/></network>"""

# The text, and which of the two links are one-way.
EXAMPLES = {
    "GraphML": (GRAPHML, [False, False]),
    "yEd": (YED, [False, True]),
    "GML": (GML, [False, False]),
    "GEXF": (GEXF, [False, True]),
    "node-link": (NODE_LINK, [True, True]),
    "DIMACS": (DIMACS, [True, True]),
    "TNTP": (TNTP, [True, True]),
    "DOT": (DOT, [False, True]),
    "Cytoscape": (CYTOSCAPE, [False, False]),
    "REPETITA": (REPETITA, [False, True]),
    "pyNTM": (PYNTM, [False, False]),
    "Net2Plan": (NET2PLAN, [False, True]),
    "SNDlib": (SNDLIB, [False, False]),
    "SNDlib XML": (SNDLIB_XML, [False, False]),
}
