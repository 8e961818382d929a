"""The wheel, installed away from the checkout, and the direction of imports."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.conftest import ROOT


def unpacked_wheel(folder):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_one_name_and_solves(tmp_path):
    site = unpacked_wheel(tmp_path)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["mfbp"]
    sample = site / "mfbp/_app/sample_networks/backbone.json"
    environment = os.environ | {"PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "mfbp", "solve", sample]
    output = subprocess.run(command, cwd=site, env=environment, check=True, capture_output=True)
    assert b"Losing these 2 links" in output.stdout


@pytest.mark.parametrize(
    ("module", "line"),
    [("solvers/flow.py", "from streamlit import button"), ("model/units.py", "import mfbp.views")],
)
def test_the_layering_check_can_fail(module, line, tmp_path):
    shutil.copytree(ROOT / "mfbp", tmp_path / "mfbp", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / "mfbp" / module).open("a", encoding="utf-8") as file:
        file.write(f"{line}\n")
    lint = "import sys, importlinter.cli as cli; sys.exit(cli.lint_imports(no_cache=True))"
    result = subprocess.run([sys.executable, "-c", lint], cwd=tmp_path, capture_output=True)
    assert result.returncode == 1
    assert module.removesuffix(".py").replace("/", ".").encode() in result.stdout


def test_no_flag_is_named_below_the_command_line():
    for path in (ROOT / "mfbp").rglob("*.py"):
        if "cli" not in path.relative_to(ROOT).parts:
            flags = re.findall(r"""(?<![\w<!-])--[a-z]{2}[a-z-]*""", path.read_text("utf-8"))
            assert [flag for flag in flags if not flag.startswith(("--mfbp", "--st-"))] == [], path


def test_help_and_a_small_solve_load_only_what_they_need():
    def loaded(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "mfbp", *arguments]
        log = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stderr.decode()
        return {line.rpartition("|")[2].strip() for line in log.splitlines()}

    assert "numpy" not in loaded("--help")
    heavy = {"scipy", "pandas.core", "numba", "pulp", "networkx", "plotly", "openpyxl", "streamlit"}
    modules = loaded("solve", "sample_networks/backbone.json")
    assert "numpy" in modules and not heavy & modules


def test_scipy_loads_before_the_clock_starts():
    script = (
        "import sys, mfbp; from mfbp.analysis.running import Run; "
        "network = mfbp.grid_network(9, 9); assert 'scipy' not in sys.modules; "
        "Run(1, None, None, network); assert 'scipy.sparse.csgraph' in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
