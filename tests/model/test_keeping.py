import mfbp
from mfbp.model import edits
from mfbp.model.keeping import kept, last_link_id, renamings

PAIR = mfbp.Network.from_links(
    [("s", "t", 4), mfbp.Link("s", "t", 10, groups=("duct",))], source="s", sink="t"
)


def adding(capacity, **changes):
    return mfbp.Scenario(added_links=[mfbp.Link("s", "t", capacity, id="new 1")], **changes)


def flows_after_keeping(scenario, *saved):
    study = kept(mfbp.Study(PAIR, scenarios=saved), scenario)
    networks = [study.network, *(other.applied(study.network) for other in study.scenarios)]
    return [mfbp.solve(network, 0).max_flow for network in networks]


def test_another_scenarios_new_link_comes_on_top_and_the_same_one_is_not_added_twice():
    assert flows_after_keeping(adding(5), adding(7), adding(5)) == [19, 26, 19]


def test_changes_to_a_new_link_follow_it_to_its_id():
    grown, failed = adding(5, capacities={"new 1": 6}), adding(5, failed_links="new 1")
    assert flows_after_keeping(grown, failed, adding(7, failed_links="new 1")) == [20, 14, 20]


def test_scenarios_about_a_removed_link_or_group_still_apply():
    saved = [
        mfbp.Scenario(failed_links=["1", "2"]),
        mfbp.Scenario(failed_groups="duct"),
        mfbp.Scenario(capacities={"1": 6, "2": 99}),
    ]
    assert flows_after_keeping(mfbp.Scenario(failed_links="2"), *saved) == [4, 0, 4, 6]


def test_no_new_link_takes_an_id_that_a_scenario_speaks_of():
    assert last_link_id(mfbp.Study(PAIR, scenarios=(mfbp.Scenario(failed_links="9"),))) == 9


def test_a_merge_is_a_renaming_and_a_deletion_is_none():
    network = mfbp.Network.from_links([("bonn", "t", 1), ("Bonn", "t", 2)])
    assert renamings(network, edits.rename_node(network, "bonn", "Bonn")) == {"bonn": "Bonn"}
    assert renamings(network, edits.remove_nodes(network, ["bonn"])) == {}


def test_a_saved_scenario_no_longer_sets_what_has_been_kept():
    plan = mfbp.Scenario(capacities={"1": 9}, link_changes=[("1", "metric", 3)])
    more = mfbp.Scenario(capacities={"1": 9, "2": 20})
    study = kept(mfbp.Study(PAIR, scenarios=(plan, more)), plan)
    assert study.scenarios == (mfbp.Scenario(), mfbp.Scenario(capacities={"2": 20}))
