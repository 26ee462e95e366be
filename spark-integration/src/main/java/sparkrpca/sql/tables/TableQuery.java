package sparkrpca.sql.tables;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.jobs.decompose.DecomposeJob;
import sparkrpca.jobs.decompose.JudgedTable;
import sparkrpca.ml.support.Columns;
import sparkrpca.report.TableReport.Incident;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.input.InputTable;
import sparkrpca.tables.parquet.DataFrameTable;
import sparkrpca.tables.series.Arrangement;
import sparkrpca.tables.series.TimeColumn;

/**
 * A batch DataFrame, judged as the {@code decompose} command judges a file. The job carries keys
 * and times as text, so they go in as text that casts back to the very same values.
 */
@Internal
public final class TableQuery {
  private static final List<String> ANOMALY = List.of("metric", "value", "expected", "score");
  private static final List<String> INCIDENT =
      List.of("incident", "first_row", "last_row", "start", "end", "score", "columns");

  private final Dataset<Row> data;
  private final JudgedTable judged;
  private final List<String> keys;
  private final List<String> times;

  /**
   * Judges the rows now.
   *
   * @param metrics the columns to judge, or none to recognise them
   * @param train a column that is true in the rows to judge the others against, or empty
   */
  public TableQuery(
      Dataset<Row> data, List<String> metrics, String train, DecomposeJob.Settings settings) {
    this.data = data;
    Column training = train.isEmpty() ? lit(false) : Columns.named(train).eqNullSafe(true);
    Column[] columns =
        Arrays.stream(data.schema().fields())
            .filter(field -> !field.name().equals(train))
            .filter(field -> isPlain(field.dataType()) || settings.by().contains(field.name()))
            .map(TableQuery::readable)
            .toArray(Column[]::new);
    Dataset<Row> rows = data.where(functions.not(training)).select(columns);
    judged =
        new JudgedTable(
            opener("the DataFrame", rows, metrics),
            train.isEmpty()
                ? null
                : opener("the training DataFrame", data.where(training).select(columns), metrics),
            settings);
    if (judged.judgedRows() == 0) {
      judged.close();
      throw new InputException(String.join(" ", notes()));
    }
    TimeColumn time = judged.arrangement().time();
    keys = judged.arrangement().keys();
    times = time == null ? List.of() : time.columns();
  }

  /** Whether every row got a score. */
  public boolean judgedAll() {
    return judged.judgedRows() == judged.table().rows();
  }

  /** The verdict, and then what was assumed, in the words of the Params. */
  public List<String> notes() {
    return judged.words().stream()
        .map(
            note ->
                note.replace("--time", "timeCol")
                    .replace("--by", "keyCols")
                    .replace("--option", "methodOptions"))
        .toList();
  }

  /** The columns of anomalies, given those of the keys and the time. */
  public static StructType anomalySchema(StructType input, List<String> labels) {
    StructType schema = labelled(new StructType(), input, labels, ANOMALY);
    schema = schema.add(ANOMALY.get(0), DataTypes.StringType);
    for (String name : ANOMALY.subList(1, ANOMALY.size())) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    return schema;
  }

  /** The columns of incidents.csv. Its times have the type of the time column, if there is one. */
  public static StructType incidentSchema(StructType input, List<String> keys, List<String> times) {
    DataType time = times.size() == 1 ? typeOf(input, times.get(0)) : DataTypes.StringType;
    return labelled(new StructType().add("incident", DataTypes.IntegerType), input, keys, INCIDENT)
        .add("first_row", DataTypes.LongType)
        .add("last_row", DataTypes.LongType)
        .add("start", time)
        .add("end", time)
        .add("score", DataTypes.DoubleType)
        .add("columns", DataTypes.createArrayType(DataTypes.StringType));
  }

  /** What the cluster holds for them is freed when the result is no longer used. */
  public Dataset<Row> anomalies() {
    List<String> carried = judged.table().carriedColumns();
    StructType raw = new StructType().add("metric", DataTypes.StringType);
    for (String name : ANOMALY.subList(1, ANOMALY.size())) {
      raw = raw.add(name, DataTypes.DoubleType);
    }
    for (int j = 0; j < carried.size(); j++) {
      raw = raw.add("label" + j, DataTypes.StringType);
    }
    Function<String, Column> label = name -> col("label" + carried.indexOf(name));
    List<String> labels = new ArrayList<>(keys);
    labels.addAll(times);
    List<Column> columns = new ArrayList<>(labels.stream().map(label).toList());
    Arrangement arrangement = judged.arrangement();
    columns.add(arrangement.series() == null ? col("metric") : label.apply(arrangement.series()));
    ANOMALY.stream().skip(1).map(functions::col).forEach(columns::add);
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext());
    Dataset<Row> found = data.sparkSession().createDataFrame(judged.anomalies(context), raw);
    return typed(
        found.select(columns.toArray(Column[]::new)), anomalySchema(data.schema(), labels));
  }

  /** The strongest first, with {@link IncidentCharts} in a last column unless its name is empty. */
  public Dataset<Row> incidents(String chartCol) {
    List<Incident> incidents = judged.incidents();
    IncidentCharts charts = new IncidentCharts(incidents, judged.charts());
    judged.close();
    StructType schema =
        Columns.append(incidentSchema(data.schema(), keys, times), chartCol, IncidentCharts.TYPE);
    List<Row> rows = new ArrayList<>();
    for (Incident incident : incidents) {
      List<@Nullable Object> cells = new ArrayList<>(List.of(rows.size() + 1));
      cells.addAll(incident.key());
      cells.addAll(List.of(incident.first().row(), incident.last().row()));
      cells.addAll(List.of(incident.first().time(), incident.last().time(), incident.score()));
      cells.add(incident.columns().toArray(String[]::new));
      if (!chartCol.isEmpty()) {
        cells.add(charts.take(incident.series()));
      }
      rows.add(RowFactory.create(cells.toArray()));
    }
    StructType raw = new StructType();
    for (StructField field : schema.fields()) {
      boolean text =
          (raw.size() >= 1 && raw.size() <= keys.size())
              || Set.of("start", "end").contains(field.name());
      raw = raw.add(field.name(), text ? DataTypes.StringType : field.dataType());
    }
    return typed(data.sparkSession().createDataFrame(rows, raw), schema);
  }

  /** Gives columns the names and types of a schema, by their places. Empty text stands for null. */
  private Dataset<Row> typed(Dataset<Row> rows, StructType schema) {
    Metadata notes =
        new MetadataBuilder()
            .putStringArray("notes", notes().toArray(String[]::new))
            .putBoolean("judgedAll", judgedAll())
            .build();
    StructField[] given = rows.schema().fields();
    return rows.select(
        IntStream.range(0, given.length)
            .mapToObj(
                j -> {
                  StructField field = schema.fields()[j];
                  Column cell = Columns.named(given[j].name());
                  if (given[j].dataType() instanceof StringType) {
                    cell = when(cell.notEqual(""), cell).cast(field.dataType());
                  }
                  return cell.as(
                      field.name(), field.name().equals("score") ? notes : Metadata.empty());
                })
            .toArray(Column[]::new));
  }

  private static StructType labelled(
      StructType start, StructType input, List<String> labels, List<String> own) {
    List<String> names = ColumnNames.beside(own, labels);
    StructType schema = start;
    for (int j = 0; j < labels.size(); j++) {
      schema = schema.add(names.get(own.size() + j), typeOf(input, labels.get(j)));
    }
    return schema;
  }

  private static DataType typeOf(StructType input, String name) {
    DataType type = input.apply(name).dataType();
    return isPlain(type) ? type : DataTypes.StringType;
  }

  private static boolean isPlain(DataType type) {
    return type instanceof NumericType
        || type instanceof StringType
        || type instanceof BooleanType
        || type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType;
  }

  /** A timestamp keeps its offset, which tells the two hours apart when the clocks go back. */
  private static Column readable(StructField field) {
    Column cell = Columns.named(field.name());
    if (field.dataType() instanceof TimestampType) {
      cell = functions.date_format(cell, "yyyy-MM-dd HH:mm:ss.SSSSSSxxx");
    } else if (!(field.dataType() instanceof NumericType)) {
      cell = cell.cast(DataTypes.StringType);
    }
    return cell.as(field.name());
  }

  private static Function<TableOptions, InputTable> opener(
      String name, Dataset<Row> rows, List<String> metrics) {
    DataFrameTable.Rows read = DataFrameTable.Rows.of(rows);
    Set<String> named = Set.copyOf(metrics);
    return options ->
        new InputTable(name, options, own -> new DataFrameTable(name, read, named, own));
  }
}
