"""One short check from end to end, which dev/run-tests runs on each Spark and through Connect."""

import pickle

import numpy as np
import pyspark
import pytest
from py4j.protocol import Py4JJavaError
from pyspark.errors import IllegalArgumentException, PySparkException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.sql.utils import is_remote

import sparkrpca
from sparkrpca import ml

NAMES = [f"m{i}" for i in range(8)]
SPIKE = (150, 4)


@pytest.fixture(scope="module")
def clean():
    random = np.random.default_rng(0)
    return random.normal(size=(200, 2)) @ random.normal(size=(2, 8))


@pytest.fixture(scope="module")
def table(spark, clean):
    seen = clean + np.random.default_rng(1).normal(0, 0.01, clean.shape)
    seen[SPIKE] += 9
    rows = [(t, t % 2, *values) for t, values in enumerate(seen.tolist())]
    return spark.createDataFrame(rows, ["time", "host", *NAMES]).coalesce(1)


@pytest.fixture(scope="module")
def camera(tmp_path_factory):
    """Sixty frames of a still scene, which a bright square crosses in the last twenty."""
    folder = tmp_path_factory.mktemp("camera")
    random = np.random.default_rng(2)
    scene = random.uniform(40, 120, (48, 64))
    for frame in range(60):
        picture = scene + random.normal(0, 1, scene.shape)
        if frame >= 40:
            picture[square(frame)] = 240
        (folder / f"{frame:03}.pgm").write_bytes(b"P5 64 48 255\n" + picture.astype("u1").tobytes())
    return str(folder)


def square(frame):
    mask = np.zeros((48, 64), bool)
    mask[18:30, 2 * (frame - 40) : 2 * (frame - 40) + 12] = True
    return mask


def overlap(image, truth):
    mask = sparkrpca.to_numpy(image) > 0
    return (mask & truth).sum() / (mask | truth).sum()


def column(frame, name):
    return np.array([row[1].toArray() for row in sorted(frame.select("time", name).collect())])


def largest(values):
    return np.unravel_index(np.abs(values).argmax(), values.shape)


def offload(model):
    """Makes a Connect server forget a model, as it does when idle, but for the copy on its disk."""
    if is_remote() and not pyspark.__version__.startswith("4.0"):
        client = pyspark.sql.SparkSession.active().client
        assert client._delete_ml_cache([model._java_obj.ref_id], evict_only=True)


def test_session_gives_the_running_one(spark):
    assert sparkrpca.session(config={"my.setting": "given"}) is spark
    assert spark.conf.get("my.setting") == "given"


def test_a_saved_pipeline_recovers_the_truth(table, clean, tmp_path):
    stages = [VectorAssembler(inputCols=NAMES, outputCol="features"), ml.RobustPCA(inputCols=[])]
    Pipeline(stages=stages).fit(table).save(str(tmp_path / "fitted"))
    fitted = PipelineModel.load(str(tmp_path / "fitted"))
    model = fitted.stages[-1]
    offload(model)
    np.testing.assert_allclose(column(fitted.transform(table), "lowRank"), clean, atol=0.05)
    assert (model.rank, model.numFeatures, model.absentFeatures) == (2, 8, [])
    basis = model.basis.toArray()
    np.testing.assert_allclose(clean @ basis @ basis.T, clean, atol=0.05)
    truth = np.linalg.svd(clean, compute_uv=False)[:2]
    np.testing.assert_allclose(model.singularValues.toArray(), truth, rtol=0.01)
    assert (list(model.centre), list(model.scale)) == ([0] * 8, [1] * 8)
    assert model.noise == pytest.approx(0.01, rel=0.3)
    assert model.summary.converged
    assert (model.getSolver(), model.setScoreThreshold(9).threshold) == ("rairls", 9)


def test_each_key_gets_a_model(table):
    model = ml.RobustPCA(inputCols=NAMES, keyCol="host", standardize=True).fit(table)
    offload(model)
    assert largest(column(model.transform(table), "sparse")) == SPIKE
    assert sorted(map(tuple, model.keys().collect())) == [("0", 100, 2), ("1", 100, 2)]
    assert largest(column(model.forKey("0").transform(table), "sparse")) == SPIKE


def test_a_stream_flags_the_planted_value_and_leaves_its_model(spark, table, tmp_path):
    ml.OnlineRobustPCA(keyCol="key", seed=2**40).save(str(tmp_path / "stage"))
    stage = ml.OnlineRobustPCA.load(str(tmp_path / "stage"))
    assert stage.getSeed() == 2**40
    rows = table.selectExpr("time", "binary('a') key", f"array({','.join(NAMES)}) features")
    rows.write.parquet(str(tmp_path / "rows"))
    stream = spark.readStream.schema(rows.schema).parquet(str(tmp_path / "rows"))
    state = str(tmp_path / "state")
    sink = stage.transform(stream).writeStream.option("checkpointLocation", state)
    sink.trigger(availableNow=True).start(str(tmp_path / "out")).awaitTermination()
    sparse = column(spark.read.parquet(str(tmp_path / "out")), "sparse")
    assert sparse[SPIKE] == pytest.approx(9, abs=0.2)
    if pyspark.__version__.startswith("3."):
        with pytest.raises(sparkrpca.InputError, match=r"readModel needs Spark 4\.0"):
            stage.readModel(spark, state, "a")
    else:
        assert stage.readModel(spark, state, "a").rank == 2


def test_frames_are_decoded_and_separated(spark, root, camera):
    video = root / "spark-integration/src/test/resources/media/h264.mp4"
    # A frame of this video shows its number's low four bits as its left half's grey.
    frame = spark.read.format("frames").load(str(video)).where("frame = 37").first()
    assert sparkrpca.to_numpy(frame.image)[0, 0].mean() == pytest.approx((92 - 16) * 1.164, abs=3)
    separator = ml.ForegroundSeparator(region=[0, 0, 64, 48])
    masks = separator.transform(spark.read.format("frames").load(camera))
    assert overlap(masks.where("frame = 55").first().mask, square(55)) > 0.7


def test_the_functions_find_what_was_planted(table, clean, camera):
    seen = clean.copy()
    seen[SPIKE] += 9
    assert largest(sparkrpca.decompose(seen).sparse) == SPIKE
    strongest = sparkrpca.anomalies(table, NAMES, "time", []).orderBy("score").collect()[-1]
    assert (strongest.time, strongest.metric) == (SPIKE[0], NAMES[SPIKE[1]])
    frames = sparkrpca.separate(camera).frames
    assert overlap(frames.where("frame = 55").first().mask, square(55)) > 0.7


def test_a_refusal_is_one_sentence_and_still_of_pysparks_type(spark):
    ragged = spark.sql("select id time, array_repeat(1d, 3 + int(id)) features from range(2)")
    null = spark.sql("select 0 time, cast(null as array<double>) features")
    wrapped = PySparkException if is_remote() else Py4JJavaError
    cases = [
        (lambda: ml.RobustPCA().fit(ragged), wrapped, "[34]"),
        (lambda: ml.RobustPCA().fit(ragged.limit(0)), wrapped, "no samples"),
        (lambda: ml.OnlineRobustPCA().transform(null).collect(), wrapped, "null"),
        (lambda: ml.RobustPCA(inputCol="x").fit(null), IllegalArgumentException, "no column 'x'"),
    ]
    for use, kind, words in cases:
        with pytest.raises(sparkrpca.InputError, match=words) as caught:
            use()
        assert isinstance(caught.value, kind)
        sentence = str(pickle.loads(pickle.dumps(caught.value)))
        assert sentence == str(caught.value)
        assert not any(mark in sentence for mark in ("\n", "Exception"))
    with pytest.raises(IllegalArgumentException) as caught:
        VectorAssembler(inputCols=["features"], outputCol="v").transform(null).collect()
    assert not isinstance(caught.value, sparkrpca.InputError)
