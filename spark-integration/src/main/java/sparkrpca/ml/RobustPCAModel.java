package sparkrpca.ml;

import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.Split;
import sparkrpca.methods.RowModel;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.Outputs;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.tasks.BroadcastValue;

/**
 * What {@link RobustPCA} fits. It splits each row on its own, so it takes unseen rows and streaming
 * DataFrames alike. A null row gives null outputs.
 */
public final class RobustPCAModel extends Model<RobustPCAModel>
    implements RobustPCAParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final @Nullable BatchModel fitted;

  /** Params without a fit, which is how Spark reads them. */
  @Internal
  public RobustPCAModel(String uid) {
    this(uid, null);
  }

  RobustPCAModel(String uid, @Nullable BatchModel fitted) {
    this.uid = uid;
    this.fitted = fitted;
    RobustPCA.defaults(this).forEach(pair -> setDefault(pair.param(), pair.value()));
  }

  /** A tracker's model as a stage. */
  static RobustPCAModel of(RowModel model) {
    return new RobustPCAModel(
        ParamFactory.uid("robustPCA"),
        BatchModel.of(model.subspace(), model.centre(), model.scale()));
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

  /** The model without Spark, to split single rows. */
  public BatchModel local() {
    return Objects.requireNonNull(fitted, "this model was neither fitted nor loaded");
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
    return local().threshold();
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
    transformSchema(dataset.schema());
    Outputs<Split> outputs = outputs(this);
    StructType added = outputs.schema();
    if (added.isEmpty()) {
      return dataset.toDF();
    }
    JavaSparkContext spark =
        JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext());
    Splitter splitter = new Splitter(new BroadcastValue<>(spark, local()), outputs);
    String parts = "parts" + UUID.randomUUID().toString().replace("-", "");
    return dataset
        .withColumn(parts, functions.udf(splitter, added).apply(Columns.named(getInputCol())))
        .select("*", parts + ".*")
        .drop(parts);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return outputSchema(this, schema);
  }

  @Override
  public RobustPCAModel copy(ParamMap extra) {
    return copyValues(new RobustPCAModel(uid, fitted), extra).setParent(parent());
  }

  @Override
  public String toString() {
    return fitted == null
        ? uid
        : "RobustPCAModel: uid=%s, numFeatures=%d, rank=%d".formatted(uid, numFeatures(), rank());
  }

  /** What a tracker starts from. */
  RowModel rowModel() {
    return new RowModel(local().subspace(), local().centre(), local().scale());
  }

  /** These Params with a fit. */
  RobustPCAModel with(BatchModel model) {
    return copyValues(new RobustPCAModel(uid, model), ParamMap.empty());
  }

  static StructType outputSchema(RobustPCAParams stage, StructType schema) {
    Columns.requireSamples(schema, stage.getInputCol());
    return Columns.append(schema, outputs(stage).schema());
  }

  private static Outputs<Split> outputs(RobustPCAParams stage) {
    DataType vector = SQLDataTypes.VectorType();
    return new Outputs<Split>()
        .add(stage.getLowRankCol(), vector, split -> Vectors.dense(split.lowRank()))
        .add(stage.getSparseCol(), vector, split -> Columns.sparseVector(split.sparse()))
        .add(stage.getCoefficientsCol(), vector, split -> Vectors.dense(split.coefficients()))
        .add(stage.getScoreCol(), DataTypes.DoubleType, Split::score);
  }

  private record Splitter(BroadcastValue<BatchModel> model, Outputs<Split> outputs)
      implements UDF1<@Nullable Object, @Nullable Row> {
    @Override
    public @Nullable Row call(@Nullable Object cell) {
      return cell == null ? null : outputs.read(model.get().split(Columns.values(cell)));
    }
  }
}
