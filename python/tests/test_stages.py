import re
import sys

import numpy as np
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.linalg import Vectors

import sparkrpca
from sparkrpca import ml

STAGES = [
    ml.CompressiveSampler,
    ml.ForegroundSeparator,
    ml.FrameVectorizer,
    ml.OnlineRobustPCA,
    ml.RobustPCA,
    ml.AnomalyFinder,
    ml.IncidentFinder,
]
NAMES = [f"m{i}" for i in range(12)]


@pytest.fixture(scope="module")
def planted():
    random = np.random.default_rng(0)
    clean = random.normal(size=(300, 2)) @ random.normal(size=(2, 12))
    seen = clean + random.normal(0, 0.01, clean.shape)
    seen[200, 4] += 9
    return clean, seen


@pytest.fixture(scope="module")
def table(spark, planted):
    rows = [(t, *values) for t, values in enumerate(planted[1].tolist())]
    return spark.createDataFrame(rows, ["time", *NAMES]).cache()


def column(frame, name):
    rows = sorted(frame.select("time", name).collect(), key=lambda row: row.time)
    return np.array([row[name].toArray() for row in rows])


@pytest.mark.parametrize("stage_class", STAGES)
def test_params_are_javas_with_their_docs_defaults_getters_and_setters(spark, stage_class):
    stage, java = stage_class(), stage_class._java_class()()
    assert {p.name: p.doc for p in stage.params} == {p.name(): p.doc() for p in java.params()}
    for param in stage.params:
        title = param.name[0].upper() + param.name[1:]
        assert stage.hasDefault(param) == java.hasDefault(java.getParam(param.name))
        if stage.hasDefault(param):
            default, expected = getattr(stage, "get" + title)(), getattr(java, "get" + title)()
            assert default == (list(expected) if isinstance(default, list) else expected)
            assert getattr(stage, "set" + title)(default).isSet(param)
            assert stage_class(**{param.name: default}).isSet(param.name)


def test_named_columns_get_a_model_for_each_key(table, tmp_path):
    hosts = table.selectExpr("*", "time % 2 as host")
    fitted = ml.RobustPCA(inputCols=NAMES, keyCol="host", standardize=True).fit(hosts)
    fitted.save(str(tmp_path / "model"))
    model = ml.RobustPCAModel.load(str(tmp_path / "model")).setCellScoresCol("cells")
    cells = column(model.transform(hosts), "cells")
    assert np.unravel_index(cells.argmax(), cells.shape) == (200, 4)
    assert sorted(map(tuple, model.keys().collect())) == [("0", 150, 2), ("1", 150, 2)]
    assert model.forKey("1").setScoreThreshold(9).threshold == 9
    assert model.forKey(1).centre == model.forKey("1").centre != model.forKey(0).centre
    with pytest.raises(TypeError, match="as Spark casts it"):
        model.forKey(1.0)
    with pytest.raises(sparkrpca.InputError, match=r"^there is a model for each key"):
        _ = model.rank


def test_a_default_fit_of_mixed_units_warns(table):
    mixed = table.selectExpr(*(f"{name} * {4**i} as {name}" for i, name in enumerate(NAMES[:6])))
    with pytest.warns(UserWarning, match="standardize"):
        ml.RobustPCA(inputCols=NAMES[:6]).fit(mixed)


def test_every_java_stage_has_a_wrapper(root):
    sources = (root / "spark-integration/src/main/java/sparkrpca/ml").glob("*.java")
    readable = {path.stem for path in sources if "public static MLReader<" in path.read_text()}
    assert readable == {stage.__name__ for stage in STAGES} | {"RobustPCAModel"}


def test_every_java_stage_is_a_service_that_spark_connect_can_find(root):
    main = root / "spark-integration/src/main"
    stage = re.compile(
        r"^public final class \w+\s+extends (\w*Stage|Transformer|Estimator|Model)", re.M
    )
    sources = (main / "java/sparkrpca/ml").glob("*.java")
    stages = {f"sparkrpca.ml.{path.stem}" for path in sources if stage.search(path.read_text())}
    services = (main / "resources/META-INF/services").glob("org.apache.spark.ml.*")
    assert stages == {name for path in services for name in path.read_text().split()}


def test_unfitted_stages_come_back_with_their_settings(spark, tmp_path):
    stages = [stage() for stage in STAGES]
    stages[1].setParams(region=[1, 2, 30, 40], methodOptions=["forgetting=0.9"], seed=2**40)
    Pipeline(stages=stages).save(str(tmp_path / "pipeline"))
    loaded = Pipeline.load(str(tmp_path / "pipeline")).getStages()
    assert [stage.explainParams() for stage in loaded] == [s.explainParams() for s in stages]
    stages[1].save(str(tmp_path / "alone"))
    assert ml.ForegroundSeparator.load(str(tmp_path / "alone")).getRegion() == [1, 2, 30, 40]


def test_a_pipeline_recovers_the_truth_and_loads_in_java_and_a_fresh_python(
    spark, table, planted, run, tmp_path
):
    assemble = VectorAssembler(inputCols=NAMES, outputCol="features")
    fitted = Pipeline(stages=[assemble, ml.RobustPCA(inputCol="features")]).fit(table)
    model = fitted.stages[-1]
    assert (model.rank, model.numFeatures, model.absentFeatures) == (2, 12, [])
    assert model.summary.converged
    basis = model.basis.toArray()
    np.testing.assert_allclose(basis.T @ basis, np.eye(2), atol=1e-9)
    truth = np.linalg.svd(planted[0], compute_uv=False)[:2]
    np.testing.assert_allclose(model.singularValues.toArray(), truth, rtol=0.01)
    low_rank = column(fitted.transform(table), "lowRank")
    np.testing.assert_allclose(low_rank, planted[0], atol=0.05)

    fitted.save(str(tmp_path / "from-python"))
    java = spark._jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "from-python"))
    in_java = type(table)(java.transform(table._jdf), spark)
    assert (column(in_java, "lowRank") == low_rank).all()
    java.save(str(tmp_path / "from-java"))
    table.write.parquet(str(tmp_path / "table"))
    script = """
import numpy, sparkrpca
from pyspark.ml import PipelineModel
table = sparkrpca.session().read.parquet("table")
rows = PipelineModel.load("from-java").transform(table).orderBy("time").collect()
numpy.save("fresh.npy", [row.lowRank.toArray() for row in rows])
"""
    run(tmp_path, sys.executable, "-c", script)
    assert (np.load(tmp_path / "fresh.npy") == low_rank).all()
    assert PipelineModel.load(str(tmp_path / "from-java")).stages[-1].rank == 2


def test_java_the_command_and_python_agree_on_any_partitions(spark, table, planted, run, tmp_path):
    np.savetxt(tmp_path / "t.csv", planted[1], delimiter=",", header=",".join(NAMES), comments="")
    run(tmp_path, "rpca", "decompose", "t.csv", "--out", "out")
    command = np.loadtxt(tmp_path / "out/low_rank.csv", delimiter=",", skiprows=1)
    np.testing.assert_allclose(command, planted[0], atol=0.05)
    assert (tmp_path / "out/anomalies.csv").read_text().splitlines()[1].startswith("201,m4,")

    rows = VectorAssembler(inputCols=NAMES, outputCol="features").transform(table)
    model = ml.RobustPCA(standardize=True).fit(rows.coalesce(1))
    np.testing.assert_allclose(column(model.transform(rows), "lowRank"), command, atol=1e-5)
    java = spark._jvm.sparkrpca.ml.RobustPCA().setStandardize(True).fit(rows.repartition(7)._jdf)
    in_java = type(table)(java.transform(rows._jdf), spark)
    np.testing.assert_allclose(column(in_java, "lowRank"), command, atol=1e-5)


def test_a_copy_has_its_own_params_and_none_leaves_the_default(spark, table):
    rows = VectorAssembler(inputCols=NAMES, outputCol="features").transform(table)
    estimator = ml.RobustPCA()
    model = estimator.fit(rows, {estimator.maxRank: 1})
    renamed = model.copy({model.scoreCol: "a.`b`"})
    assert (model.rank, model.getMaxRank(), estimator.getMaxRank()) == (1, 1, 0)
    assert renamed.transform(rows).columns[-1] == "a.`b`"
    assert model.transform(rows).columns[-1] == "score"
    assert ml.OnlineRobustPCA(keyCol=None).transform(rows).count() == 300


def test_the_online_stage_flags_the_planted_value(spark, planted):
    rows = [(t, Vectors.dense(values)) for t, values in enumerate(planted[1])]
    tracked = ml.OnlineRobustPCA().transform(spark.createDataFrame(rows, ["time", "features"]))
    assert column(tracked, "sparse")[200, 4] == pytest.approx(9, abs=0.2)


def test_frames_and_masks_become_arrays_in_rgb_order(spark, demo):
    frames = spark.read.format("frames").load(str(demo / "scene/street.mp4")).where("frame <= 60")
    row = ml.ForegroundSeparator().transform(frames).where("frame = 60").first()
    picture, mask = sparkrpca.to_numpy(row.image), sparkrpca.to_numpy(row.mask)
    assert (picture.shape, mask.shape) == ((240, 320, 3), (240, 320))
    red, _, blue = picture[:8].mean(axis=(0, 1))
    assert blue > red + 40, "the sky is blue"
    labels = spark.read.format("frames").load(str(demo / "scene/groundtruth/gt000060.png"))
    truth = sparkrpca.to_numpy(labels.first().image) > 0
    assert 2 * (truth & (mask > 0)).sum() / (truth.sum() + (mask > 0).sum()) > 0.75


def test_a_wrong_choice_is_refused_with_the_right_ones(table):
    with pytest.raises(sparkrpca.InputError, match=r"solver is 'ialm'; .*rairls.*pcp"):
        ml.RobustPCA(inputCols=NAMES, solver="ialm").fit(table)
