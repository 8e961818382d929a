import mfbp
from mfbp.ui import answers
from mfbp.ui.session import Session
from mfbp.ui.whatif.keeping import keep


def test_changes_wait_for_the_routing_that_a_percentage_target_needs(monkeypatch):
    monkeypatch.setattr(answers, "intact_traffic_if_ready", lambda _: None)
    network = mfbp.Network.from_links([("a", "b", 4)], demands=[("a", "b", 3)])
    tried = mfbp.Scenario(capacities={"1": 9})
    session = Session(mfbp.Study(network, mfbp.Question(traffic=True)), trial=tried)
    keep(session, tried, "here")
    assert (session.network, session.trial, session.notice.tone) == (network, tried, "warning")
    session.ask(target="2")
    keep(session, tried, "here")
    assert (session.network.link(0).capacity, session.trial) == (9, mfbp.Scenario())
