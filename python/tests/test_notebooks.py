import json
import runpy
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parents[2] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))

# What each notebook's text claims, checked on its variables once it has run.
CLAIMS = {
    "1-separate-a-video": "len(timeline) == 240 and len(row.blobs) >= 3",
    "2-anomalies-in-metrics": "model.rank == 2 and anomalous[300, 5] and anomalous[565, 1]",
    "3-live-stream": "[abs(r.time - r.changeLag - 700) < 6 for r in tracked if r.change] == [True]",
    "4-choose-a-method": "scores['ordinary PCA'] > 5 * scores['rairls, rank 4']",
}


def test_the_zeppelin_notes_are_current():
    note = runpy.run_path(str(FOLDER / "zeppelin.py"))["note"]
    saved = {path.stem: path.read_text() for path in (FOLDER / "zeppelin").iterdir()}
    assert saved == {path.stem: note(path) for path in NOTEBOOKS}, "run notebooks/zeppelin.py"
    assert saved.keys() == CLAIMS.keys()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_from_the_top_and_draws(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(f"assert {CLAIMS[path.stem]}"))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
@pytest.mark.parametrize("name", CLAIMS)
def test_a_zeppelin_note_runs_on_a_session_that_is_already_there(name, spark):
    variables = {"spark": spark}
    for paragraph in json.loads((FOLDER / f"zeppelin/{name}.zpln").read_text())["paragraphs"]:
        interpreter, code = paragraph["text"].split("\n", 1)
        if interpreter == "%spark.pyspark":
            exec(code, variables)
    assert variables["spark"] is spark
    assert eval(CLAIMS[name], variables)
    pyplot.close("all")
