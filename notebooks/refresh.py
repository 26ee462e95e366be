"""Runs the Jupyter notebooks here, or those named, and stores their outputs."""

import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbclient
import nbformat

HERE = Path(__file__).parent
FILES: Any = nbformat


def run(paths: Mapping[Path, str]) -> dict[Path, Any]:
    """Runs each notebook and then some code that may check it. They share only a Spark's start."""
    notebooks = {path: FILES.read(path, as_version=4) for path in paths}
    whole = FILES.v4.new_notebook()
    for path, notebook in notebooks.items():
        after = FILES.v4.new_code_cell(f"{paths[path]}\n%reset -f")
        whole.cells += [*notebook.cells, after]
    with tempfile.TemporaryDirectory() as folder:
        options: Any = {"resources": {"metadata": {"path": folder}}, "record_timing": False}
        nbclient.NotebookClient(whole, timeout=600, coalesce_streams=True, **options).execute()
    for notebook in notebooks.values():
        code = [cell for cell in notebook.cells if cell.cell_type == "code"]
        for count, cell in enumerate(code, 1):
            # Spark's log and progress bars tell of the machine, not of the result.
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
            for counted in [cell, *cell.outputs]:
                if "execution_count" in counted:
                    counted.execution_count = count
    return notebooks


if __name__ == "__main__":
    named = [Path(name) for name in sys.argv[1:]] or sorted(HERE.glob("*.ipynb"))
    for path, notebook in run(dict.fromkeys(named, "")).items():
        FILES.write(notebook, path)
