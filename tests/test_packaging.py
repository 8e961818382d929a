"""The wheel, installed away from the checkout, and the direction of imports."""

import ast
import os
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


# What each part may import besides itself. "core" is the modules at the top of the package.
ALLOWED = {
    "solvers": {"arrays", "errors", "status"},
    "formats": {"core"},
    "analysis": {"core", "formats", "solvers"},
    "views": {"core", "formats", "analysis", "solvers.flow"},
    "cli": {"core", "formats", "analysis", "views", "solvers.methods"},
    "ui": {"core", "formats", "analysis", "views"},
}


@pytest.mark.parametrize("part", ALLOWED)
def test_imports_go_one_way(part):
    for path in (ROOT / "mfbp" / part).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                assert part in ("ui", "cli") or "streamlit" not in {a.name for a in node.names}, (
                    path
                )
            if isinstance(node, ast.ImportFrom) and node.module.startswith("mfbp."):
                module = node.module.removeprefix("mfbp.")
                top = module.partition(".")[0]
                assert {module, top, top if top in ALLOWED else "core"} & {part, *ALLOWED[part]}, (
                    path,
                    module,
                )
