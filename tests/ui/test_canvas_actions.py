import pytest

import mfbp
from mfbp.ui.mailbox import Mailbox
from mfbp.ui.network import actions
from mfbp.ui.session import Session

DRAWING = [
    {"action": "node", "item": "n:A", "x": 0, "y": 0},
    {"action": "rename", "item": "n:A", "text": "s", "addedBy": 1},
    {"action": "node", "item": "n:A", "x": 9, "y": 0},
    {"action": "rename", "item": "n:A", "text": "t", "addedBy": 3},
    {"action": "link", "item": "l:1", "from": "n:s", "to": "n:t"},
]


def blank():
    return Session(mfbp.Study(mfbp.Network.from_links([]))), Mailbox({"editor": actions.apply})


def posted(session, *more):
    stamp = {"visit": session.visit, "origin": session.origin, "canvas": "editor"}
    return [stamp | action | {"number": n} for n, action in enumerate((*DRAWING, *more), start=1)]


def typed(text):
    return {"action": "capacity", "item": "l:1", "text": text, "addedBy": 5}


def test_repeated_actions_apply_once_and_s_and_t_become_the_terminals():
    session, mailbox = blank()
    post = posted(session, typed("16"))
    for count in (2, 4, 3, 6, 6):
        mailbox.deliver(session, post[:count])
    assert mfbp.solve(session.network, 0).max_flow == 16
    assert (len(session.past), actions.state_of(session).refused) == (3, {})


@pytest.mark.parametrize("field", ["visit", "origin"])
def test_actions_for_another_visit_or_study_are_not_applied(field):
    session, mailbox = blank()
    mailbox.deliver(session, [action | {field: "other"} for action in posted(session)])
    assert session.network.nodes == ()


@pytest.mark.parametrize(
    ("text", "meant"),
    [("16/5", (16, 5, "")), ("2.5 / 0.5", (2.5, 0.5, "")), ("40 Gb/s/3", (40, 3, "Gb/s"))],
)
def test_a_capacity_is_typed_with_its_cost_and_unit(text, meant):
    session, mailbox = blank()
    mailbox.deliver(session, posted(session, typed(text)))
    link = session.network.link(0)
    assert (link.capacity, link.cost, session.network.unit) == meant


def test_a_refusal_stays_until_its_element_is_mended():
    session, mailbox = blank()
    post = posted(session, typed("lots"), DRAWING[0], typed("3"))
    mailbox.deliver(session, post[:-1])
    assert actions.state_of(session).refused["l:1"].startswith("s → t is still 10.")
    mailbox.deliver(session, post)
    assert not actions.state_of(session).refused


def test_a_link_to_a_node_that_is_gone_makes_no_node():
    session, mailbox = blank()
    stray = {"action": "link", "item": "l:2", "from": "n:s", "to": "n:gone"}
    mailbox.deliver(session, posted(session, stray))
    assert (session.network.nodes, session.network.link_count) == (("s", "t"), 1)
