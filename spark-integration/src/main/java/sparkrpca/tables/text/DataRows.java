package sparkrpca.tables.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.lines.LineSource;
import sparkrpca.tables.lines.Lines;
import sparkrpca.tables.lines.Lines.Line;
import sparkrpca.tables.lines.TextLayout;

/**
 * A text table's data rows. Blank lines, rulers, comments, repeated headers and the subtotals among
 * dated rows are passed over, as are notes and summaries at the very end. Any other line of the
 * wrong width is refused.
 */
final class DataRows implements Iterator<DataRows.DataRow>, AutoCloseable {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)((grand |sub-?)?total[se]?|sum|summe|gesamt|average|avg|mean|median|minimum|maximum"
              + "|min|count|std|stdev)( \\(.*\\))?:?");

  /** As a database's client ends its output. */
  private static final Pattern ROW_COUNT = Pattern.compile("\\(?\\d+ (rows?|records?)\\b.*");

  /** More doubtful lines in a row than this are data. */
  private static final int LONGEST_FOOTER = 30;

  private final LineSource source;
  private final TextLayout layout;
  private final boolean blanksAreGaps;
  private final long limit;
  private final Lines lines;
  private final Deque<Line> ready = new ArrayDeque<>();

  /** Lines that are a footer if no data follows them. */
  private final Deque<Line> doubtful = new ArrayDeque<>();

  private final List<Start> starts = new ArrayList<>();
  private long rowsPerStart = Long.MAX_VALUE;
  private long lastStart;
  private long rows;
  private long passedOver;
  private @Nullable Line footer;

  /** A row, counted from 1. */
  record DataRow(long row, Line line) {
    /** Names the row for a message. */
    String place() {
      return "row " + row + " (line " + line.number() + ")";
    }
  }

  /** A place after this many rows, at which reading can begin with no line in doubt. */
  record Start(Lines.Mark mark, long rows) {
    static final Start FIRST = new Start(Lines.Mark.START, 0);
  }

  /** Reads no more rows than the limit. */
  DataRows(LineSource source, TextLayout layout, TableOptions options, long limit) {
    this(source, layout, options, Start.FIRST, limit);
  }

  /** The same from a later row on. The limit counts the rows before it too. */
  DataRows(LineSource source, TextLayout layout, TableOptions options, Start start, long limit) {
    rows = start.rows;
    this.limit = limit;
    this.source = source;
    this.layout = layout;
    blanksAreGaps = options.periodic() && layout.width() == 1;
    lines = source.lines(layout.delimiter(), start.mark);
  }

  /** From now on notes a start after every so many cells, where the source allows. */
  List<Start> noteStarts(long cells) {
    rowsPerStart = Math.max(1, cells / layout.width());
    starts.add(Start.FIRST);
    return starts;
  }

  /** How many comments, headings and subtotals were met so far. */
  long passedOver() {
    return passedOver;
  }

  /** The first line of what was left out at the end, once that is reached. */
  @Nullable Line footer() {
    return footer;
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty()) {
      Line line = lines.next();
      if (line == null) {
        doubtful.stream()
            .filter(left -> left.extent() > 0)
            .findFirst()
            .ifPresent(left -> footer = left);
        return false;
      } else if (line.number() >= layout.dataLine()) {
        sort(line);
      }
    }
    return rows < limit;
  }

  @Override
  public DataRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    DataRow row = new DataRow(++rows, ready.remove());
    Line line = row.line();
    if (line.cells().size() < layout.width() || line.extent() > layout.width()) {
      int count = Math.min(line.cells().size(), Math.max(line.extent(), layout.width()));
      List<String> names = ColumnNames.distinct(layout.header());
      String fault =
          count < layout.width()
              ? "nothing for "
                  + ColumnNames.quote(names.get(count))
                  + "; leave a missing cell empty"
              : "more after "
                  + ColumnNames.quote(names.get(layout.width() - 1))
                  + "; quote any cell that holds the delimiter";
      throw new InputException(
          "%s of %s has %s cells where %s are expected, with %s"
              .formatted(row.place(), source.path(), count, layout.width(), fault));
    }
    if (rows - lastStart >= rowsPerStart && ready.isEmpty()) {
      lastStart = rows;
      Lines.Mark mark = lines.mark();
      if (mark != null) {
        starts.add(new Start(mark, rows));
      }
    }
    return row;
  }

  @Override
  public void close() {
    lines.close();
  }

  private void sort(Line line) {
    if (layout.isExact()) {
      ready.add(line);
    } else if (line.extent() == 0) {
      if (blanksAreGaps) {
        doubtful.add(line);
      }
    } else if (isComment(line)
        || (layout.width() > 1 && line.isRuler())
        || layout.headings().stream().anyMatch(heading -> repeats(line, heading))) {
      passedOver++;
    } else if (doubtful.size() < LONGEST_FOOTER && mayBeFooter(line)) {
      doubtful.add(line);
    } else {
      for (Line earlier : doubtful) {
        if (layout.dated() && (isSummary(earlier) || isSectionTitle(earlier))) {
          passedOver++;
        } else {
          ready.add(earlier);
        }
      }
      doubtful.clear();
      ready.add(line);
    }
  }

  private boolean mayBeFooter(Line line) {
    String first = line.cell(0);
    if (line.startsWithDigits()) {
      return line.extent() == 1 && ROW_COUNT.matcher(first).matches();
    }
    // A label with a digit, such as C1024 after numbers, is a row's.
    boolean worded =
        !Numerals.isMissing(first)
            && (first.chars().noneMatch(Character::isDigit)
                || line.cells().size() < layout.width());
    return (isSummary(line) || isNote(line) || (layout.dated() && worded)) && !isReading(line);
  }

  /** A label, a time and a number make a row, even if the label is "count" or a lone word. */
  private boolean isReading(Line line) {
    return line.cells().size() >= layout.width()
        && line.cells().stream().anyMatch(Numerals::isNumber)
        && IntStream.range(1, layout.width())
            .anyMatch(j -> line.isStamp(j) && !Numerals.isNumber(line.cell(j)));
  }

  /** Max is also a name, so it counts only after another summary. */
  private boolean isSummary(Line line) {
    String label = line.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    return SUMMARY.matcher(label).matches()
        || (label.equalsIgnoreCase("max") && !doubtful.isEmpty());
  }

  private boolean isSectionTitle(Line line) {
    return layout.width() > 2 && line.extent() == 1 && !Numerals.isMissing(line.cell(0));
  }

  private boolean isComment(Line line) {
    return line.cell(0).startsWith("#")
        && !Numerals.isMissing(line.cell(0))
        && (line.cells().size() != layout.width() || line.extent() == 1);
  }

  /** Words without the table's shape. A row that was cut off starts as the others do. */
  private boolean isNote(Line line) {
    return layout.width() > 1
        && line.extent() == 1
        && (line.cell(0).contains(" ") || line.cell(0).equals("```"));
  }

  private static boolean repeats(Line line, List<String> heading) {
    return line.cells().size() >= heading.size()
        && line.cells().subList(0, heading.size()).equals(heading)
        && !heading.stream().allMatch(Numerals::isNumber);
  }
}
