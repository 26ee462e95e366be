package sparkrpca.tables.text;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.Verdicts;
import sparkrpca.tables.lines.LineSource;
import sparkrpca.tables.lines.Lines.Line;
import sparkrpca.tables.lines.TextLayout;

/**
 * Delimited text, a workbook or JSON lines, checked from end to end when it is opened. That first
 * reading is in one piece, since a quoted cell can hide a line's end and a message must give the
 * true row. It notes the {@link TextRanges} that tasks then read side by side.
 */
@Internal
public final class TextTable implements Table {
  /** A fit on the driver takes about this much heap for each value. */
  private static final int BYTES_PER_VALUE = 64;

  /** And this much for each carried cell, and for a row as such. */
  private static final int BYTES_PER_LABEL = 80;

  private static final int BYTES_PER_ROW = 400;

  /** Cells that are formatted together, on all cores. */
  private static final int BATCH_CELLS = 1 << 17;

  private static final long PARTITION_VALUES = 1 << 23;

  /** A range's formatted results, about 25 bytes a cell, reach the driver in one piece. */
  private static final long RANGE_CELLS = 1 << 20;

  private final Storage storage;
  private final ParsedText text;
  private final TextRanges ranges;
  private final Supplier<SparkSession> spark;
  private final List<String> notes = new ArrayList<>();

  public TextTable(
      Storage storage, String path, TableOptions options, Supplier<SparkSession> spark) {
    this(storage, path, options, spark, RANGE_CELLS);
  }

  TextTable(
      Storage storage,
      String path,
      TableOptions options,
      Supplier<SparkSession> spark,
      long rangeCells) {
    this.spark = spark;
    this.storage = storage;
    LineSource source = LineSource.of(storage, path, options);
    TextLayout layout = source.layout(options);
    try (DataRows rows = new DataRows(source, layout, options, Long.MAX_VALUE)) {
      List<DataRows.Start> starts = rows.noteStarts(rangeCells);
      text = new ParsedText(source, layout, options, TextColumns.of(rows, source, layout, options));
      ranges = new TextRanges(text, starts);
      note(rows);
    }
  }

  private void note(DataRows rows) {
    notes.addAll(text.source().notes(text.options()));
    if (text.layout().titles() > 0) {
      notes.add("Lines left out above the table: " + text.layout().titles() + ".");
    }
    if (text.layout().headings().size() > 2) {
      notes.add("Lines read as the header: " + text.layout().headings().size() + ".");
    }
    if (text.layout().headings().isEmpty() && text.options().header() == null) {
      notes.add("The first row was read as data; if it names the columns, pass --header.");
    }
    if (text.layout().isExact() && rows() == 1) {
      notes.add("The JSON is a single object, and so one row; give an object for each row.");
    }
    if (rows.passedOver() > 0) {
      notes.add("Comments, headings and subtotals left out: " + rows.passedOver() + ".");
    }
    if (text.columns().totalled()) {
      notes.add("The last row is the sum of the others, and was left out.");
    }
    List<String> names = numericColumns();
    for (int k = 0; k < names.size(); k++) {
      List<String> converted = text.columns().units().get(k).converted();
      if (!converted.isEmpty()) {
        notes.add(
            "Converted in %s: %s."
                .formatted(ColumnNames.quote(names.get(k)), String.join(", ", converted)));
      }
    }
    Line footer = rows.footer();
    if (footer != null) {
      notes.add(
          "The end, from %s on line %s, was left out as a footer."
              .formatted(ColumnNames.quote(footer.cell(0)), footer.number()));
    }
  }

  @Override
  public List<String> numericColumns() {
    return text.columns().namesAt(text.columns().numeric());
  }

  @Override
  public List<String> units() {
    return text.columns().units().stream().map(ColumnUnits::all).toList();
  }

  @Override
  public List<String> carriedColumns() {
    return text.columns().namesAt(text.columns().carried());
  }

  @Override
  public long rows() {
    return text.columns().rows();
  }

  @Override
  public Map<String, Object> format() {
    Map<String, Object> format = text.source().format();
    if (text.layout().delimiter() != LineSource.NO_DELIMITER) {
      format.put("delimiter", text.layout().width() == 1 ? "" : text.layout().delimiter());
    }
    format.put("decimal", new String(text.columns().decimals()).contains(",") ? "," : ".");
    format.put("header", !text.layout().headings().isEmpty());
    return format;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public boolean local() {
    long bytesPerRow =
        BYTES_PER_ROW
            + (long) BYTES_PER_VALUE * text.columns().numeric().length
            + (long) BYTES_PER_LABEL * text.columns().carried().length;
    return rows() < Runtime.getRuntime().maxMemory() / bytesPerRow;
  }

  @Override
  public List<TableRow> head(int count) {
    try (DataRows rows = text.open()) {
      return text.read(rows).limit(count).toList();
    }
  }

  @Override
  public JavaRDD<TableRow> distributed() {
    long partitions =
        Math.max(context().defaultParallelism(), rows() * text.layout().width() / PARTITION_VALUES);
    JavaRDD<TableRow> read = ranges.read(context());
    return ranges.count() < partitions ? read.repartition((int) partitions) : read;
  }

  @Override
  public String extension() {
    return ".csv";
  }

  @Override
  public void write(Verdicts verdicts, Outputs outputs) {
    storage.write(
        outputs.lowRank(),
        lowRank ->
            storage.write(
                outputs.sparse(),
                sparse ->
                    storage.write(
                        outputs.scores(),
                        scores -> write(verdicts, List.of(lowRank, sparse, scores)))));
  }

  private void write(Verdicts verdicts, List<OutputStream> outputs) throws IOException {
    for (List<String> heading : text.layout().headings()) {
      outputs.get(0).write(ParsedText.bytes(heading));
      outputs.get(1).write(ParsedText.bytes(heading));
    }
    outputs.get(2).write(ParsedText.bytes(ColumnNames.beside(SCORE_COLUMNS, carriedColumns())));
    if (verdicts.onCluster() && ranges.count() > 1) {
      ranges.write(context(), verdicts.distributed(context()), outputs);
    } else {
      formatHere(verdicts.inOrder(), outputs);
    }
  }

  private void formatHere(Iterator<Verdict> verdicts, List<OutputStream> outputs)
      throws IOException {
    try (DataRows rows = text.open()) {
      while (rows.hasNext()) {
        List<Line> lines = new ArrayList<>();
        List<Verdict> found = new ArrayList<>();
        while (rows.hasNext() && lines.size() * text.layout().width() < BATCH_CELLS) {
          lines.add(rows.next().line());
          found.add(verdicts.next());
        }
        for (byte[][] row :
            IntStream.range(0, lines.size())
                .parallel()
                .mapToObj(i -> text.written(lines.get(i), found.get(i)))
                .toList()) {
          for (int k = 0; k < row.length; k++) {
            outputs.get(k).write(row[k]);
          }
        }
      }
    }
  }

  private JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.get().sparkContext());
  }
}
