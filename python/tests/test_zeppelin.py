"""Runs the Zeppelin notes' paragraphs on Spark 3.5, which is Zeppelin's own.

Zeppelin itself is not run. Its ``z`` is stood in for: a form gives its default, and a table is
collected.
"""

import json
import re
import subprocess
from pathlib import Path

import pyspark
import pytest
from matplotlib import pyplot

import sparkrpca

FOLDER = Path(__file__).resolve().parents[2] / "notebooks/zeppelin"

pytestmark = pytest.mark.skipif(
    not pyspark.__version__.startswith("3.5"), reason="dev/run-tests runs these on Spark 3.5"
)

SCALA_Z = """
object z {
  def textbox(name: String, default: String): Object = default
  def show(rows: org.apache.spark.sql.DataFrame): Unit = rows.collect.foreach(println)
}
"""


class Context:
    def __init__(self):
        self.tables = []

    def textbox(self, name, default):
        return default

    def select(self, name, options, default):
        assert default in dict(options)
        return default

    def checkbox(self, name, options, checked):
        assert set(checked) <= set(dict(options))
        return checked

    def show(self, rows):
        self.tables.append(rows.collect())


def paragraphs(name):
    for paragraph in json.loads((FOLDER / f"{name}.zpln").read_text())["paragraphs"]:
        interpreter, code = paragraph["text"].split("\n", 1)
        if interpreter == "%spark.sql":
            yield interpreter, re.sub(r"\$\{[^=]+=([^,}]*)[^}]*\}", r"\1", code)
        elif interpreter != "%md":
            yield interpreter, code


def tables(name, spark):
    z = Context()
    variables = {"spark": spark, "z": z}
    for interpreter, code in paragraphs(name):
        if interpreter == "%spark.sql":
            z.show(spark.sql(code))
        else:
            assert interpreter == "%spark.pyspark"
            exec(code, variables)
    pyplot.close("all")
    return z.tables


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_the_python_notes_find_what_was_planted(spark):
    events, things = tables("1-review-a-recorder", spark)
    assert [event.kind for event in events] == ["activity", "activity"]
    assert things[0].first_seen < 6 < max(thing.last_seen for thing in things)

    (alerts,) = tables("3-watch-a-stream", spark)
    assert [row[:4] for row in alerts] == [("2025-03-14 08:07:00", "north", "pressure", 3)]

    (scores,) = tables("4-choose-a-method", spark)
    assert scores[0][:2] == ("rairls", 4)
    assert scores[0].error < 0.05


def test_the_scala_note_finds_what_was_planted(tmp_path):
    code = [
        f'z.show(spark.sql("""{text}"""))' if interpreter == "%spark.sql" else text
        for interpreter, text in paragraphs("2-incidents-across-hosts")
    ]
    (tmp_path / "note.scala").write_text("{\n" + "\n".join([SCALA_Z, *code]) + "\n}\n")
    local = ["spark.ui.enabled=false", "spark.driver.bindAddress=127.0.0.1"]
    local += ["spark.driver.host=127.0.0.1", "spark.sql.catalogImplementation=in-memory"]
    command = ["spark-shell", "--master", "local[2]", "--jars", sparkrpca.jar_path()]
    done = subprocess.run(
        [*command, *(f"--conf={setting}" for setting in local), "-I", "note.scala"],
        cwd=tmp_path,
        input=":quit\n",
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert re.search(r"\[\d,web1,.*\(cpu\)\]", done.stdout), done.stdout + done.stderr
    assert "[web2,2025-03-06T08:00,latency," in done.stdout
