import os
from pathlib import Path

import pytest

from mfbp.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = Path(os.environ.get("MFBP_REFERENCE", ROOT.parent / "shared" / "reference"))
needs_reference = pytest.mark.skipif(not REFERENCE.is_dir(), reason="no reference cases here")


@pytest.fixture
def cli(capsys):
    """Run the command line; returns its exit status, its output and its messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run
