import base64
import zlib
from pathlib import Path

import pytest

import mfbp
from mfbp import InputError, Question, Scenario, Study, samples
from mfbp.formats import share_link
from mfbp.formats.share_link import Shared

# Never make this file again: people have links like it, and they must open in every release.
STORED = (Path(__file__).parent / "share_link_v1.txt").read_text().strip().partition("#")[2]


def packed(content, version=1):
    return (
        f"study={version}.{base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip('=')}"
    )


def test_a_link_of_version_1_opens_whole():
    shared = share_link.read(STORED)
    network = shared.study.network
    assert (shared.page, shared.tab, shared.exercise) == ("what_if", "Try it", False)
    assert (network.name, network.unit, network.link_count) == ("European backbone", "Gb/s", 27)
    assert "Zürich" in network.nodes and network.geographic
    assert [scenario.name for scenario in shared.study.scenarios] == ["Storm"]
    assert shared.trial == Scenario(failed_nodes="Milan")
    assert mfbp.solve(network, **shared.study.question.arguments).remaining_flow == 8


@pytest.mark.parametrize("name", samples.NAMES)
def test_every_sample_goes_into_a_link_and_comes_back(name):
    shared = Shared(samples.load(name), "learn", "3 · One ILP", exercise=True)
    fragment = share_link.write(shared)
    assert fragment[-1].isalnum()
    assert share_link.read(f"#{fragment}") == shared


def test_a_link_survives_being_pasted_from_a_mail():
    assert share_link.read(f"{STORED[:70]}%20{STORED[70:]}).") == share_link.read(STORED)


def test_a_damaged_link_never_opens_as_another_network():
    whole = share_link.read(STORED)
    for place in range(0, len(STORED) - 8, 7):
        other = "B" if STORED[place] != "B" else "C"
        for damaged in (STORED[:place], STORED[:place] + other + STORED[place + 1 :]):
            try:
                assert share_link.read(damaged) == whole
            except InputError as error:
                assert "damaged" in str(error)


@pytest.mark.parametrize(
    ("fragment", "says"),
    [
        ("study=1." + "A" * share_link.MAX_LENGTH, "longer than the 60,000 characters"),
        (packed(b" " * (share_link.MAX_UNPACKED + 1)), "more than a link can"),
        (packed(b"{}\n{}", version=2), "newer mfbp"),
        (packed(b"7\n{}"), "damaged"),
        (packed(b"{}\n[]"), "could not be opened"),
        (packed(b"\xff"), "damaged"),
    ],
    ids=range(6),
)
def test_what_cannot_open_says_why(fragment, says):
    with pytest.raises(InputError, match=says):
        share_link.read(fragment)


def test_a_study_that_does_not_fit_gets_no_link():
    assert share_link.write(Shared(Study(mfbp.random_network(200, 0.5)))) is None
    assert share_link.write(Shared(Study(mfbp.random_network(200, 0.15)))) is not None


def test_a_link_holds_every_part_of_the_question():
    question = Question("at_least", "7G", "3", True, ("nodes", "groups"), True, "130%", 2)
    assert not vars(question).items() & vars(Question()).items()
    shared = Shared(Study(samples.load("backbone").network, question))
    assert share_link.read(share_link.write(shared)).study.question == question
