"""The functions of the package. They also run through Spark Connect and on Spark 3.5."""

import datetime
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import sparkrpca
from sparkrpca.ml import OnlineRobustPCA

HOSTILE = "<img src=x onerror=alert(1)>$\\bad{$"
START = datetime.datetime(2025, 3, 3)


@pytest.fixture(scope="module")
def planted():
    random = np.random.default_rng(0)
    clean = random.normal(size=(200, 3)) @ random.normal(size=(3, 40))
    outliers = (random.random(clean.shape) < 0.03) * 9.0
    return clean, outliers, clean + outliers + random.normal(0, 0.01, clean.shape)


@pytest.fixture(scope="module")
def footage(tmp_path_factory):
    """Colour images of a still scene, which a white square crosses in frames 40 to 69."""
    folder = tmp_path_factory.mktemp("footage") / "it's"
    folder.mkdir()
    scene = np.random.default_rng(1).integers(60, 120, (48, 64, 1)) + np.array([40, 0, -30])
    for frame in range(100):
        picture = scene.astype(np.uint8)
        if 40 <= frame < 70:
            picture[16:28, frame - 35 : frame - 23] = 250
        (folder / f"{frame}.ppm").write_bytes(b"P6 64 48 255\n" + picture.tobytes())
    return folder


def test_an_array_comes_back_split_in_its_own_shape_and_type(spark, planted):
    clean, outliers, seen = planted
    gaps = np.asfortranarray(seen, dtype=np.float32).reshape(200, 5, 8)
    gaps[7, 1, 2] = np.nan
    parts = sparkrpca.decompose(gaps)
    assert (parts.rank, parts.low_rank.dtype, parts.sparse.shape) == (3, np.float32, gaps.shape)
    assert np.abs(parts.low_rank.reshape(clean.shape) - clean).max() < 0.05
    assert np.array_equal(np.abs(parts.sparse.reshape(clean.shape)) > 1, outliers > 0)
    assert "rank 3" in parts._repr_html_()


def test_pandas_keeps_its_labels_and_mixed_units_are_noticed(spark, planted):
    units = 4.0 ** (np.arange(40) % 8)
    table = pd.DataFrame(planted[2] * units, index=pd.date_range(START, periods=200))
    with pytest.warns(UserWarning, match="standardize=True"):
        sparkrpca.decompose(table)
    sparse = sparkrpca.decompose(table, standardize=True).sparse
    assert sparse.index.equals(table.index)
    assert np.array_equal((sparse / units).abs() > 1, planted[1] > 0)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (np.ones(5), {}, "shape"),
        (pd.DataFrame({"host": ["a"], "cpu": [1]}), {}, "'host'. are not numeric"),
        ([[1, np.inf], [2, 3]], {}, "Infinity"),
        (np.eye(3), {"method": "ialm"}, "rairls"),
    ],
)
def test_what_cannot_be_decomposed_is_refused_in_a_line(spark, data, options, words):
    with pytest.raises((TypeError, ValueError, sparkrpca.InputError), match=words) as refusal:
        sparkrpca.decompose(data, **options)
    assert "\n" not in str(refusal.value)


def test_anomalies_and_incidents_name_the_fault_and_draw_names_as_text(spark):
    random = np.random.default_rng(2)
    load = np.sin(np.arange(200) / 7)[:, None] * [1, 2, 3, 4]
    rows = []
    for host, hours in ((HOSTILE, 200), ("quiet", 200), ("new", 3)):
        values = load + random.normal(0, 0.02, load.shape)
        values[120, 1] += host == HOSTILE
        times = [START + datetime.timedelta(hours=hour) for hour in range(hours)]
        rows += [(host, at, *line) for at, line in zip(times, values.tolist(), strict=False)]
    table = spark.createDataFrame(pd.DataFrame(rows, columns=["host", "at", *"a", HOSTILE, *"cd"]))
    fault = START + datetime.timedelta(hours=120)

    with pytest.warns(UserWarning, match="Too few rows to judge for 'new'"):
        incidents = sparkrpca.incidents(table, by="host")
    first = incidents.first()
    assert (first.host, first.start, first.columns) == (HOSTILE, fault, [HOSTILE])
    page = incidents._repr_html_()
    assert "&lt;img src=x" in page
    assert len(re.findall("<img", page)) == 1
    assert sparkrpca.show(incidents).axes[0].get_title("left") == f"{HOSTILE}: {HOSTILE}"
    pyplot.close("all")

    known = table.where("host != 'new'")
    anomalies = sparkrpca.anomalies(known, train=known.where("day(at) < 8"))
    assert anomalies.columns == ["host", "at", "metric", "value", "expected", "score"]
    assert anomalies.orderBy("score").tail(1)[0][:3] == (HOSTILE, fault, HOSTILE)


def test_footage_gives_events_and_masks_that_are_drawn_and_written(spark, footage, tmp_path):
    video = sparkrpca.separate(footage, end=datetime.timedelta(seconds=9), fps=10, hold_frames=90)
    assert video.frames.count() == 90
    assert video.events.select("first_frame", "last_frame").collect() == [(40, 69)]
    peak = video.at_peaks().first()
    assert sparkrpca.to_numpy(peak.mask)[22, peak.frame - 29] == 255
    assert "data:image/jpeg" in video._repr_html_()

    sparkrpca.write_frames(video.frames.where("frame >= 50"), tmp_path, "mask", encoding="mp4")
    written = spark.read.format("frames").load(str(tmp_path / "it's.mp4"))
    assert written.count() == 40
    assert np.count_nonzero(sparkrpca.to_numpy(written.first().image)[..., 0] > 127) in range(
        130, 180
    )
    with pytest.raises(sparkrpca.InputError, match="no option 'strat'"):
        sparkrpca.separate(footage, strat=5).events.count()


def test_planes_are_shown_in_their_colours(spark, footage):
    def first(pixels):
        return spark.read.format("frames").option("pixels", pixels).load(str(footage)).first()

    planes, pixels = (sparkrpca.to_numpy(first(kind).image) for kind in ("planes", "bgr"))
    assert np.abs(planes.astype(int) - pixels).max() <= 2


def test_a_restart_with_another_column_is_refused_in_a_sentence(spark, tmp_path):
    def run(*more):
        (tmp_path / "in" / f"{len(more)}.txt").write_text(str(len(more)))
        rows = spark.readStream.text(str(tmp_path / "in"))
        rows = rows.selectExpr("int(value) as time", "array(1d, 2d) as features", *more)
        writer = OnlineRobustPCA(reorderRows=0).transform(rows).writeStream.format("noop")
        writer.option("checkpointLocation", str(tmp_path / "checkpoint"))
        writer.trigger(availableNow=True).start().awaitTermination()

    (tmp_path / "in").mkdir()
    run()
    with pytest.raises(sparkrpca.InputError, match="input had other columns"):
        run("'r1' as rack")
