"""The installed package and its command, which is the jar under pyspark's real spark-submit."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import sparkrpca


def test_the_package_under_test_is_the_installed_one_with_its_own_jar():
    assert Path(sparkrpca.jar_path()).is_relative_to(Path(sys.prefix).resolve())
    assert Path(shutil.which("rpca")).parent == Path(sys.executable).parent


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


def test_a_session_without_the_jar_says_which_setting_is_needed(run, tmp_path):
    script = """
from pyspark import SparkConf, SparkContext
from sparkrpca.ml import RobustPCA
SparkContext("local[1]", conf=SparkConf().set("spark.ui.enabled", "false"))
try:
    RobustPCA()
except RuntimeError as error:
    print(error)
"""
    printed = run(tmp_path, sys.executable, "-c", script)
    assert f"set spark.jars to {sparkrpca.jar_path()}" in printed
