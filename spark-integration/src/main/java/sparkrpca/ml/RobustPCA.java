package sparkrpca.ml;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamPair;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Solver;
import sparkrpca.detection.FittedRows;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.ml.keyed.KeyedFit;
import sparkrpca.ml.keyed.KeyedModels;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;
import sparkrpca.tables.series.Arrangement;

/**
 * Fits a low-rank model to rows that hold outliers and gaps, and finds its rank. The rows stay on
 * the executors, whether there are more of them than features or fewer. Null rows are left out.
 *
 * <p>For features in different units, such as a table of metrics, set {@code standardize}. With
 * {@code keyCol} each key gets a model of its own, fitted in one task.
 */
public final class RobustPCA extends Estimator<RobustPCAModel>
    implements RobustPCAParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(RobustPCA.class);

  private final String uid;

  public RobustPCA() {
    this(ParamFactory.uid("robustPCA"));
  }

  public RobustPCA(String uid) {
    this.uid = uid;
    defaults(this).forEach(pair -> setDefault(pair.param(), pair.value()));
  }

  public static MLReader<RobustPCA> read() {
    return Portable.paramsReader();
  }

  public static RobustPCA load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  public RobustPCA setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  public RobustPCA setLowRankCol(String value) {
    set(lowRankCol(), value);
    return this;
  }

  public RobustPCA setSparseCol(String value) {
    set(sparseCol(), value);
    return this;
  }

  public RobustPCA setCoefficientsCol(String value) {
    set(coefficientsCol(), value);
    return this;
  }

  public RobustPCA setScoreCol(String value) {
    set(scoreCol(), value);
    return this;
  }

  public RobustPCA setInputCols(String... value) {
    set(inputCols(), value.clone());
    return this;
  }

  public RobustPCA setKeyCol(String value) {
    set(keyCol(), value);
    return this;
  }

  public RobustPCA setCellScoresCol(String value) {
    set(cellScoresCol(), value);
    return this;
  }

  public RobustPCA setRowScoreCol(String value) {
    set(rowScoreCol(), value);
    return this;
  }

  public RobustPCA setProblemCol(String value) {
    set(problemCol(), value);
    return this;
  }

  public RobustPCA setScoreThreshold(double value) {
    set(scoreThreshold(), value);
    return this;
  }

  public RobustPCA setSolver(String value) {
    set(solver(), value);
    return this;
  }

  public RobustPCA setMaxRank(int value) {
    set(maxRank(), value);
    return this;
  }

  public RobustPCA setStandardize(boolean value) {
    set(standardize(), value);
    return this;
  }

  public RobustPCA setLowRankPenalty(double value) {
    set(lowRankPenalty(), value);
    return this;
  }

  public RobustPCA setSparsePenalty(double value) {
    set(sparsePenalty(), value);
    return this;
  }

  public RobustPCA setConstraintPenalty(double value) {
    set(constraintPenalty(), value);
    return this;
  }

  public RobustPCA setMaxIter(int value) {
    set(maxIter(), value);
    return this;
  }

  public RobustPCA setTol(double value) {
    set(tol(), value);
    return this;
  }

  public RobustPCA setSeed(long value) {
    set(seed(), value);
    return this;
  }

  @Override
  public RobustPCAModel fit(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Column input = ModelColumns.input(this);
    RobustPCAModel model;
    if (getKeyCol().isEmpty()) {
      JavaRDD<double[]> samples =
          dataset
              .select(input)
              .javaRDD()
              .filter(row -> !row.isNullAt(0))
              .map(row -> Columns.values(row.get(0)));
      FittedRows fitted = DistributedFit.ofRows(samples, settings(), getStandardize());
      model = new RobustPCAModel(uid, fitted, null, mixedUnits(fitted, samples));
    } else {
      Dataset<Row> rows = dataset.select(ModelColumns.key(this, dataset.schema()), input);
      KeyedModels models = new KeyedFit(settings(), getStandardize()).of(rows);
      model = new RobustPCAModel(uid, null, models, models.warnings(Arrangement.LEAST_ROWS));
    }
    Arrays.stream(model.warnings()).forEach(LOG::warn);
    return copyValues(model.setParent(this), ParamMap.empty());
  }

  private List<String> mixedUnits(FittedRows fitted, JavaRDD<double[]> samples) {
    if (getStandardize() || fitted.cells().subspace().features() > FittedRows.MOST_METRICS) {
      return List.of();
    }
    double[][] some = samples.take(FittedRows.CHECKED_ROWS).toArray(double[][]::new);
    return fitted.mixedUnits(some).stream().toList();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return ModelColumns.outputSchema(this, schema);
  }

  @Override
  public RobustPCA copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @SuppressWarnings("unchecked") // Each pair's value is of its own Param's type.
  static List<ParamPair<Object>> defaults(RobustPCAParams stage) {
    List<?> pairs =
        List.of(
            stage.inputCol().w("features"),
            stage.lowRankCol().w("lowRank"),
            stage.sparseCol().w("sparse"),
            stage.coefficientsCol().w("coefficients"),
            stage.scoreCol().w("score"),
            stage.inputCols().w(new String[0]),
            stage.keyCol().w(""),
            stage.cellScoresCol().w(""),
            stage.rowScoreCol().w(""),
            stage.problemCol().w("problem"),
            stage.scoreThreshold().w(0.0),
            stage.solver().w(BatchSettings.DEFAULTS.solver().label()),
            stage.maxRank().w(0),
            stage.standardize().w(false),
            stage.lowRankPenalty().w(0.0),
            stage.sparsePenalty().w(0.0),
            stage.constraintPenalty().w(0.0),
            stage.maxIter().w(BatchSettings.DEFAULTS.maxIterations()),
            stage.tol().w(0.0),
            stage.seed().w(0L));
    return (List<ParamPair<Object>>) pairs;
  }

  private BatchSettings settings() {
    Solver chosen = Solver.named(getSolver());
    boolean pursuit = chosen != Solver.RAIRLS && chosen != Solver.IRLS;
    return new BatchSettings(
        chosen,
        getMaxRank(),
        pursuit ? getSparsePenalty() : getLowRankPenalty(),
        pursuit ? getConstraintPenalty() : getSparsePenalty(),
        getMaxIter(),
        getTol(),
        getSeed());
  }
}
