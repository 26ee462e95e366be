"""The docs' sh, python and java examples run as written, and their links lead somewhere."""

import os
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def pages_with(language):
    found = [page for page in PAGES if examples(page, language)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.stem)


def prepare(folder, demo):
    """A folder as the docs assume it: the launcher, and the demo's output."""
    (folder / "rpca").symlink_to(ROOT / "rpca")
    shutil.copytree(demo, folder / "rpca-demo")
    return folder


@pages_with("sh")
def test_the_commands_run(page, demo, run, tmp_path):
    run(prepare(tmp_path, demo), "bash", "-eu", "-c", "".join(examples(page, "sh")))


@pages_with("python")
def test_the_python_runs(page, demo, run, tmp_path):
    run(prepare(tmp_path, demo), "python", "-c", "\n".join(examples(page, "python")))


def test_the_java_runs_in_a_project_of_its_own(demo, run, tmp_path):
    project = shutil.copytree(ROOT / "examples/java", tmp_path / "project")
    sources = project / "src/main/java"
    sources.mkdir(parents=True)
    snippets = [code for page in PAGES for code in examples(page, "java")]
    assert examples(ROOT / "README.md", "java")
    for number, code in enumerate(snippets):
        imports = "".join(re.findall(r"^import .*\n", code, re.M))
        body = re.sub(r"^import .*\n", "", code, flags=re.M)
        method = "static void run(org.apache.spark.sql.SparkSession spark) throws Exception"
        (sources / f"Example{number}.java").write_text(
            f"{imports}class Example{number} {{ {method} {{\n{body}}}}}"
        )
    calls = "".join(f"Example{number}.run(spark);\n" for number in range(len(snippets)))
    (sources / "Main.java").write_text(
        "class Main { public static void main(String[] arguments) throws Exception {\n"
        'var spark = org.apache.spark.sql.SparkSession.builder().master("local[2]")\n'
        '.config("spark.ui.enabled", false).config("spark.sql.shuffle.partitions", 2)\n'
        f".getOrCreate();\n{calls}spark.stop();}}}}"
    )
    built = ["compile", "dependency:build-classpath", "-Dmdep.outputFile=classpath"]
    run(project, "mvn", "-B", "-q", f"-Dffmpeg.platform={ffmpeg_platform()}", *built)
    classpath = f"{project}/target/classes{os.pathsep}{(project / 'classpath').read_text()}"
    flags = [f"@{ROOT}/dev/jvm.options", "-XX:TieredStopAtLevel=1"]
    assert "rank 2" in run(prepare(tmp_path, demo), "java", *flags, "-cp", classpath, "Main")


def ffmpeg_platform():
    system = os.uname()
    name = "macosx" if system.sysname == "Darwin" else "linux"
    return f"{name}-{system.machine.replace('aarch64', 'arm64')}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs
