package sparkrpca.tables.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Spliterators;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import sparkrpca.Internal;
import sparkrpca.batch.Split;
import sparkrpca.storage.Csv;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Findings;
import sparkrpca.tables.RowSplitter;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.text.DataRows.DataRow;
import sparkrpca.tables.text.Lines.Line;

/**
 * Delimited text. It is read as a stream, from start to end each time, since a quoted cell can hide
 * a line's end and a message must give the true row.
 */
@Internal
public final class TextTable implements Table {
  /** A fit on the driver takes about this much heap for each value. */
  private static final int BYTES_PER_VALUE = 64;

  /** Values that are split together, on all cores. */
  private static final int BATCH_VALUES = 1 << 17;

  private static final long PARTITION_VALUES = 1 << 23;

  private final Text text;
  private final Supplier<SparkSession> spark;
  private final List<String> notes = new ArrayList<>();

  /** All that it takes to read the values, on the driver or in a task. */
  private record Text(
      TextSource source, TextLayout layout, TableOptions options, TextColumns columns)
      implements Serializable {
    DataRows open() {
      return new DataRows(source, layout, options, columns.rows());
    }

    Stream<double[]> values(DataRows rows) {
      return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, 0), false)
          .map(row -> columns.values(row.line()));
    }

    Iterator<double[]> valuesInTask() {
      DataRows rows = open();
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
      return values(rows).iterator();
    }
  }

  private record Outcome(
      DataRow row, double[] values, Split split, byte[] lowRank, byte[] sparse) {}

  public TextTable(
      Storage storage, String path, TableOptions options, Supplier<SparkSession> spark) {
    this.spark = spark;
    TextSource source = TextSource.of(storage, path, options.encoding());
    TextLayout layout = TextLayout.of(source, options);
    try (DataRows rows = new DataRows(source, layout, options, Long.MAX_VALUE)) {
      text = new Text(source, layout, options, TextColumns.of(rows, layout, options, path));
      note(rows);
    }
  }

  private void note(DataRows rows) {
    if (text.options.encoding() == null && text.source.encoding().equals(TextSource.LEGACY)) {
      notes.add(
          "The text is not UTF-8 and was read as "
              + TextSource.LEGACY
              + "; --encoding names another.");
    }
    if (text.layout.titles() > 0) {
      notes.add("Lines left out above the table: " + text.layout.titles() + ".");
    }
    if (text.layout.headings().isEmpty() && text.options.header() == null) {
      notes.add("The first row was read as data; if it names the columns, pass --header.");
    }
    if (rows.passedOver() > 0) {
      notes.add("Comments, headings and subtotals left out: " + rows.passedOver() + ".");
    }
    if (text.columns.totalled()) {
      notes.add("The last row is the sum of the others, and was left out.");
    }
    Line footer = rows.footer();
    if (footer != null) {
      notes.add(
          "The end, from %s on line %d, was left out as a footer."
              .formatted(ColumnNames.quote(footer.cell(0)), footer.number()));
    }
  }

  @Override
  public List<String> numericColumns() {
    return text.columns.namesAt(text.columns.numeric());
  }

  @Override
  public List<String> carriedColumns() {
    return text.columns.namesAt(text.columns.carried());
  }

  @Override
  public long rows() {
    return text.columns.rows();
  }

  @Override
  public Map<String, Object> format() {
    Map<String, Object> format = new LinkedHashMap<>();
    format.put("type", "text");
    format.put("encoding", text.source.encoding());
    format.put("delimiter", text.layout.width() == 1 ? "" : text.layout.delimiter());
    format.put("decimal", new String(text.columns.decimals()).contains(",") ? "," : ".");
    format.put("header", !text.layout.headings().isEmpty());
    return format;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public boolean local() {
    return rows() * (text.columns.numeric().length + 1)
        < Runtime.getRuntime().maxMemory() / BYTES_PER_VALUE;
  }

  @Override
  public double[][] head(int count) {
    try (DataRows rows = text.open()) {
      return text.values(rows).limit(count).toArray(double[][]::new);
    }
  }

  @Override
  public JavaRDD<double[]> samples() {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.get().sparkContext());
    long partitions =
        Math.max(
            context.defaultParallelism(),
            rows() * text.columns.numeric().length / PARTITION_VALUES);
    Text readable = text;
    return context
        .parallelize(List.of(0), 1)
        .flatMap(only -> readable.valuesInTask())
        .repartition((int) partitions);
  }

  @Override
  public String extension() {
    return ".csv";
  }

  @Override
  public Findings split(RowSplitter splitter, String lowRankPath, String sparsePath) {
    Findings findings = new Findings(rows(), text.columns.numeric().length);
    Storage storage = text.source.storage();
    storage.write(
        lowRankPath,
        lowRank -> storage.write(sparsePath, sparse -> split(splitter, findings, lowRank, sparse)));
    findings.finish(splitter);
    return findings;
  }

  private void split(
      RowSplitter splitter, Findings findings, OutputStream lowRank, OutputStream sparse)
      throws IOException {
    for (List<String> heading : text.layout.headings()) {
      lowRank.write(Csv.line(heading).getBytes(UTF_8));
      sparse.write(Csv.line(heading).getBytes(UTF_8));
    }
    try (DataRows rows = text.open()) {
      while (rows.hasNext()) {
        List<DataRow> batch = new ArrayList<>();
        while (rows.hasNext() && batch.size() * text.layout.width() < BATCH_VALUES) {
          batch.add(rows.next());
        }
        Stream<DataRow> work = splitter.sequential() ? batch.stream() : batch.parallelStream();
        for (Outcome outcome : work.map(row -> split(splitter, row)).toList()) {
          lowRank.write(outcome.lowRank);
          sparse.write(outcome.sparse);
          findings.add(
              outcome.row.row(),
              outcome.values,
              outcome.split,
              () -> text.columns.labels(outcome.row.line()));
        }
      }
    }
  }

  private Outcome split(RowSplitter splitter, DataRow row) {
    double[] values = text.columns.values(row.line());
    Split split = splitter.split(row.row(), values);
    return new Outcome(row, values, split, line(row, split.lowRank()), line(row, split.sparse()));
  }

  private byte[] line(DataRow row, double[] values) {
    List<Object> cells = new ArrayList<>(row.line().cells().subList(0, text.layout.width()));
    for (int k = 0; k < values.length; k++) {
      cells.set(text.columns.numeric()[k], values[k]);
    }
    return Csv.line(cells).getBytes(UTF_8);
  }
}
