package sparkrpca.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Limits;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.Trackers;
import sparkrpca.online.TrackerSettings;
import sparkrpca.streaming.KeyedOperator;
import sparkrpca.streaming.Outcomes;
import sparkrpca.streaming.Patience;
import sparkrpca.streaming.Processor;

/**
 * A stage that runs an online model for each key over the key's rows in order, on batch and
 * streaming DataFrames alike. An output column named "" is left out.
 *
 * <p>On a stream, each micro-batch's progress has an observed metric named after the stage's uid,
 * with the counts {@code answered}, {@code duplicate}, {@code late} and {@code invalid}.
 *
 * @param <S> the stage itself
 */
public abstract class TrackingStage<S extends TrackingStage<S>> extends Transformer
    implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  TrackingStage(String uid) {
    this.uid = uid;
    setDefault(rankCol(), "rank");
    setDefault(warmCol(), "warm");
    setDefault(changeLagCol(), "changeLag");
    setDefault(problemCol(), "");
    setDefault(method(), TrackerSettings.DEFAULTS.method());
    setDefault(maxRank(), 0);
    setDefault(seed(), 0L);
    setDefault(methodOptions(), new String[0]);
    setDefault(detectChanges(), true);
    setDefault(initialModelPath(), "");
    setDefault(handleInvalid(), RejectedRows.AUTO);
    setDefault(reorderRows(), Patience.DEFAULTS.reorderRows());
    setDefault(reorderSeconds(), Patience.DEFAULTS.reorderSeconds());
    setDefault(waitWhenQuiet(), Patience.DEFAULTS.waitWhenQuiet());
    setDefault(idleSeconds(), Patience.DEFAULTS.idleSeconds());
  }

  @Override
  public final String uid() {
    return uid;
  }

  public Param<String> inputCol() {
    return Stages.text(this, "inputCol", "what is split");
  }

  public Param<String> keyCol() {
    return Stages.text(
        this, "keyCol", "the keys, each with a model of its own; \"\" for one model over all rows");
  }

  public Param<String> sequenceCol() {
    return Stages.text(
        this, "sequenceCol", "the numbers, timestamps or dates that order a key's rows");
  }

  public Param<String> rankCol() {
    return Stages.text(this, "rankCol", "the output of the model's rank");
  }

  public Param<String> warmCol() {
    return Stages.text(
        this, "warmCol", "the output of whether the model has seen enough rows to be trusted");
  }

  public Param<String> changeLagCol() {
    return Stages.text(
        this, "changeLagCol", "the output of how many rows before a restart its change began");
  }

  public Param<String> problemCol() {
    return Stages.text(this, "problemCol", "the output of why a row that was kept has no answer");
  }

  public Param<String> method() {
    return Stages.choice(this, "method", "the online method", Trackers.names());
  }

  public IntParam maxRank() {
    return Stages.count(
        this, "maxRank", "a bound on the rank; 0 leaves it to the method", 0, Limits.RANK);
  }

  public LongParam seed() {
    return Stages.seed(this);
  }

  public StringArrayParam methodOptions() {
    return new StringArrayParam(
        this, "methodOptions", "the method's own parameters, each as name=value");
  }

  public BooleanParam detectChanges() {
    return Stages.flag(this, "detectChanges", "whether the model restarts at an abrupt change");
  }

  public Param<String> initialModelPath() {
    return Stages.text(
        this, "initialModelPath", "a saved RobustPCAModel from which each new key starts");
  }

  public Param<String> handleInvalid() {
    return Stages.choice(
        this,
        "handleInvalid",
        "what becomes of duplicate, late and unusable rows",
        RejectedRows.CHOICES);
  }

  public IntParam reorderRows() {
    return Stages.count(
        this,
        "reorderRows",
        "on a stream, the most rows of a key held behind a gap",
        0,
        Patience.MOST_ROWS);
  }

  public DoubleParam reorderSeconds() {
    return Stages.number(
        this,
        "reorderSeconds",
        "on a stream, the longest that rows are held",
        0,
        Patience.MOST_SECONDS);
  }

  public BooleanParam waitWhenQuiet() {
    return Stages.flag(
        this,
        "waitWhenQuiet",
        "whether rows stay held while their key sends nothing; the query then never idles");
  }

  public DoubleParam idleSeconds() {
    return Stages.number(
        this,
        "idleSeconds",
        "on a stream, the silence after which a key's model is dropped; 0 for never",
        0,
        Patience.MOST_SECONDS);
  }

  public String getInputCol() {
    return getOrDefault(inputCol());
  }

  public String getKeyCol() {
    return getOrDefault(keyCol());
  }

  public String getSequenceCol() {
    return getOrDefault(sequenceCol());
  }

  public String getRankCol() {
    return getOrDefault(rankCol());
  }

  public String getWarmCol() {
    return getOrDefault(warmCol());
  }

  public String getChangeLagCol() {
    return getOrDefault(changeLagCol());
  }

  public String getProblemCol() {
    return getOrDefault(problemCol());
  }

  public String getMethod() {
    return getOrDefault(method());
  }

  public int getMaxRank() {
    return (int) getOrDefault(maxRank());
  }

  public long getSeed() {
    return (long) getOrDefault(seed());
  }

  public String[] getMethodOptions() {
    return getOrDefault(methodOptions()).clone();
  }

  public boolean getDetectChanges() {
    return (boolean) getOrDefault(detectChanges());
  }

  public String getInitialModelPath() {
    return getOrDefault(initialModelPath());
  }

  public String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  public int getReorderRows() {
    return (int) getOrDefault(reorderRows());
  }

  public double getReorderSeconds() {
    return (double) getOrDefault(reorderSeconds());
  }

  public boolean getWaitWhenQuiet() {
    return (boolean) getOrDefault(waitWhenQuiet());
  }

  public double getIdleSeconds() {
    return (double) getOrDefault(idleSeconds());
  }

  public S setInputCol(String value) {
    set(inputCol(), value);
    return self();
  }

  public S setKeyCol(String value) {
    set(keyCol(), value);
    return self();
  }

  public S setSequenceCol(String value) {
    set(sequenceCol(), value);
    return self();
  }

  public S setRankCol(String value) {
    set(rankCol(), value);
    return self();
  }

  public S setWarmCol(String value) {
    set(warmCol(), value);
    return self();
  }

  public S setChangeLagCol(String value) {
    set(changeLagCol(), value);
    return self();
  }

  public S setProblemCol(String value) {
    set(problemCol(), value);
    return self();
  }

  public S setMethod(String value) {
    set(method(), value);
    return self();
  }

  public S setMaxRank(int value) {
    set(maxRank(), value);
    return self();
  }

  public S setSeed(long value) {
    set(seed(), value);
    return self();
  }

  public S setMethodOptions(String... value) {
    set(methodOptions(), value.clone());
    return self();
  }

  public S setDetectChanges(boolean value) {
    set(detectChanges(), value);
    return self();
  }

  public S setInitialModelPath(String value) {
    set(initialModelPath(), value);
    return self();
  }

  public S setHandleInvalid(String value) {
    set(handleInvalid(), value);
    return self();
  }

  public S setReorderRows(int value) {
    set(reorderRows(), value);
    return self();
  }

  public S setReorderSeconds(double value) {
    set(reorderSeconds(), value);
    return self();
  }

  public S setWaitWhenQuiet(boolean value) {
    set(waitWhenQuiet(), value);
    return self();
  }

  public S setIdleSeconds(double value) {
    set(idleSeconds(), value);
    return self();
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    StructType input = dataset.schema();
    StructType output = transformSchema(input);
    KeyedOperator operator =
        new KeyedOperator(
            getKeyCol().isEmpty() ? null : input.apply(getKeyCol()),
            input.apply(getSequenceCol()),
            input.apply(getInputCol()),
            processor(input.fieldIndex(getInputCol()), initialModel(dataset.sparkSession())),
            new Patience(
                getReorderRows(), getReorderSeconds(), getWaitWhenQuiet(), getIdleSeconds()));
    Dataset<Row> outcomes = operator.apply(dataset.toDF());
    if (dataset.isStreaming()) {
      outcomes = KeyedOperator.observe(outcomes, uid);
    }
    List<Column> columns = new ArrayList<>(List.of(functions.col(Outcomes.ROW + ".*")));
    if (output.size() > input.size() + (getProblemCol().isEmpty() ? 0 : 1)) {
      columns.add(functions.col(Outcomes.ANSWER + ".*"));
    }
    if (!getProblemCol().isEmpty()) {
      columns.add(functions.col(Outcomes.PROBLEM).as(getProblemCol()));
    }
    return RejectedRows.handle(outcomes, getHandleInvalid()).select(columns.toArray(Column[]::new));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    checkInput(schema);
    if (!getKeyCol().isEmpty()) {
      Stages.require(schema, getKeyCol(), "a key", type -> true);
    }
    KeyedOperator.checkSequence(
        Stages.require(schema, getSequenceCol(), "a sequence", type -> true));
    StructType output = schema;
    for (StructField field : processor(0, null).answerSchema().fields()) {
      output = Stages.append(output, field.name(), field.dataType());
    }
    return Stages.append(output, getProblemCol(), DataTypes.StringType);
  }

  @Override
  public S copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  abstract S self();

  /** Refuses a schema whose input column is missing or of the wrong type. */
  abstract void checkInput(StructType schema);

  /** The work for each key, which finds its input at this position in a row. */
  abstract Processor processor(int input, @Nullable Shared<RowModel> start);

  /** The method and its parameters, checked. */
  TrackerSettings tracker() {
    Map<String, String> options = new TreeMap<>();
    for (String option : getMethodOptions()) {
      int equals = option.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(
            "methodOptions has '" + option + "'; give each as name=value");
      }
      options.put(option.substring(0, equals).strip(), option.substring(equals + 1).strip());
    }
    TrackerSettings settings = new TrackerSettings(getMethod(), getMaxRank(), getSeed(), options);
    Trackers.check(settings);
    return settings;
  }

  private @Nullable Shared<RowModel> initialModel(SparkSession spark) {
    if (getInitialModelPath().isEmpty()) {
      return null;
    }
    RobustPCAModel model = RobustPCAModel.read().session(spark).load(getInitialModelPath());
    return new Shared<>(JavaSparkContext.fromSparkContext(spark.sparkContext()), model.rowModel());
  }
}
