import json
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import mfbp
from mfbp.formats import catalogue
from mfbp.views.layout import placed
from tests.formats.examples import (
    EXAMPLES,
    GML,
    NET2PLAN,
    PYNTM,
    REPETITA,
    SNDLIB,
    SNDLIB_XML,
    TNTP,
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_format_is_told_by_content(name, encoding, tmp_path):
    text, directed = EXAMPLES[name]
    (path := tmp_path / "network.txt").write_bytes(
        f"\n{text}".replace("\n", "\r\n").encode(encoding)
    )
    a, b, c = "123" if name in ("DIMACS", "TNTP", "REPETITA") else ("Ås", "Bø", "Co")
    links = [(x.source, x.target, x.capacity, x.directed) for x in mfbp.read(path).links()]
    assert links == [(a, b, Decimal("2.5"), directed[0]), (b, c, 4, directed[1])]


@pytest.mark.parametrize(
    "writer",
    [
        nx.write_gml,
        nx.write_graphml,
        nx.write_gexf,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
    ],
)
def test_files_that_networkx_writes(writer, tmp_path):
    graph = nx.MultiDiGraph()
    graph.add_edges_from(
        [
            ("s", "Zürich", {"capacity": 1e-3}),
            ("s", "Zürich", {"capacity": 4e11}),
            ("Zürich", "t", {"capacity": 1e12}),
        ]
    )
    writer(graph, tmp_path / "graph")
    assert mfbp.solve(mfbp.read(tmp_path / "graph"), 0, source="s", sink="t").max_flow == Decimal(
        "400000000000.001"
    )


def test_repeated_labels_stay_separate_nodes():
    network = mfbp.read(GML.replace('"Co"', '"Bø"').encode())
    assert network.nodes == ("Ås", "Bø (1)", "Bø (2)")
    with pytest.raises(mfbp.InputError, match=r"Did you mean “Bø \(1\)” or “Bø \(2\)”"):
        network.between("Ås", "Bø")


def test_a_node_without_coordinates_goes_near_its_neighbour():
    network = placed(mfbp.read(GML.encode()))
    assert network.geographic
    assert network.positions[:2].tolist() == [[10.8, 59.7], [9.1, 59.4]]
    assert 0 < np.linalg.norm(network.positions[2] - network.positions[1]) < 1


def test_sndlib_with_nothing_installed_is_not_zero_flow():
    empty = SNDLIB.replace("2.50 0.00", "0.00 0.00").encode()
    with pytest.raises(mfbp.InputError, match="1 of 2 links has no capacity"):
        mfbp.read(empty)
    assert mfbp.read(empty, default_capacity="1G").link(0).capacity == 1000


@pytest.mark.parametrize("text", [SNDLIB, SNDLIB_XML])
def test_demands_can_be_the_targets(text):
    (pair,) = mfbp.pairs(mfbp.read(text.encode()), "demand").pairs
    assert (pair.source, pair.sink, pair.phi, pair.zeta) == ("Ås", "Co", 2, 1)


def test_tntp_zones():
    assert mfbp.read(TNTP.encode()).no_transit == {"1"}


def test_tntp_trips():
    trips = b"<NUMBER OF ZONES> 3\n<END OF METADATA>\n\nOrigin 1\n 1 : 0.0; 3 : 7.5;"
    assert mfbp.read(TNTP.encode(), demands=trips).demands == [("1", "3", Decimal("7.5"))]
    with pytest.raises(mfbp.InputError, match="holds demands"):
        mfbp.read(trips)


def test_repetita_with_its_demands():
    demands = b"DEMANDS 2\nlabel src dest bw\nd0 1 3 2\nd1 2 2 9\n"
    study = mfbp.read_study(REPETITA.encode(), demands=demands)
    link = study.network.link(0)
    assert (link.metric, link.reverse_metric, study.network.demands) == (10, 30, [("1", "3", 2)])
    assert study.question.traffic and study.network.geographic
    assert np.isnan(study.network.positions[3]).all()


def test_pyntm_costs_are_metrics_and_tunnels_are_named():
    network = mfbp.read(PYNTM.encode())
    assert [(x.cost, x.metric, x.reverse_metric) for x in network.links()] == [
        (1, 10, 30),
        (1, 10, None),
    ]
    assert network.demands == [("Ås", "Co", 2)]
    assert "RSVP" in network.notes[0]


def test_net2plan_layers_units_and_groups():
    network = mfbp.read(NET2PLAN.encode())
    assert (network.unit, network.demands) == ("Gb/s", [("Ås", "Co", 2)])
    assert (network.link(0).length, len(network.groups["fjord"])) == (Decimal("101.5"), 2)
    assert network.group_risk("fjord") == mfbp.Risk(mtbf=8748, mttr=12)
    assert "“WDM”" in network.notes[0]
    assert mfbp.read(NET2PLAN.encode(), sheet="WDM").link(0).capacity == 80


def test_the_catalogue_says_that_it_is_simplified_and_keeps_diagrams_off_the_map():
    polska, india = (catalogue.load(f"sndlib/{name}", "10G") for name in ("polska", "india35"))
    assert "simplified" in polska.description
    assert (polska.network.geographic, india.network.geographic) == (True, False)
    assert polska.network.link(0).length and india.network.link(0).length is None


def test_every_backbone_in_the_catalogue_opens_with_assumed_capacities():
    assert len(catalogue.backbones()) > 200
    for backbone in catalogue.backbones():
        network = catalogue.load(backbone.key, "10G", "core").network
        assert network.table.assumed.all()
        assert set(network.table.capacity) <= {10_000, 40_000}
