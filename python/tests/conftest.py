import os
import subprocess
from pathlib import Path

import pytest

import sparkrpca

# These tests check plumbing on small data, and Spark starts twice as fast without C2.
os.environ["SPARK_SUBMIT_OPTS"] = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m"
os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def spark():
    session = sparkrpca.session("local[2]", {"spark.ui.showConsoleProgress": "false"})
    yield session
    session.stop()


@pytest.fixture(scope="session")
def run():
    """Runs a command in a folder, requires success and returns its standard output."""

    def run_in(folder, *command):
        done = subprocess.run(
            [str(part) for part in command], cwd=folder, capture_output=True, text=True, timeout=600
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run_in


@pytest.fixture(scope="session")
def demo(tmp_path_factory, run):
    """The output of the installed command's demo, made outside the checkout."""
    folder = tmp_path_factory.mktemp("installed")
    run(folder, "rpca", "demo", "--out", "rpca-demo")
    return folder / "rpca-demo"
