import os
import shutil
import subprocess
from pathlib import Path

import pytest
from connect_server import connect_server

import sparkrpca

# These tests check plumbing on small data, and Spark starts twice as fast without C2.
os.environ["SPARK_SUBMIT_OPTS"] = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC "
    f"-XX:MetaspaceSize=256m -Xlog:disable {os.environ.get('SPARK_SUBMIT_OPTS', '')}"
)
os.environ["MPLBACKEND"] = "Agg"


def pytest_addoption(parser):
    parser.addoption("--connect", action="store_true", help="reach Spark through Spark Connect")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def spark(request, tmp_path_factory):
    if request.config.getoption("--connect"):
        with connect_server(tmp_path_factory.mktemp("connect")) as url:
            session = sparkrpca.session(remote=url)
            yield session
            session.stop()
    else:
        with sparkrpca.session("local[2]", {"spark.ui.showConsoleProgress": "false"}) as session:
            yield session


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # Not beside every Spark that is tested.

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("the reports are tested in Chromium, which is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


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
