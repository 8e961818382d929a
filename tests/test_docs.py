"""The manual's examples run and print what it says, and its links lead somewhere."""

import doctest
import inspect
import operator
import re
import shlex
import shutil

import pytest

import mfbp
from mfbp.analysis.results import NOT_IN_JSON
from tests.conftest import ROOT

INTERNAL_NETWORK_FIELDS = {
    "table",
    "positions",
    "geographic",
    "node_risks",
    "group_risks",
    "no_transit",
    "node_extra",
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text("utf-8"))


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@pytest.fixture(autouse=True)
def in_a_scratch_checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_networks", tmp_path / "sample_networks")
    monkeypatch.chdir(tmp_path)


@pages_with("pycon")
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@pages_with("console")
def test_command_examples(page, cli):
    for command, expected in re.findall(
        r"(?ms)^\$ mfbp (.*?)\n(.*?)(?=^\$ |\Z)", "".join(blocks(page, "console"))
    ):
        _, out, err = cli(*shlex.split(command))
        assert doctest.OutputChecker().check_output(expected, err + out, doctest.ELLIPSIS), (
            err + out
        )


def test_file_examples():
    examples = [
        text for language in ("csv", "json") for text in blocks(ROOT / "docs/formats.md", language)
    ]
    assert [mfbp.read(text.encode()).link_count for text in examples] == [3, 1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_public_surface_is_documented():
    text = (ROOT / "docs/library.md").read_text("utf-8")
    assert [name for name in mfbp.__all__ if not re.search(rf"`{name}\b", text)] == []


def public_callables():
    found = {name: getattr(mfbp, name) for name in mfbp.__all__ if name != "UNLIMITED"}
    methods = ("Network.from_links", "Network.between", "Network.with_demands", "Scenario.applied")
    return found | {name: operator.attrgetter(name)(mfbp) for name in methods}


@pytest.mark.parametrize(("name", "thing"), public_callables().items(), ids=public_callables())
def test_help_is_enough(name, thing):
    text = inspect.getdoc(thing)
    assert ">>>" in text
    if inspect.isclass(thing) and issubclass(thing, Exception | str):
        return
    names = inspect.signature(thing).parameters.keys() - {"self", "offered", "notes"}
    if inspect.isclass(thing):
        # The rest are internal arrays.
        hidden = {
            f.name
            for f in getattr(thing, "__dataclass_fields__", {}).values()
            if f.metadata == NOT_IN_JSON
        }
        names -= hidden | (INTERNAL_NETWORK_FIELDS if thing is mfbp.Network else set())
    else:
        assert "Returns:" in text and ("Raises:" in text or name == "to_json")
    assert [one for one in sorted(names) if not re.search(rf"(?m)^ +\**{one}:", text)] == []


def test_the_manual_shows_true_signatures():
    text = (ROOT / "docs/library.md").read_text("utf-8")
    text = text.replace("PAIR", "source=None, sink=None, traffic=False")
    text = text.replace("RUN", "time_limit=None, stop=None, progress=None")
    for name, thing in public_callables().items():
        if inspect.isroutine(thing) and name != "Scenario.applied":
            signature = inspect.signature(thing)
            bare = [
                p.replace(annotation=p.empty)
                for p in signature.parameters.values()
                if p.name != "self"
            ]
            assert f"`{name}{inspect.Signature(bare)}`" in text
