package sparkrpca.tables.lines;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.tables.Numerals;

/** One pass over a table's lines of trimmed cells. */
@Internal
public interface Lines extends AutoCloseable {
  /** The next line, or null at the end. */
  @Nullable Line next();

  /** Where the next line starts, if a later pass can begin there. */
  default @Nullable Mark mark() {
    return null;
  }

  @Override
  void close();

  /** A place between two lines, after this many bytes and lines of the file. */
  record Mark(long bytes, long lines) {
    public static final Mark START = new Mark(0, 0);
  }

  /** A line's cells, and its number in the file from 1. */
  record Line(long number, List<String> cells) {
    private static final Pattern RULE = Pattern.compile("[-=+:_]{3,}");

    /** A date or a time of day, roughly. */
    private static final Pattern STAMP = Pattern.compile(".*\\d(:\\d\\d|[-/.]\\w+[-/.]\\d).*");

    /** The number of cells up to the last that is not empty. */
    public int extent() {
      int extent = cells.size();
      while (extent > 0 && cells.get(extent - 1).isEmpty()) {
        extent--;
      }
      return extent;
    }

    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    /** Whether the first cell starts with a digit or is a number, as dates and ids do. */
    public boolean startsWithDigits() {
      return !cell(0).isEmpty()
          && (Character.isDigit(cell(0).charAt(0)) || Numerals.isNumber(cell(0)));
    }

    /** Whether this cell looks like a date or a time of day. */
    public boolean isStamp(int index) {
      return STAMP.matcher(cell(index)).matches();
    }

    /** Whether it is only dashes and the like, as under the header of a printed table. */
    public boolean isRuler() {
      return cells.stream().allMatch(cell -> cell.isEmpty() || RULE.matcher(cell).matches());
    }

    /** A cell, or an empty one past the end. */
    public String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }
  }
}
