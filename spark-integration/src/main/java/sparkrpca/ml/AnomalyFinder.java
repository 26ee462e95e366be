package sparkrpca.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;
import sparkrpca.sql.tables.TableQuery;

/**
 * Gives a row for each value that is off: the keys, the time, {@code metric}, {@code value}, {@code
 * expected} and {@code score}. On a stream it runs an {@link OnlineRobustPCA}, and can recognise
 * only what the schema shows.
 */
public final class AnomalyFinder extends TableStage<AnomalyFinder> {
  private static final long serialVersionUID = 1;

  public AnomalyFinder() {
    this(ParamFactory.uid("anomalyFinder"));
  }

  public AnomalyFinder(String uid) {
    super(uid);
  }

  public static MLReader<AnomalyFinder> read() {
    return Portable.paramsReader();
  }

  public static AnomalyFinder load(String path) {
    return read().load(path);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return dataset.isStreaming() ? follow(dataset) : judge(dataset).anomalies();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    check(schema);
    return TableQuery.anomalySchema(
        schema, Stream.concat(keys(schema).stream(), times(schema).stream()).toList());
  }

  private Dataset<Row> follow(Dataset<?> stream) {
    StructType schema = stream.schema();
    check(schema);
    if (getPeriod() != 0 || !getTrainCol().isEmpty()) {
      throw new IllegalArgumentException(
          "period and trainCol need a batch; a stream learns as it goes");
    }
    List<String> labels = new ArrayList<>(keys(schema));
    labels.add(streamTime(schema));
    requireKeysToBeSettled(schema);
    OnlineRobustPCA stage =
        new OnlineRobustPCA(uid())
            .setMethodOptions(getMethodOptions())
            .setMaxRank(getMaxRank())
            .setSeed(getSeed());
    return StreamAnomalies.of(
        stream,
        labels,
        streamMetrics(schema, labels),
        getMethod().isEmpty() ? stage : stage.setMethod(getMethod()));
  }

  /** Several hosts taken for one would lose all but one row of each time, and mix the rest. */
  private void requireKeysToBeSettled(StructType schema) {
    List<String> texts =
        Arrays.stream(schema.fields())
            .filter(f -> f.dataType() instanceof StringType)
            .map(StructField::name)
            .filter(name -> !name.equals(getTimeCol()))
            .toList();
    if (getKeyCols().length == 0 && !texts.isEmpty()) {
      throw new IllegalArgumentException(
          "a stream's keys cannot be recognised, and it has text in %s; set keyCols to its keys or to none (in sparkrpca.anomalies, by=[...] or by=[])"
              .formatted(String.join(", ", texts)));
    }
  }

  private String streamTime(StructType schema) {
    List<String> times =
        getTimeCol().isEmpty()
            ? Arrays.stream(schema.fields())
                .filter(
                    f ->
                        f.dataType() instanceof TimestampType
                            || f.dataType() instanceof TimestampNTZType)
                .map(StructField::name)
                .toList()
            : times(schema);
    if (times.size() != 1) {
      throw new IllegalArgumentException(
          "a stream's rows are put in order by their time; name its column, one of "
              + String.join(", ", schema.fieldNames()));
    }
    return times.get(0);
  }

  private List<String> streamMetrics(StructType schema, List<String> labels) {
    List<String> metrics =
        getInputCols().length > 0
            ? List.of(getInputCols())
            : Arrays.stream(schema.fields())
                .filter(f -> f.dataType() instanceof NumericType && !labels.contains(f.name()))
                .map(StructField::name)
                .toList();
    if (metrics.isEmpty()) {
      throw new IllegalArgumentException("the stream has no numeric column to judge");
    }
    return metrics;
  }

  @Override
  AnomalyFinder self() {
    return this;
  }
}
