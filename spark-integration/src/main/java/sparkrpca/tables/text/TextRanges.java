package sparkrpca.tables.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;
import sparkrpca.InputException;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.lines.Lines;

/**
 * A text's rows in ranges, each of which a task reads and formats. They start where the first
 * reading found a row to end, so no quoted line end or footer can mislead a task.
 */
final class TextRanges {
  private final ParsedText text;
  private final List<DataRows.Start> starts;

  TextRanges(ParsedText text, List<DataRows.Start> starts) {
    this.text = text;
    this.starts = starts.stream().filter(start -> start.rows() < text.columns().rows()).toList();
  }

  int count() {
    return starts.size();
  }

  JavaRDD<TableRow> read(JavaSparkContext context) {
    ParsedText own = text;
    return ranges(context).flatMap(range -> own.read(open(own, range)).iterator());
  }

  /** The three outputs are single files, so the driver joins the bytes that the tasks make. */
  void write(JavaSparkContext context, JavaRDD<Verdict> verdicts, List<OutputStream> outputs)
      throws IOException {
    ParsedText own = text;
    JavaRDD<Verdict> sorted =
        verdicts
            .keyBy(verdict -> verdict.row() - 1)
            .repartitionAndSortWithinPartitions(
                new ByRange(starts.stream().mapToLong(DataRows.Start::rows).toArray()))
            .values();
    JavaRDD<byte[][]> formatted =
        ranges(context)
            .zipPartitions(sorted, (range, found) -> format(own, range.next(), found))
            .setName("formatted rows")
            .persist(StorageLevel.DISK_ONLY());
    try {
      // All at once: the iterator below would compute one range at a time.
      formatted.count();
      for (Iterator<byte[][]> parts = formatted.toLocalIterator(); parts.hasNext(); ) {
        byte[][] part = parts.next();
        for (int k = 0; k < part.length; k++) {
          outputs.get(k).write(part[k]);
        }
      }
    } finally {
      formatted.unpersist(false);
    }
  }

  /** For each range: its first byte, the lines and rows before it, and the rows up to its end. */
  private JavaRDD<long[]> ranges(JavaSparkContext context) {
    List<long[]> ranges =
        IntStream.range(0, count())
            .mapToObj(
                k -> {
                  DataRows.Start start = starts.get(k);
                  long end = k + 1 < count() ? starts.get(k + 1).rows() : text.columns().rows();
                  return new long[] {start.mark().bytes(), start.mark().lines(), start.rows(), end};
                })
            .toList();
    return context.parallelize(ranges, count());
  }

  private static DataRows open(ParsedText text, long[] range) {
    DataRows.Start start = new DataRows.Start(new Lines.Mark(range[0], range[1]), range[2]);
    DataRows rows = new DataRows(text.source(), text.layout(), text.options(), start, range[3]);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
    return rows;
  }

  private static Iterator<byte[][]> format(ParsedText text, long[] range, Iterator<Verdict> found) {
    ByteArrayOutputStream[] outputs = new ByteArrayOutputStream[3];
    Arrays.setAll(outputs, k -> new ByteArrayOutputStream());
    DataRows rows = open(text, range);
    while (found.hasNext()) {
      if (!rows.hasNext()) {
        throw new InputException(text.source().path() + " changed while it was read");
      }
      byte[][] lines = text.written(rows.next().line(), found.next());
      for (int k = 0; k < lines.length; k++) {
        outputs[k].writeBytes(lines[k]);
      }
    }
    byte[][] part =
        Arrays.stream(outputs).map(ByteArrayOutputStream::toByteArray).toArray(byte[][]::new);
    return List.<byte[][]>of(part).iterator();
  }

  private static final class ByRange extends Partitioner {
    private static final long serialVersionUID = 1;

    private final long[] firstRows;

    ByRange(long[] firstRows) {
      this.firstRows = firstRows;
    }

    @Override
    public int numPartitions() {
      return firstRows.length;
    }

    @Override
    public int getPartition(Object index) {
      int found = Arrays.binarySearch(firstRows, (Long) index);
      return found < 0 ? -found - 2 : found;
    }
  }
}
