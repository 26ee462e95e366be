package sparkrpca.ml;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SizeEstimator;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Convergence;
import sparkrpca.detection.FittedRows;
import sparkrpca.methods.RowModel;
import sparkrpca.ml.keyed.KeyedModels;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.ml.support.RowSplitter;
import sparkrpca.tasks.BroadcastValue;

/**
 * What {@link RobustPCA} fits. It splits each row on its own, so it takes unseen rows and streaming
 * DataFrames alike. A null row gives null outputs, and so does a key that the fit did not see, for
 * which the problem column says so.
 */
public final class RobustPCAModel extends Model<RobustPCAModel>
    implements RobustPCAParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final @Nullable FittedRows fitted;
  private final @Nullable KeyedModels keyed;
  private final String[] warnings;

  /** Spark Connect finds a stage as a service, which must have this constructor. */
  @Internal
  public RobustPCAModel() {
    this(ParamFactory.uid("robustPCA"));
  }

  /** Params without a fit, which is how Spark reads them. */
  @Internal
  public RobustPCAModel(String uid) {
    this(uid, null, null, List.of());
  }

  /** With one fit, or with one for each key. */
  RobustPCAModel(
      String uid, @Nullable FittedRows fitted, @Nullable KeyedModels keyed, List<String> warnings) {
    this.uid = uid;
    this.fitted = fitted;
    this.keyed = keyed;
    this.warnings = warnings.toArray(String[]::new);
    RobustPCA.defaults(this).forEach(pair -> setDefault(pair.param(), pair.value()));
  }

  /** A tracker's model as a stage. */
  static RobustPCAModel of(RowModel model) {
    BatchModel cells = BatchModel.of(model.subspace(), model.centre(), model.scale());
    return new RobustPCAModel(
        ParamFactory.uid("robustPCA"), new FittedRows(cells, null), null, List.of());
  }

  public static MLReader<RobustPCAModel> read() {
    return new ModelFiles.Reader();
  }

  public static RobustPCAModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new ModelFiles.Writer(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  public RobustPCAModel setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  public RobustPCAModel setLowRankCol(String value) {
    set(lowRankCol(), value);
    return this;
  }

  public RobustPCAModel setSparseCol(String value) {
    set(sparseCol(), value);
    return this;
  }

  public RobustPCAModel setCoefficientsCol(String value) {
    set(coefficientsCol(), value);
    return this;
  }

  public RobustPCAModel setScoreCol(String value) {
    set(scoreCol(), value);
    return this;
  }

  public RobustPCAModel setInputCols(String... value) {
    set(inputCols(), value.clone());
    return this;
  }

  public RobustPCAModel setKeyCol(String value) {
    set(keyCol(), value);
    return this;
  }

  public RobustPCAModel setCellScoresCol(String value) {
    set(cellScoresCol(), value);
    return this;
  }

  public RobustPCAModel setRowScoreCol(String value) {
    set(rowScoreCol(), value);
    return this;
  }

  public RobustPCAModel setProblemCol(String value) {
    set(problemCol(), value);
    return this;
  }

  public RobustPCAModel setScoreThreshold(double value) {
    set(scoreThreshold(), value);
    return this;
  }

  /** What was doubtful about the fit, such as mixed units. A loaded model has none. */
  public String[] warnings() {
    return warnings.clone();
  }

  /**
   * Of a fit with a key column: each {@code key} as text, its {@code rows} and its {@code rank}.
   */
  public Dataset<Row> keys() {
    return keyed().summary();
  }

  /** Of a fit with a key column: one key's model, which has no key column. */
  public RobustPCAModel forKey(@Nullable String key) {
    return with(keyed().get(key), null).setKeyCol("");
  }

  /** The model without Spark, to split single rows. */
  public BatchModel local() {
    return fitted().cells();
  }

  public int numFeatures() {
    return local().subspace().features();
  }

  /** The number of components, which is 0 if nothing stands out of the noise. */
  public int rank() {
    return local().subspace().rank();
  }

  /** Orthonormal columns of {@link #numFeatures} rows, strongest first. */
  public DenseMatrix basis() {
    double[] values =
        Arrays.stream(local().subspace().basis()).flatMapToDouble(Arrays::stream).toArray();
    return new DenseMatrix(numFeatures(), rank(), values);
  }

  /** Of the low-rank part of the fitted rows, less the centre and over the scale. */
  public DenseVector singularValues() {
    return new DenseVector(local().subspace().singularValues().clone());
  }

  /** For each feature, its typical value; 0 unless standardised. */
  public DenseVector centre() {
    return new DenseVector(local().centre().clone());
  }

  /** For each feature, the deviation of its noise; 1 unless standardised. */
  public DenseVector scale() {
    return new DenseVector(local().scale().clone());
  }

  /** The deviation of the noise on one value, over the scale. */
  public double noise() {
    return local().subspace().noise();
  }

  /** Values that score above this are the sparse part. */
  public double threshold() {
    return getScoreThreshold() > 0 ? getScoreThreshold() : local().threshold();
  }

  /** The features that had no value in any fitted row. */
  public int[] absentFeatures() {
    return local().absentFeatures().clone();
  }

  /** How the solver ended. */
  public Convergence summary() {
    return local().convergence();
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    if (RemoteAttributes.isRequest(dataset)) {
      return RemoteAttributes.answer(this, dataset);
    }
    transformSchema(dataset.schema());
    RowSplitter splitter = new RowSplitter(ModelColumns.outputs(this), getScoreThreshold());
    StructType added = splitter.outputs().schema();
    if (added.isEmpty()) {
      return dataset.toDF();
    }
    String parts = "parts" + UUID.randomUUID().toString().replace("-", "");
    Column input = ModelColumns.input(this);
    Dataset<Row> answered;
    if (keyed != null) {
      Column key = ModelColumns.key(this, dataset.schema());
      answered = keyed.answer(dataset, key, input, splitter, parts);
    } else {
      JavaSparkContext spark =
          JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext());
      BroadcastValue<FittedRows> model = new BroadcastValue<>(spark, fitted());
      UDF1<@Nullable Object, @Nullable Row> split = cell -> splitter.answer(model.get(), cell);
      answered = dataset.withColumn(parts, functions.udf(split, added).apply(input));
    }
    return answered.select("*", parts + ".*").drop(parts);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    checkKeyCol();
    if (fitted != null && fitted.rows() == null && !getRowScoreCol().isEmpty()) {
      throw new IllegalArgumentException(
          "this model has no row score; fit it again with standardize, or leave rowScoreCol empty");
    }
    return ModelColumns.outputSchema(this, schema);
  }

  @Override
  public RobustPCAModel copy(ParamMap extra) {
    return copyValues(new RobustPCAModel(uid, fitted, keyed, List.of(warnings)), extra)
        .setParent(parent());
  }

  @Override
  public String toString() {
    return fitted == null
        ? uid
        : "RobustPCAModel: uid=%s, numFeatures=%s, rank=%s".formatted(uid, numFeatures(), rank());
  }

  /**
   * The bytes that this takes on the driver, which a Spark Connect server asks from version 4.1 on.
   * Spark's own estimate would follow the keys' table and count its whole session.
   */
  @Internal
  public long estimatedSize() {
    return SizeEstimator.estimate(new Object[] {fitted, warnings});
  }

  /** What a tracker starts from. */
  RowModel rowModel() {
    return new RowModel(local().subspace(), local().centre(), local().scale());
  }

  /** These Params with a fit, or with one for each key. */
  RobustPCAModel with(@Nullable FittedRows one, @Nullable KeyedModels each) {
    return copyValues(new RobustPCAModel(uid, one, each, List.of()), ParamMap.empty());
  }

  FittedRows fitted() {
    if (keyed != null) {
      throw new UnsupportedOperationException(
          "there is a model for each key; pick one with forKey");
    }
    return Objects.requireNonNull(fitted, "this model was neither fitted nor loaded");
  }

  KeyedModels keyed() {
    if (keyed == null) {
      throw new UnsupportedOperationException(
          "this model was fitted without keyCol, so it has no keys");
    }
    return keyed;
  }

  /** The key column may be renamed after the fit, but neither added nor taken away. */
  void checkKeyCol() {
    if (getKeyCol().isEmpty() ? keyed != null : fitted != null) {
      throw new IllegalArgumentException(
          keyed != null
              ? "there is a model for each key, so keyCol must name their column"
              : "this model was fitted without keyCol; set it before the fit");
    }
  }
}
