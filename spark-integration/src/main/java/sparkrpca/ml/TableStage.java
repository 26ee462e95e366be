package sparkrpca.ml;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.batch.BatchSettings;
import sparkrpca.jobs.decompose.DecomposeJob;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.MethodOptions;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.online.TrackerSettings;
import sparkrpca.sql.tables.TableQuery;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.series.Arrangement;

/**
 * A stage that judges a table of metrics as the {@code decompose} command does. A batch is judged
 * when {@code transform} is called. The metadata of the result's {@code score} has {@code notes}:
 * the verdict, and what was assumed.
 *
 * <p>{@code transformSchema} sees no rows, so it lists only the keys and the time that are named.
 *
 * @param <S> the stage itself
 */
public abstract class TableStage<S extends TableStage<S>> extends Transformer
    implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(TableStage.class);

  private final String uid;

  TableStage(String uid) {
    this.uid = uid;
    setDefault(inputCols(), new String[0]);
    setDefault(timeCol(), "");
    setDefault(keyCols(), new String[0]);
    setDefault(trainCol(), "");
    setDefault(period(), 0);
    setDefault(method(), "");
    setDefault(methodOptions(), new String[0]);
    setDefault(maxRank(), 0);
    setDefault(seed(), 0L);
  }

  @Override
  public final String uid() {
    return uid;
  }

  public StringArrayParam inputCols() {
    return new StringArrayParam(
        this, "inputCols", "the metrics; by default the numeric columns that label no rows");
  }

  public Param<String> timeCol() {
    return ParamFactory.text(
        this, "timeCol", "the time of each row, or none; by default it is recognised");
  }

  public StringArrayParam keyCols() {
    return new StringArrayParam(
        this,
        "keyCols",
        "the keys whose rows are judged apart, or none; by default they are recognised");
  }

  public Param<String> trainCol() {
    return ParamFactory.text(
        this, "trainCol", "a column that is true in the normal rows to judge the others against");
  }

  public IntParam period() {
    return ParamFactory.count(
        this,
        "period",
        "the rows in a season, to judge each metric on its own; -1 to find it",
        DecomposeJob.AUTO_PERIOD,
        Integer.MAX_VALUE);
  }

  public Param<String> method() {
    return ParamFactory.text(
        this,
        "method",
        "a batch solver or an online method; by default rairls, and online-irls on a stream");
  }

  public StringArrayParam methodOptions() {
    return ParamFactory.methodOptions(this);
  }

  public IntParam maxRank() {
    return ParamFactory.methodRank(this);
  }

  public LongParam seed() {
    return ParamFactory.seed(this);
  }

  public String[] getInputCols() {
    return getOrDefault(inputCols()).clone();
  }

  public String getTimeCol() {
    return getOrDefault(timeCol());
  }

  public String[] getKeyCols() {
    return getOrDefault(keyCols()).clone();
  }

  public String getTrainCol() {
    return getOrDefault(trainCol());
  }

  public int getPeriod() {
    return (int) getOrDefault(period());
  }

  public String getMethod() {
    return getOrDefault(method());
  }

  public String[] getMethodOptions() {
    return getOrDefault(methodOptions()).clone();
  }

  public int getMaxRank() {
    return (int) getOrDefault(maxRank());
  }

  public long getSeed() {
    return (long) getOrDefault(seed());
  }

  public S setInputCols(String... value) {
    set(inputCols(), value.clone());
    return self();
  }

  public S setTimeCol(String value) {
    set(timeCol(), value);
    return self();
  }

  public S setKeyCols(String... value) {
    set(keyCols(), value.clone());
    return self();
  }

  public S setTrainCol(String value) {
    set(trainCol(), value);
    return self();
  }

  public S setPeriod(int value) {
    set(period(), value);
    return self();
  }

  public S setMethod(String value) {
    set(method(), value);
    return self();
  }

  public S setMethodOptions(String... value) {
    set(methodOptions(), value.clone());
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

  @Override
  public S copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  abstract S self();

  /** Refuses a schema that lacks a column that is named, or has it in the wrong type. */
  void check(StructType schema) {
    for (String metric : getInputCols()) {
      Columns.require(schema, metric, "numeric", NumericType.class::isInstance);
    }
    if (!getTrainCol().isEmpty()) {
      Columns.require(schema, getTrainCol(), "boolean", BooleanType.class::isInstance);
    }
    Stream.concat(keys(schema).stream(), times(schema).stream())
        .forEach(name -> Columns.require(schema, name, "a label", type -> true));
  }

  /** The key columns that are named. */
  List<String> keys(StructType schema) {
    return named(schema, getKeyCols());
  }

  /** The time column, if it is named. */
  List<String> times(StructType schema) {
    return named(schema, getTimeCol());
  }

  TableQuery judge(Dataset<?> dataset) {
    check(dataset.schema());
    String method = getMethod().isEmpty() ? BatchSettings.DEFAULTS.solver().label() : getMethod();
    DecomposeJob.Settings settings =
        new DecomposeJob.Settings(
            new TrackerSettings(
                method, getMaxRank(), getSeed(), MethodOptions.parse(getMethodOptions())),
            getPeriod(),
            getTimeCol().isEmpty() ? null : getTimeCol(),
            List.of(getKeyCols()),
            null,
            TableOptions.DEFAULTS,
            false);
    TableQuery query =
        new TableQuery(dataset.toDF(), List.of(getInputCols()), getTrainCol(), settings);
    query.notes().forEach(query.judgedAll() ? LOG::info : LOG::warn);
    return query;
  }

  private static List<String> named(StructType schema, String... names) {
    return Stream.of(names)
        .filter(name -> !name.isEmpty())
        .filter(name -> !name.equals(Arrangement.NONE) || Columns.has(schema, name))
        .distinct()
        .toList();
  }
}
