from dataclasses import replace

import mfbp
from mfbp import Link, Question, Scenario
from mfbp.model import edits
from mfbp.model.merging import with_edits

FILE = b"""from,to,capacity,Spare,Status,Ref,duct
s,a,10G,1G,Planned,R1,
s,a,20G,2G,Live,R2,north
a,t,30G,3G,Live,R3,
s,t,40G,4G,Live,R4,
"""


def edited(study):
    network = edits.change_link(study.network, 1, protected=True, cost=7)
    network = edits.change_link(network, 2, capacity=5 * 10**9)
    network = edits.add_links(edits.remove_links(network, [3]), [Link("s", "new", 10**9)])
    network = edits.set_risk(edits.set_risk(network, "node", "a", cost=3), "group", "north", cost=2)
    scenario = Scenario("storm", failed_links=["1", "3"], capacities={"2": 10**9})
    study = replace(study, network=network.between("s", "t"), scenarios=(scenario,))
    return replace(study, question=Question(target="3G")).renaming("a", "Aachen")


def again(**options):
    before = mfbp.read_study(FILE)
    return with_edits(before, edited(before), mfbp.read_study(FILE, **options))


def test_reading_the_same_way_changes_nothing():
    study, lost = again()
    assert (study, lost) == (edited(mfbp.read_study(FILE)), 0)


def test_another_column_keeps_every_edit():
    study, lost = again(capacity_column="Spare", directed=False)
    network = study.network
    assert [(x.target, x.capacity / 10**9, x.protected, x.directed) for x in network.links()] == [
        ("Aachen", 1, False, False),
        ("Aachen", 2, True, False),
        ("t", 5, False, False),
        ("new", 1, False, True),
    ]
    assert (network.node_risk("Aachen").cost, network.group_risk("north").cost) == (3, 2)
    assert (network.sinks, study.question.target, lost) == (("t",), "3G", 0)


def test_scenarios_follow_their_links():
    assert again(columns="Ref=id")[0].scenarios[0].failed_links == ("R1", "R3")
    study, lost = again(status="Live")
    assert (study.scenarios[0].failed_links, lost) == (("3",), 1)


def test_edited_capacities_follow_a_change_of_unit():
    study, _ = again(unit="Gb/s")
    assert [link.capacity for link in study.network.links()] == [10, 20, 5, 1]
    assert study.scenarios[0].capacities == (("2", 1),)
