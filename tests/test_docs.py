"""The manual's examples run and print what it says, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

import mfbp
from tests.conftest import ROOT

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
