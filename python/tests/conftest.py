"""The tests run against the installed wheel. `make python` sets everything up."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def cli():
    """Runs the binary, which SL2RED names."""
    binary = os.environ.get("SL2RED", ROOT / "target/release/sl2red")
    return lambda *arguments: subprocess.run([binary, *arguments], capture_output=True, text=True)


@pytest.fixture(scope="session")
def root():
    return ROOT
