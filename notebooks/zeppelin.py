"""Writes a Zeppelin note for each Jupyter notebook here. Run it after changing a notebook."""

import json
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent


def note(notebook: Path) -> str:
    """The text of the Zeppelin note that has a paragraph for each of the notebook's cells."""
    paragraphs: list[dict[str, Any]] = []
    for number, cell in enumerate(json.loads(notebook.read_text(encoding="utf-8"))["cells"]):
        prose = cell["cell_type"] == "markdown"
        paragraphs.append(
            {
                "id": f"paragraph_{number}",
                "jobName": f"paragraph_{number}",
                "text": ("%md\n" if prose else "%spark.pyspark\n") + "".join(cell["source"]),
                "config": {"editorHide": prose, "enabled": True},
                "settings": {"params": {}, "forms": {}},
                "status": "READY",
            }
        )
    content = {
        "name": f"spark-rpca/{notebook.stem}",
        "defaultInterpreterGroup": "spark",
        "version": "0.12.0",
        "paragraphs": paragraphs,
        "noteParams": {},
        "noteForms": {},
        "config": {},
        "info": {},
    }
    return json.dumps(content, indent=1) + "\n"


if __name__ == "__main__":
    for source in sorted(HERE.glob("*.ipynb")):
        (HERE / "zeppelin" / f"{source.stem}.zpln").write_text(note(source), encoding="utf-8")
