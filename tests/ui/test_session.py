from dataclasses import replace

import pytest

import mfbp
from mfbp.model import edits
from mfbp.ui import session as sessions
from mfbp.ui.session import Session

LINE = mfbp.Network.from_links([("a", "b", 4), ("b", "c", 3)], source="a", sink="c")
OTHER = mfbp.Network.from_links([("x", "y", 1)], source="x", sink="y")


def resize(session, capacity, **options):
    return session.edit(lambda n: edits.change_link(n, 0, capacity=capacity), **options)


def capacity(session):
    return session.network.link(0).capacity


@pytest.fixture
def session():
    return Session(mfbp.Study(LINE))


def test_undo_and_redo_walk_the_edits_and_leave_the_question(session):
    resize(session, 5)
    resize(session, 6)
    session.ask(target="2")
    session.undo()
    session.undo()
    session.undo()  # there is nothing more to undo
    assert (capacity(session), session.study.question.target) == (4, "2")
    session.redo()
    assert capacity(session) == 5
    resize(session, 9)
    session.redo()
    assert capacity(session) == 9


def test_a_refused_edit_changes_nothing_and_says_why(session):
    assert not resize(session, -1, where="here")
    assert (session.network, session.past, session.notice.where) == (LINE, [], "here")
    assert "negative" in str(session.notice.text)


def test_edits_of_one_step_are_undone_together(session):
    for value, step in ((5, 1), (6, 2), (7, 2)):
        resize(session, value, undo_step=step)
    session.undo()
    assert capacity(session) == 5


def test_undoing_an_opening_brings_back_the_question_and_the_tried_changes(session):
    session.ask(target="2")
    session.trial = tried = mfbp.Scenario(failed_links="1")
    session.open(mfbp.Study(OTHER))
    assert session.trial.is_empty and session.closed[0].trial == tried
    session.undo()
    assert (session.network, session.study.question.target, session.trial) == (LINE, "2", tried)


def test_the_history_is_bounded(session, monkeypatch):
    monkeypatch.setattr(sessions, "UNDO_STEPS", 3)
    for value in range(10, 20):
        resize(session, value)
    for _ in range(10):
        session.undo()
    assert capacity(session) == 16


def test_growth_scales_the_asked_network_only():
    session = Session(mfbp.Study(LINE.with_demands([("a", "c", 2)])))
    session.ask(growth="150%")
    assert (session.asked_network.demands[0].size, session.network.demands[0].size) == (3, 2)


def test_a_study_with_demands_and_no_pair_opens_on_its_worst_two_failures(session):
    demanding = LINE.with_demands([("a", "c", 2)])
    session.open(mfbp.Study(demanding))
    assert not session.study.question.traffic
    session.open(mfbp.Study(demanding.between([], [])))
    question = session.study.question
    assert (question.traffic, question.use_budget, question.failures) == (True, True, 2)


def test_all_that_names_a_node_follows_its_renaming_and_the_undoing_of_that():
    def naming(node):
        return mfbp.Scenario(failed_nodes=node, added_links=[(node, "c", 1)])

    def named(session):
        return {session.trial, session.inputs.routes, *session.study.scenarios}

    session = Session(mfbp.Study(LINE, scenarios=(naming("b"),)), trial=naming("b"))
    session.inputs = sessions.Inputs(naming("b"))
    session.edit(lambda network: edits.rename_node(network, "b", "Bonn"))
    assert (named(session), session.notice) == ({naming("Bonn")}, None)
    session.trial = replace(session.trial, failed_links=("1",))
    session.undo()
    assert named(session) == {naming("b"), replace(naming("b"), failed_links=("1",))}


def test_a_deletion_takes_only_its_own_part_of_a_scenario_and_says_so():
    storm = mfbp.Scenario("storm", ("1", "2"), "c", added_links=[("a", "c", 1), ("a", "b", 1)])
    study = mfbp.Study(LINE.with_demands([("a", "c", 2), ("a", "b", 1)]), scenarios=(storm,))
    session = Session(study, trial=storm)
    session.edit(lambda network: edits.remove_nodes(network, ["c"]))
    assert "1 demand; part of the scenario “storm”; part of what you were" in session.notice.text
    session.edit(lambda network: edits.add_links(network, [mfbp.Link("b", "a", 9)]))  # link 2 again
    left = mfbp.Scenario("storm", "1", added_links=[("a", "b", 1)])
    assert (session.trial, *session.study.scenarios) == (left, left)
    session.undo()
    session.undo()
    assert (session.study, session.trial) == (study, storm)


def test_undoing_kept_changes_brings_back_the_trial_and_the_target(session):
    session.trial = tried = mfbp.Scenario(capacities={"1": 2})
    fixed = mfbp.Study(tried.applied(LINE), mfbp.Question(target="1.5"))
    session.change(lambda _: fixed, trial=mfbp.Scenario())
    session.undo()
    assert (session.trial, session.study.question.target) == (tried, "50%")
    session.redo()
    assert (session.trial, session.study.question.target) == (mfbp.Scenario(), "1.5")
