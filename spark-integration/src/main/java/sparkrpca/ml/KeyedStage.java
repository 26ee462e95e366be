package sparkrpca.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.ml.support.RejectedRows;
import sparkrpca.shim.Portable;
import sparkrpca.streaming.KeyedOperator;
import sparkrpca.streaming.Outcomes;
import sparkrpca.streaming.Processor;
import sparkrpca.streaming.order.ReorderPolicy;

/**
 * A stage that answers each key's rows in order, on batch and streaming DataFrames alike. Its
 * Params say which rows a model gets, and what becomes of the others.
 *
 * <p>On a stream, each micro-batch's progress has an observed metric named after the stage's uid,
 * with the counts {@code answered}, {@code duplicate}, {@code late} and {@code invalid}.
 *
 * @param <S> the stage itself
 */
public abstract class KeyedStage<S extends KeyedStage<S>> extends Transformer
    implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  KeyedStage(String uid) {
    this.uid = uid;
    setDefault(problemCol(), "");
    setDefault(handleInvalid(), RejectedRows.AUTO);
    setDefault(reorderRows(), ReorderPolicy.DEFAULTS.reorderRows());
    setDefault(reorderSeconds(), ReorderPolicy.DEFAULTS.reorderSeconds());
    setDefault(waitWhenQuiet(), ReorderPolicy.DEFAULTS.waitWhenQuiet());
    setDefault(idleSeconds(), ReorderPolicy.DEFAULTS.idleSeconds());
  }

  @Override
  public final String uid() {
    return uid;
  }

  public Param<String> inputCol() {
    return ParamFactory.text(this, "inputCol", "what is split");
  }

  public Param<String> keyCol() {
    return ParamFactory.keyCol(this);
  }

  public Param<String> sequenceCol() {
    return ParamFactory.text(
        this, "sequenceCol", "the numbers, timestamps or dates that order a key's rows");
  }

  public Param<String> problemCol() {
    return ParamFactory.text(
        this, "problemCol", "the output of why a row that was kept has no answer");
  }

  public Param<String> handleInvalid() {
    return ParamFactory.choice(
        this,
        "handleInvalid",
        "what becomes of duplicate, late and unusable rows",
        RejectedRows.CHOICES);
  }

  public IntParam reorderRows() {
    return ParamFactory.count(
        this,
        "reorderRows",
        "on a stream, the most rows of a key held behind a gap",
        0,
        ReorderPolicy.MOST_ROWS);
  }

  public DoubleParam reorderSeconds() {
    return ParamFactory.number(
        this,
        "reorderSeconds",
        "on a stream, the longest that rows are held",
        0,
        ReorderPolicy.MOST_SECONDS);
  }

  public BooleanParam waitWhenQuiet() {
    return ParamFactory.flag(
        this,
        "waitWhenQuiet",
        "whether rows stay held while their key sends nothing; the query then never idles");
  }

  public DoubleParam idleSeconds() {
    return ParamFactory.number(
        this,
        "idleSeconds",
        "on a stream, the silence after which a key's model is dropped; 0 for never",
        0,
        ReorderPolicy.MOST_SECONDS);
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

  public String getProblemCol() {
    return getOrDefault(problemCol());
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

  public S setProblemCol(String value) {
    set(problemCol(), value);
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
    Processor processor = processor(input.fieldIndex(getInputCol()), dataset.sparkSession());
    KeyedOperator operator =
        new KeyedOperator(
            getKeyCol().isEmpty() ? null : input.apply(getKeyCol()),
            input.apply(getSequenceCol()),
            input.apply(getInputCol()),
            processor,
            new ReorderPolicy(
                getReorderRows(), getReorderSeconds(), getWaitWhenQuiet(), getIdleSeconds()));
    // The cast puts back the columns' metadata, such as ML attributes, which Spark's encoders drop.
    Dataset<Row> outcomes =
        operator
            .apply(dataset.toDF())
            .withColumn(Outcomes.ROW, functions.col(Outcomes.ROW).cast(Portable.nullable(input)));
    if (dataset.isStreaming()) {
      outcomes = KeyedOperator.observe(outcomes, uid);
    }
    List<Column> columns = new ArrayList<>(List.of(functions.col(Outcomes.ROW + ".*")));
    for (StructField added : Arrays.copyOfRange(output.fields(), input.size(), output.size())) {
      columns.add(
          added.name().equals(getProblemCol())
              ? functions.col(Outcomes.PROBLEM).as(added.name())
              : functions.col(Outcomes.ANSWER).getField(added.name()).as(added.name()));
    }
    return RejectedRows.handle(outcomes, getHandleInvalid()).select(columns.toArray(Column[]::new));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    checkInput(schema);
    if (!getKeyCol().isEmpty()) {
      Columns.require(schema, getKeyCol(), "a key", type -> true);
    }
    KeyedOperator.checkSequence(
        Columns.require(schema, getSequenceCol(), "a sequence", type -> true));
    StructType output = schema;
    StructType last = new StructType();
    for (StructField field : answerSchema().fields()) {
      if (lastOutputs().stream().map(this::lastColumn).anyMatch(field.name()::equals)) {
        last = last.add(field);
      } else {
        output = Columns.append(output, field.name(), field.dataType());
      }
    }
    output = Columns.append(output, getProblemCol(), DataTypes.StringType);
    for (StructField field : last.fields()) {
      boolean givesWay = givesWay(field.name()) && Columns.has(output, field.name());
      output = givesWay ? output : Columns.append(output, field.name(), field.dataType());
    }
    return output;
  }

  @Override
  public S copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  abstract S self();

  /** The Params of the outputs that are newer than the problem column, and so come after it. */
  List<Param<String>> lastOutputs() {
    return List.of();
  }

  /** Such an output's column: none if its name is a default that another Param was set to. */
  String lastColumn(Param<String> output) {
    String name = getOrDefault(output);
    boolean taken =
        Arrays.stream(params())
            .anyMatch(
                p -> isSet(p) && getOrDefault(p) instanceof String s && s.equalsIgnoreCase(name));
    return taken && !isSet(output) ? "" : name;
  }

  /** A newer output that nobody asked for leaves its name to a column that has it already. */
  private boolean givesWay(String column) {
    return lastOutputs().stream().anyMatch(p -> !isSet(p) && getOrDefault(p).equals(column));
  }

  /** Refuses a schema whose input column is missing or of the wrong type. */
  abstract void checkInput(StructType schema);

  /** The columns that the model adds. Refuses Params that make no model. */
  abstract StructType answerSchema();

  /** The work for each key, which finds its input at this position in a row. */
  abstract Processor processor(int input, SparkSession spark);
}
