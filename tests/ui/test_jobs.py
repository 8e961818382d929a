"""Work in a solver process."""

from dataclasses import replace

import mfbp
from mfbp.ui.jobs import Job


def test_the_page_may_use_a_network_while_it_is_being_sent():
    class Meddling(str):
        def __reduce__(self):
            assert network.fingerprint  # cached now, in the middle of the sending
            return str, ("Twins",)

    twins = mfbp.Network.from_links([("s", "t", 10), ("s", "t", 4)], source="s", sink="t")
    network = replace(twins, name=Meddling("Twins"))
    vars(network).pop("fingerprint", None)
    job = Job(mfbp.solve, network, {"phi": 4, "time_limit": 60})
    assert job.done.wait(60)
    assert job.outcome.remaining_flow == 4
