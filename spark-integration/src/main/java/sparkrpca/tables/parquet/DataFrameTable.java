package sparkrpca.tables.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.RowLabels;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdicts;

/** A DataFrame's rows as a table, whose results are written as Parquet. */
@Internal
public final class DataFrameTable implements Table {
  /** Columns that label the rows are told from this much of the table's start. */
  private static final int SAMPLED_CELLS = 50_000;

  private static final int LEAST_SAMPLED_ROWS = 20;

  /** Whole numbers from this one up are times or codes, and too long to be measurements. */
  private static final long NANOSECONDS_TO_2001 = 1_000_000_000_000_000_000L;

  /** Up to this size, the driver judges a DataFrame sooner than Spark could start its jobs. */
  private static final int LOCAL_CELLS = 1_000_000;

  private static final String ZONE = "spark.sql.session.timeZone";

  /** As {@link Timestamp} writes itself. */
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-MM-dd HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
          .toFormatter(Locale.ROOT);

  private final SparkSession spark;
  private final Shape shape;
  private final JavaPairRDD<Row, Long> numbered;
  private final long rows;
  private final IntFunction<List<Row>> first;
  private final boolean local;
  private final List<String> notes;

  /**
   * Rows, each with its place from 0.
   *
   * @param first gives so many rows from the start, or all if there are fewer
   * @param local whether the driver holds them all
   * @param notes what a user should know of how they were read
   */
  public record Rows(
      SparkSession spark,
      StructType schema,
      long count,
      JavaPairRDD<Row, Long> numbered,
      IntFunction<List<Row>> first,
      boolean local,
      List<String> notes) {

    /**
     * Reads a DataFrame in its own order. That may differ from run to run, so the rows are kept.
     */
    public static Rows of(Dataset<Row> data) {
      int most = LOCAL_CELLS / Math.max(1, data.schema().size());
      List<Row> first = data.takeAsList(most + 1);
      SparkSession spark = data.sparkSession();
      if (first.size() <= most) {
        List<Tuple2<Row, Long>> numbered =
            IntStream.range(0, first.size())
                .mapToObj(i -> new Tuple2<>(first.get(i), (long) i))
                .toList();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        return new Rows(
            spark,
            data.schema(),
            first.size(),
            context.parallelizePairs(numbered),
            count -> first.subList(0, Math.min(count, first.size())),
            true,
            List.of());
      }
      JavaRDD<Row> kept =
          data.javaRDD().map(row -> row).setName("table").persist(StorageLevel.DISK_ONLY());
      return new Rows(
          spark, data.schema(), kept.count(), kept.zipWithIndex(), kept::take, false, List.of());
    }
  }

  private record Shape(
      String path, StructType schema, int[] numeric, int[] carried, double[] sentinels, ZoneId zone)
      implements Serializable {
    double[] values(Tuple2<Row, Long> row) {
      double[] values = new double[numeric.length];
      for (int k = 0; k < values.length; k++) {
        Object cell = row._1().get(numeric[k]);
        values[k] = cell == null ? Double.NaN : ((Number) cell).doubleValue();
        for (double sentinel : sentinels) {
          double stored = cell instanceof Float ? (float) sentinel : sentinel;
          values[k] = values[k] == stored ? Double.NaN : values[k];
        }
        if (Double.isInfinite(values[k])) {
          throw new InputException(
              "column %s of %s is infinite in row %s; give a number, or null"
                  .formatted(
                      ColumnNames.quote(schema.fieldNames()[numeric[k]]), path, row._2() + 1));
        }
      }
      return values;
    }

    TableRow read(Tuple2<Row, Long> row) {
      String[] labels = new String[carried.length];
      Arrays.setAll(labels, k -> label(row._1().get(carried[k])));
      return new TableRow(row._2() + 1, values(row), labels);
    }

    /** Some writers store text as bytes. */
    private String label(@Nullable Object cell) {
      if (cell instanceof Timestamp time) {
        return TIME.format(time.toInstant().atZone(zone));
      }
      return cell instanceof byte[] bytes ? new String(bytes, UTF_8) : Objects.toString(cell, "");
    }
  }

  /** A table called {@code path}, with these numeric columns, or with none to recognise them. */
  public DataFrameTable(String path, Rows given, Set<String> metrics, TableOptions options) {
    spark = given.spark;
    rows = given.count;
    numbered = given.numbered;
    first = given.first;
    local = given.local;
    StructField[] fields = given.schema.fields();
    int sampled = Math.max(LEAST_SAMPLED_ROWS, SAMPLED_CELLS / Math.max(1, fields.length));
    List<Row> sample = first.apply(sampled);
    boolean[] measures = new boolean[fields.length];
    for (int j = 0; j < fields.length; j++) {
      measures[j] =
          !options.carry().contains(fields[j].name())
              && (metrics.isEmpty()
                  ? measures(fields[j], j, sample)
                  : metrics.contains(fields[j].name()));
    }
    shape =
        new Shape(
            path,
            given.schema,
            IntStream.range(0, fields.length).filter(j -> measures[j]).toArray(),
            IntStream.range(0, fields.length).filter(j -> !measures[j]).toArray(),
            options.sentinels(),
            zone(spark));
    notes = new ArrayList<>(given.notes);
    if (Arrays.stream(fields).anyMatch(field -> field.dataType() instanceof TimestampType)) {
      notes.add("Times were read in %s; --conf %s=ZONE names another.".formatted(shape.zone, ZONE));
    }
  }

  /** The zone that the user set, or else UTC. The session's own default is the machine's. */
  private static ZoneId zone(SparkSession spark) {
    return spark.conf().getAll().contains(ZONE)
        ? ZoneId.of(spark.conf().get(ZONE), ZoneId.SHORT_IDS)
        : ZoneId.of("UTC");
  }

  private static boolean measures(StructField field, int place, List<Row> first) {
    if (!(field.dataType() instanceof NumericType) || field.name().startsWith("__index_level_")) {
      return false;
    }
    if (first.stream()
        .allMatch(row -> row.get(place) instanceof Long value && value >= NANOSECONDS_TO_2001)) {
      return false;
    }
    RowLabels labels = new RowLabels();
    for (Row row : first) {
      if (row.get(place) instanceof Number value && !Double.isNaN(value.doubleValue())) {
        labels.add(value.doubleValue());
      }
    }
    return !labels.under(field.name(), place);
  }

  @Override
  public List<String> numericColumns() {
    return names(shape.numeric);
  }

  @Override
  public List<String> units() {
    return Collections.nCopies(shape.numeric.length, "");
  }

  @Override
  public List<String> carriedColumns() {
    return names(shape.carried);
  }

  private List<String> names(int[] places) {
    String[] all = shape.schema.fieldNames();
    return IntStream.of(places).mapToObj(j -> all[j]).toList();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public Map<String, Object> format() {
    return Map.of("type", "parquet");
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public boolean local() {
    return local;
  }

  @Override
  public List<TableRow> head(int count) {
    List<Row> own = first.apply(count);
    return IntStream.range(0, own.size())
        .mapToObj(i -> shape.read(new Tuple2<>(own.get(i), (long) i)))
        .toList();
  }

  @Override
  public JavaRDD<TableRow> distributed() {
    return numbered.map(shape::read);
  }

  @Override
  public String extension() {
    return ".parquet";
  }

  @Override
  public void write(Verdicts verdicts, Outputs outputs) {
    new ParquetOutputs(shape.schema, shape.numeric, shape.carried)
        .write(spark, numbered, rows, ParquetOutputs.TASK_BYTES, verdicts, outputs);
  }
}
