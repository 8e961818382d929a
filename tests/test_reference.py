"""Public cases with known answers, read where they lie."""

import csv
import io
import json
import zipfile
from decimal import Decimal
from functools import lru_cache

import pytest

import mfbp
from tests.conftest import REFERENCE, needs_reference
from tests.traffic_oracle import reference_network

pytestmark = needs_reference
FILES = REFERENCE / "files"


def rows(name):
    path = REFERENCE / name
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


@lru_cache(maxsize=1)
def instance(name, undirected):
    return mfbp.read(REFERENCE / "instances" / name, directed=undirected == "0")


@pytest.mark.parametrize("row", rows("instances.csv"), ids=lambda r: f"{r['instance']}-{r['phi']}")
def test_instances(row):
    network = instance(row["instance"], row["undirected"])
    methods = ["auto"]
    if row["instance"] == "net10_20_15":
        methods += ["ilp", "interdiction"]
    elif (row["instance"], row["phi"]) == ("RANDOM_300_0.2_3_1", "55632"):
        methods += ["ilp"]
    for method in methods:
        found = mfbp.solve(network, row["phi"], method=method)
        assert (found.status, found.cost, found.max_flow) == (
            "optimal",
            int(row["cost"]),
            int(row["max_flow"]),
        )


@pytest.mark.parametrize("row", rows("files.csv"), ids=lambda row: row["file"])
def test_files(row, cli):
    default = ["--default-capacity", row["default_capacity"]] if row["default_capacity"] else []
    ends = ["--source", row["source"], "--sink", row["sink"]]
    status, out, _ = cli("sweep", FILES / row["file"], *ends, *default, "--unit-costs", "--json")
    steps = json.loads(out, parse_float=Decimal)["steps"]
    assert status == 0
    assert [step["remaining_flow"] for step in steps] == list(
        map(Decimal, row["worst_flows"].split())
    )
    assert mfbp.read(FILES / row["file"], default_capacity=1).link_count == int(row["links"])


@pytest.mark.parametrize(
    ("file", "links"),
    [
        ("gephi/LesMiserables.gexf", 254),
        ("sndlib/polska.txt", 18),
        ("sndlib/germany50.xml", 88),
        ("tntp/SiouxFalls_net.csv", 76),
        ("zoo/Interoute.gml", 158),
    ],
)
def test_files_without_capacities_ask_for_one(file, links):
    with pytest.raises(mfbp.InputError, match=f"None of the {links} links has a capacity"):
        mfbp.read(FILES / file)
    assert mfbp.read(FILES / file, default_capacity=5).table.assumed.sum() == links


def test_the_yed_drawing_is_the_zoo_network():
    drawn, published = (
        mfbp.read(FILES / name) for name in ("yed/Rediris_yed.graphml", "zoo/Rediris.gml")
    )
    assert drawn.unit == published.unit == "b/s"
    assert not drawn.table.directed.any()
    assert sorted(drawn.table.capacity) == sorted(published.table.capacity)
    assert mfbp.solve(drawn, 0, source="Nacional", sink="Cataluna").max_flow == 21244000000


def test_a_zipped_instance_is_the_folder():
    folder, packed = REFERENCE / "instances" / "net10_20_15", io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in folder.iterdir():
            archive.write(file, f"{folder.name}/{file.name}")
        archive.writestr("__MACOSX/net10_20_15/._link.csv", b"\0\5")
    assert mfbp.read(packed.getvalue()) == mfbp.read(folder)


@pytest.mark.parametrize("row", rows("traffic.csv"), ids=lambda row: row["name"])
def test_peers_files_with_their_demands(row):
    network = reference_network(row["name"])
    found = (len(network.nodes), network.link_count, network.demands.size.total())
    assert found == (int(row["nodes"]), int(row["links"]), int(row["offered"]))


def test_a_real_net2plan_file():
    network = mfbp.read(REFERENCE / "traffic" / "example7nodes_withTraffic.n2p")
    assert (len(network.nodes), network.link_count, len(network.demands)) == (7, 8, 42)
    assert float(network.demands.size.total()) == pytest.approx(100)
    assert network.table.length.given.all()
