"""The installed package and its command, which is the jar under pyspark's real spark-submit."""

import importlib.metadata
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import sparkrpca

FIT = """
from sparkrpca.ml import RobustPCA
rows = spark.range(50).selectExpr("transform(sequence(1, 5), i -> i * sin(id)) features")
print("rank", RobustPCA().fit(rows).rank)
"""


def test_the_package_under_test_is_the_installed_one_with_its_own_jar():
    assert Path(sparkrpca.jar_path()).is_relative_to(Path(sys.prefix).resolve())
    assert Path(shutil.which("rpca")).parent == Path(sys.executable).parent


def test_the_package_the_command_and_the_java_example_have_one_version(root, run):
    version = importlib.metadata.version("sparkrpca")
    assert run(root, "rpca", "--version") == f"spark-rpca {version}\n"
    example = (root / "examples/java/pom.xml").read_text()
    assert re.search(r"spark-rpca_2.13</artifactId>\s*<version>(.*)<", example)[1] == version


def test_the_demo_separates_and_score_agrees(demo, run):
    f = json.loads((demo / "summary.json").read_text())["mean_f"]
    assert f > 0.85
    assert f"F {f:.4f}" in run(demo, "rpca", "score", "street/masks", "scene/groundtruth")


def test_stream_gives_the_masks_of_a_causal_separate(demo, run, tmp_path):
    camera = tmp_path / "cameras/street"
    camera.mkdir(parents=True)
    for frame in range(10, 40):
        image = shutil.copy(demo / f"scene/groundtruth/gt{frame:06}.png", camera)
        os.utime(image, (frame, frame))
    run(tmp_path, "rpca", "separate", "cameras", "--out", "archive", "--causal")
    run(tmp_path, "rpca", "stream", "cameras", "--out", "live", "--checkpoint", "state", "--once")
    archive, live = (
        {mask.name: mask.read_bytes() for mask in (tmp_path / out / "street/masks").iterdir()}
        for out in ("archive", "live")
    )
    assert len(archive) == 30
    assert len(set(archive.values())) > 1
    assert live == archive


def test_a_missing_input_exits_with_one_and_its_name(tmp_path):
    command = ["rpca", "separate", "nowhere.mp4", "--out", "out"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1] == "rpca: nowhere.mp4 does not exist; check the path"


def test_a_submitted_job_gets_the_jar_from_session_and_keeps_its_own(run, tmp_path):
    zipfile.ZipFile(tmp_path / "own.jar", "w").close()
    (tmp_path / "job.py").write_text(f"""
import sparkrpca
spark = sparkrpca.session()
{FIT}
print(spark.sparkContext._jsc.sc().listJars())
""")
    done = subprocess.run(
        ["spark-submit", "--jars", "own.jar", "job.py"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert all(part in done.stdout for part in ("rank 1", "own.jar", "spark-rpca.jar")), done.stderr
    assert "netlib" not in done.stderr


def test_a_running_session_lacks_the_jar_until_session_adds_it(run, tmp_path):
    script = f"""
import sparkrpca.ml
from pyspark.sql import SparkSession
spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
try:
    sparkrpca.ml.RobustPCA()
except RuntimeError as error:
    print(error)
assert sparkrpca.session() is spark
{FIT}
"""
    printed = run(tmp_path, sys.executable, "-c", script)
    assert f"set spark.jars to {sparkrpca.jar_path()}" in printed
    assert "rank 1" in printed


@pytest.mark.parametrize("version", ["1.8.0_402", "11.0.22", None])
def test_an_old_or_missing_java_gets_one_sentence(version, tmp_path):
    if version:
        java = tmp_path / "bin/java"
        java.parent.mkdir()
        java.write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\"' >&2\n")
        java.chmod(0o755)
    variables = {**os.environ, "JAVA_HOME": str(tmp_path)}
    command, python = (
        subprocess.run(words, env=variables, capture_output=True, text=True).stderr
        for words in (["rpca", "demo"], ["python", "-c", "import sparkrpca; sparkrpca.session()"])
    )
    assert re.fullmatch(r"rpca: sparkrpca needs Java 17 or later, and .*JAVA_HOME.*\n", command)
    assert python.endswith(command.removeprefix("rpca"))


def test_java_8_can_load_the_main_class_and_so_be_refused_in_words():
    with zipfile.ZipFile(sparkrpca.jar_path()) as jar:
        main = re.search(r"Main-Class: (\S+)", jar.read("META-INF/MANIFEST.MF").decode())[1]
        assert jar.read(main.replace(".", "/") + ".class")[6:8] == bytes([0, 52])
