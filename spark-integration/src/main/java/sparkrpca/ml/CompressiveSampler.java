package sparkrpca.ml;

import java.util.Arrays;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.compressive.MeasurementOperator;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;

/**
 * Turns Vectors into fewer, seeded measurements, in batch or streaming DataFrames.
 *
 * <p>To separate them, give {@code OnlineRobustPCA} the method {@code corpca}, the same seed, and
 * the options {@code rate}, {@code operator} and {@code features}, the length before sampling.
 */
public final class CompressiveSampler extends Transformer implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public CompressiveSampler() {
    this(ParamFactory.uid("compressiveSampler"));
  }

  public CompressiveSampler(String uid) {
    this.uid = uid;
    setDefault(inputCol(), "features");
    setDefault(outputCol(), "measurements");
    setDefault(rate(), 0.5);
    setDefault(operator(), MeasurementOperator.KINDS.get(0));
    setDefault(seed(), 0L);
  }

  public static MLReader<CompressiveSampler> read() {
    return Portable.paramsReader();
  }

  public static CompressiveSampler load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  public Param<String> inputCol() {
    return ParamFactory.text(this, "inputCol", "the samples, as Vectors or arrays of numbers");
  }

  public Param<String> outputCol() {
    return ParamFactory.outputCol(this, "the output of measurements");
  }

  public DoubleParam rate() {
    return new DoubleParam(
        this,
        "rate",
        "measurements for each entry, above 0 and at most 1",
        ParamValidators.inRange(0, 1, false, true));
  }

  public Param<String> operator() {
    return ParamFactory.choice(
        this, "operator", "how samples are measured", MeasurementOperator.KINDS);
  }

  public LongParam seed() {
    return ParamFactory.seed(this);
  }

  public String getInputCol() {
    return getOrDefault(inputCol());
  }

  public String getOutputCol() {
    return getOrDefault(outputCol());
  }

  public double getRate() {
    return (double) getOrDefault(rate());
  }

  public String getOperator() {
    return getOrDefault(operator());
  }

  public long getSeed() {
    return (long) getOrDefault(seed());
  }

  public CompressiveSampler setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  public CompressiveSampler setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  public CompressiveSampler setRate(double value) {
    set(rate(), value);
    return this;
  }

  public CompressiveSampler setOperator(String value) {
    set(operator(), value);
    return this;
  }

  public CompressiveSampler setSeed(long value) {
    set(seed(), value);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Measure measure = new Measure(getOperator(), getRate(), getSeed());
    return dataset.withColumn(
        getOutputCol(),
        functions.udf(measure, SQLDataTypes.VectorType()).apply(Columns.named(getInputCol())));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Columns.requireSamples(schema, getInputCol());
    return Columns.append(schema, getOutputCol(), SQLDataTypes.VectorType());
  }

  @Override
  public CompressiveSampler copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** Each task makes the operator from its seed, so no matrix crosses the network. */
  private static final class Measure implements UDF1<@Nullable Object, @Nullable Vector> {
    private static final long serialVersionUID = 1;

    private final String kind;
    private final double rate;
    private final long seed;
    private transient @Nullable MeasurementOperator operator;

    Measure(String kind, double rate, long seed) {
      this.kind = kind;
      this.rate = rate;
      this.seed = seed;
    }

    @Override
    public synchronized @Nullable Vector call(@Nullable Object cell) {
      if (cell == null) {
        return null;
      }
      double[] values = Columns.values(cell);
      if (operator == null || operator.features() != values.length) {
        operator = MeasurementOperator.of(kind, values.length, rate, seed);
      }
      float[] measured = operator.measure(single(values));
      double[] out = new double[measured.length];
      Arrays.setAll(out, k -> measured[k]);
      return Vectors.dense(out);
    }

    /** Only the operator that keeps entries apart can pass a missing one on. */
    private float[] single(double[] values) {
      float[] sample = new float[values.length];
      for (int i = 0; i < sample.length; i++) {
        sample[i] = (float) values[i];
        if (Float.isInfinite(sample[i]) || (Float.isNaN(sample[i]) && !kind.equals("pixels"))) {
          throw new InputException(
              "a row has %s at index %s, which would spoil its measurements; fill it in first"
                  .formatted(values[i], i));
        }
      }
      return sample;
    }
  }
}
