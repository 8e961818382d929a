from dataclasses import replace

import mfbp
from mfbp import samples
from mfbp.model import edits
from mfbp.ui.session import Session
from mfbp.ui.storage import packing
from mfbp.ui.storage.keeper import Keeper


def visit():
    return Session(samples.load("first_steps")), Keeper()


def tell(keeper, session, action, **fields):
    stamp = {"visit": session.visit, "number": keeper.acknowledged + 1}
    keeper.receive(session, [{**fields, **stamp, "action": action}])


def resize(session, capacity):
    session.edit(lambda network: edits.change_link(network, 0, capacity=capacity))


def test_the_network_is_sent_until_it_is_confirmed_and_not_for_a_new_target():
    session, keeper = visit()
    assert keeper.parcels(session) == []
    resize(session, 77)
    (first,) = keeper.parcels(session)
    assert first["listed"] and keeper.parcels(session) == [first]
    tell(keeper, session, "received", key=first["key"], parcel=first["number"])
    session.ask(target="3")
    session.trial = mfbp.Scenario(failed_links="2")
    session.give("goal", "99,9")
    route = mfbp.Link("s", "t", 0, upgrade_cost=7)
    session.inputs = replace(session.inputs, routes=mfbp.Scenario(added_links=[route]))
    (second,) = keeper.parcels(session)
    assert second["body"] == ""
    assert packing.unpack(first["body"], second["state"], second["name"]) == session.version[:3]


def test_the_last_edit_is_sent_even_if_another_study_opens_first():
    session, keeper = visit()
    resize(session, 77)
    session.open(samples.load("grid"))
    edited, sample = keeper.parcels(session)
    assert packing.unpack(edited["body"], "", "")[0].network.link(0).capacity == 77
    assert edited["key"] != sample["key"] and not sample["listed"]


def test_stored_work_opens_unless_the_visitor_has_begun_something():
    stored = {"key": "k", "name": "Mine", "state": "", "body": packing.pack(samples.load("grid"))}
    session, keeper = visit()
    tell(keeper, session, "greet", edits=[], **stored)
    assert (session.network.name, keeper.parcels(session)) == ("Mine", [])
    session, keeper = visit()
    resize(session, 77)
    tell(keeper, session, "greet", edits=[], **stored)
    assert session.network.link(0).capacity == 77


def test_a_network_past_the_limit_is_flagged_and_not_sent(monkeypatch):
    monkeypatch.setattr(packing, "MAX_LINKS", 6)
    session, keeper = visit()
    resize(session, 77)
    assert keeper.parcels(session) == [] and keeper.copy_of(session, session.origin).too_large
    session.edit(lambda network: edits.remove_links(network, [0]))
    assert keeper.parcels(session)[0]["body"]


def test_dropping_tried_changes_on_the_opening_sample_is_stored_too():
    session, keeper = visit()
    session.trial = mfbp.Scenario(failed_links="2")
    keeper.parcels(session)
    session.trial = mfbp.Scenario()
    (parcel,) = keeper.parcels(session)
    assert packing.unpack(parcel["body"], parcel["state"], "")[1].is_empty
