package sparkrpca.tables.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import sparkrpca.storage.Csv;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.lines.LineSource;
import sparkrpca.tables.lines.Lines.Line;
import sparkrpca.tables.lines.TextLayout;

/** All that it takes to read a text's values and write its results, on the driver or in a task. */
record ParsedText(LineSource source, TextLayout layout, TableOptions options, TextColumns columns)
    implements Serializable {

  DataRows open() {
    return new DataRows(source, layout, options, columns.rows());
  }

  Stream<TableRow> read(DataRows rows) {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, 0), false)
        .map(
            row -> new TableRow(row.row(), columns.values(row.line()), columns.labels(row.line())));
  }

  /** A row's line in the low-rank part, the sparse part and the scores. */
  byte[][] written(Line line, Verdict verdict) {
    List<Object> scores = new ArrayList<>();
    scores.add(verdict.row());
    scores.add(verdict.score());
    scores.add(verdict.flagged() ? 1 : 0);
    scores.add(verdict.incident() == 0 ? "" : verdict.incident());
    scores.addAll(Arrays.asList(columns.labels(line)));
    return new byte[][] {
      bytes(with(line, verdict.lowRank())), bytes(with(line, verdict.sparse())), bytes(scores)
    };
  }

  static byte[] bytes(List<?> cells) {
    return Csv.line(cells).getBytes(UTF_8);
  }

  private List<Object> with(Line line, double[] values) {
    List<Object> cells = new ArrayList<>(line.cells().subList(0, layout.width()));
    for (int k = 0; k < values.length; k++) {
      cells.set(columns.numeric()[k], values[k]);
    }
    return cells;
  }
}
