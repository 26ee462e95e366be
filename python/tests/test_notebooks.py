import re
import runpy
from pathlib import Path

import nbformat
import pytest

FOLDER = Path(__file__).resolve().parents[2] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))

# What each notebook's text claims, checked on its variables once it has run.
CLAIMS = {
    "1-review-a-recorder": """
visits = video.events.orderBy("event").collect()
assert [(v.kind, round((v.first_frame + v.last_frame) / 20)) for v in visits] == [
    ("activity", 15), ("activity", 37)], visits
assert spark.read.format("frames").load(out).count() == event.last_frame - event.first_frame + 1
""",
    "2-incidents-across-hosts": """
assert {(i.host, i.columns[0]) for i in incidents.collect()} == {
    ("web1", "cpu"), ("web2", "latency")}
assert lasting.select("host", "columns").distinct().collect() == [("web0", ["network"])]
""",
    "3-watch-a-stream": """
assert quiet == 0
assert [row[:4] for row in spark.table("alerts").collect()] == [
    ("2025-03-14 08:07:00", "north", "pressure", 3)]
""",
    "4-choose-a-method": """
assert scores["rairls"][0] == 4 and scores["ordinary PCA"][1] > 5 * scores["rairls"][1]
assert max(curves, key=lambda method: curves[method][775]) == "stoc"
""",
}


def pictures(notebook):
    shown = (
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    )
    return sum("image/png" in data or "<img" in data.get("text/html", "") for data in shown)


def test_the_notebooks_run_bear_out_their_text_and_draw_what_is_stored(monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    run = runpy.run_path(str(FOLDER / "refresh.py"))["run"]
    for path, notebook in run({path: CLAIMS[path.stem] for path in NOTEBOOKS}).items():
        assert pictures(notebook) == pictures(nbformat.read(path, as_version=4)) > 0, path.name


@pytest.mark.parametrize("name", CLAIMS)
def test_stored_outputs_are_small_and_name_no_machine(name):
    text = (FOLDER / f"{name}.ipynb").read_text()
    assert len(text) < 150_000
    assert not re.search(r"[^\w+/]/(tmp|home|Users|var|usr)/|site-packages", text)
