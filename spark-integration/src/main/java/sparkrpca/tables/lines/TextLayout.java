package sparkrpca.tables.lines;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.lines.Lines.Line;

/**
 * Where a text table's cells are, as found from its first lines.
 *
 * @param delimiter between cells
 * @param width the number of columns
 * @param headings the header and any further lines that describe its columns, each of the full
 *     width
 * @param titles how many lines above those are passed over, blank ones aside
 * @param dataLine the first line that may hold data
 * @param dated whether the rows start with a date or a number, so that a word there is no row
 */
@Internal
public record TextLayout(
    char delimiter,
    int width,
    List<List<String>> headings,
    int titles,
    long dataLine,
    boolean dated)
    implements Serializable {

  private static final int SAMPLED_LINES = 200;
  private static final int SAMPLED_CELLS = 200_000;
  private static final int SAMPLED_CHARACTERS = 1 << 26;
  private static final int LEAST_SAMPLED_LINES = 10;
  private static final int PREAMBLE_LINES = 20;

  /** Agencies' files may open with hundreds of comments, which must not use up the sample. */
  private static final int MOST_LEADING_COMMENTS = 2000;

  /** A cell with a fraction among its words is a faulty value, not a name or a unit. */
  private static final Pattern HOLDS_FRACTION = Pattern.compile("(.* )?\\d+[.,]\\d+( .*)?");

  private static final int MOST_HEADINGS = 32;

  /** The starts of dates and times, such as 2025, 3/1/25 and Mar 1 2025; no unit looks so. */
  private static final Pattern NO_UNIT =
      Pattern.compile("(\\d\\d|\\d[-/.: ].*\\d\\d|\\p{L}{3,9}\\.? \\d\\d?,? \\d).*");

  /** That of a source whose every line is a row of these columns. */
  static TextLayout named(List<String> names) {
    return new TextLayout(LineSource.NO_DELIMITER, names.size(), List.of(names), 0, 0, false);
  }

  /** Whether every line is a row, with no titles, comments or totals among them. */
  public boolean isExact() {
    return dataLine == 0;
  }

  static TextLayout of(LineSource source, char delimiter, TableOptions options) {
    List<Line> lines = sample(source, delimiter);
    if (lines.isEmpty()) {
      throw new InputException(source.path() + " is empty");
    }
    List<Line> usual = usual(lines);
    int width = usual.stream().mapToInt(Line::extent).max().orElseThrow();
    int[] numeric = IntStream.range(0, width).filter(j -> mostlyNumbers(usual, j)).toArray();
    int data = 0;
    while (data < lines.size()
        && (!isData(lines.get(data), width, numeric) || isPreamble(lines, data, width))) {
      data++;
    }
    int header = findHeader(lines.subList(0, data == lines.size() ? 1 : data), width);
    int described = header < 0 ? data : firstStamped(lines, data);
    boolean numbersAsNames =
        header < 0 && data < lines.size() && namesByNumber(lines, data, numeric);
    boolean named = options.header() != null ? options.header() : header >= 0 || numbersAsNames;
    int top = header >= 0 ? header : data % lines.size();
    Line first = lines.get(top);
    List<Line> body = lines.subList(Math.min(described + 1, lines.size()), lines.size());
    boolean dated = 5 * body.stream().filter(Line::startsWithDigits).count() > 4L * body.size();
    if (!named) {
      // Rows with few values yet look like titles, but for their times.
      while (top > 0
          && lines.get(top - 1).cells().size() >= width
          && startsWithTime(lines.get(top - 1))) {
        top--;
      }
      return new TextLayout(delimiter, width, List.of(), top, lines.get(top).number(), dated);
    }
    // R names every column but the first.
    int unnamed = Character.isWhitespace(delimiter) && first.cells().size() == width - 1 ? 1 : 0;
    int columns =
        first.cells().size() + unnamed >= width ? Math.max(width, first.extent()) : first.extent();
    List<List<String>> headings = new ArrayList<>(List.of(padded(first, unnamed, columns)));
    int next = top + 1;
    while (next < Math.min(described, lines.size() - 1)
        && headings.size() < MOST_HEADINGS
        && (described > data || isUnits(lines.get(next), numeric, dated))) {
      headings.add(padded(lines.get(next++), 0, columns));
    }
    return new TextLayout(
        delimiter, columns, headings, top, lines.get(next - 1).number() + 1, dated);
  }

  /**
   * The columns' names, which are all empty if there are none. They are the first heading, unless a
   * later one calls itself their label, as in CloudWatch's exports.
   */
  public List<String> header() {
    return headings.stream()
        .filter(line -> line.get(0).equalsIgnoreCase("label") && !line.contains(""))
        .findFirst()
        .orElse(headings.isEmpty() ? Collections.nCopies(width, "") : headings.get(0));
  }

  /**
   * Where all later lines start with a time, the first that does. Those above it that start with a
   * word describe the columns, even in numbers, as "Height, 10, 50" does.
   */
  private static int firstStamped(List<Line> lines, int data) {
    int first = data;
    while (first < Math.min(lines.size(), data + MOST_HEADINGS)
        && lines.get(first).cell(0).matches("\\p{L}.*")
        && !Numerals.isMissing(lines.get(first).cell(0))
        && !lines.get(first).isStamp(0)) {
      first++;
    }
    List<Line> rest = lines.subList(first, lines.size());
    long stamped = rest.stream().filter(line -> line.isStamp(0)).count();
    return stamped >= LEAST_SAMPLED_LINES && 10 * stamped > 9L * rest.size() ? first : data;
  }

  /** The first lines that are not blank. */
  static List<Line> sample(LineSource source, char delimiter) {
    List<Line> lines = new ArrayList<>();
    try (Lines reader = source.lines(delimiter)) {
      long cells = 0;
      long characters = 0;
      int comments = 0;
      while (lines.size() - comments < (cells < SAMPLED_CELLS ? SAMPLED_LINES : LEAST_SAMPLED_LINES)
          && characters < SAMPLED_CHARACTERS) {
        Line line = reader.next();
        if (line == null) {
          break;
        } else if (line.extent() > 0) {
          boolean leading =
              comments == lines.size() && comments < MOST_LEADING_COMMENTS && cells < SAMPLED_CELLS;
          comments += leading && line.cell(0).startsWith("#") ? 1 : 0;
          lines.add(line);
          cells += line.cells().size();
          characters += line.cells().stream().mapToLong(String::length).sum();
        }
      }
    }
    return lines;
  }

  /** The lines of the commonest width, comments aside; of two as common, the wider. */
  static List<Line> usual(List<Line> lines) {
    Map<Integer, List<Line>> byWidth = new TreeMap<>(Comparator.reverseOrder());
    lines.forEach(
        line -> byWidth.computeIfAbsent(line.cells().size(), w -> new ArrayList<>()).add(line));
    return Collections.max(
        byWidth.values(),
        Comparator.comparingLong(
            same -> same.stream().filter(line -> !line.cell(0).startsWith("#")).count()));
  }

  private static boolean mostlyNumbers(List<Line> lines, int column) {
    List<String> cells =
        lines.stream()
            .map(line -> line.cell(column))
            .filter(cell -> !Numerals.isMissing(cell))
            .toList();
    return !cells.isEmpty()
        && 2 * cells.stream().filter(Numerals::isNumber).count() >= cells.size();
  }

  /** Numbers outnumber words in the numeric columns. A padded title has too few cells for that. */
  private static boolean isData(Line line, int width, int[] numeric) {
    long numbers = IntStream.of(numeric).filter(j -> Numerals.isNumber(line.cell(j))).count();
    long given = IntStream.of(numeric).filter(j -> !Numerals.isMissing(line.cell(j))).count();
    return line.cells().size() >= width
        && 2 * numbers > given
        && 2 * line.filled() > Math.min(width, 4);
  }

  /** A line with gaps shortly above a full line of words, such as "Year, 2024" over the header. */
  private static boolean isPreamble(List<Line> lines, int index, int width) {
    return lines.stream()
        .skip(index)
        .limit(PREAMBLE_LINES)
        .filter(line -> line.filled() >= width)
        .findFirst()
        .filter(line -> line.cells().stream().noneMatch(Numerals::isNumber))
        .filter(
            line ->
                line.cells().stream().filter(Numerals::isMissing).count()
                    == line.cells().size() - line.filled())
        .isPresent();
  }

  /**
   * The fullest line of names above the data, or -1 if there are only titles. Of two as full, the
   * first is the header and the second its units, unless there is only one column.
   */
  private static int findHeader(List<Line> above, int width) {
    Comparator<Integer> likelihood =
        Comparator.<Integer>comparingInt(i -> fullness(above.get(i), width))
            .thenComparing(i -> above.get(i).cells().size() == width)
            .thenComparing(i -> !above.get(i).cell(0).startsWith("#"))
            .thenComparing(i -> !holdsFraction(above.get(i)))
            .thenComparingInt(i -> width == 1 ? i : -i);
    return IntStream.range(0, above.size())
        .filter(i -> couldBeNames(above.get(i), width))
        .boxed()
        .max(likelihood)
        .orElse(-1);
  }

  private static boolean couldBeNames(Line line, int width) {
    long numbers = line.cells().stream().filter(Numerals::isNumber).count();
    return line.cells().size() <= 2 * width
        && (line.cells().size() >= width || 2 * numbers <= line.filled())
        && 2 * fullness(line, width) > width
        && !line.cells().stream()
            .allMatch(cell -> Numerals.isMissing(cell) || Numerals.isNumber(cell));
  }

  /** A column of row labels often has no name. */
  private static int fullness(Line line, int width) {
    return Math.min(width, line.filled() + (line.cell(0).isEmpty() ? 1 : 0));
  }

  /**
   * Whether a first line of numbers is a header: 0, 1, 2 and so on, years beside "date", or 10m and
   * 50m over bare numbers.
   */
  private static boolean namesByNumber(List<Line> lines, int top, int[] numeric) {
    Line line = lines.get(top);
    List<Line> below = lines.subList(top + 1, lines.size());
    double start = Numerals.parse(line.cell(numeric[0]), '.');
    int[] named = Double.isNaN(start) ? IntStream.of(numeric).skip(1).toArray() : numeric;
    double from = named.length == 0 ? Double.NaN : Numerals.parse(line.cell(named[0]), '.');
    boolean counting =
        named.length > 1
            && IntStream.range(0, named.length)
                .allMatch(k -> line.cell(named[k]).equals(Long.toString((long) from + k)));
    boolean fractions =
        below.stream()
            .flatMap(other -> other.cells().stream())
            .anyMatch(cell -> cell.matches("-?\\d*[.,]\\d+"));
    boolean wordOverDigits =
        line.cell(0).matches("\\D+")
            && !Numerals.isMissing(line.cell(0))
            && !below.isEmpty()
            && below.stream().allMatch(other -> other.cell(0).matches("\\d.*"));
    boolean unitsOverNone =
        !below.isEmpty()
            && IntStream.of(numeric)
                .allMatch(j -> isMeasure(line.cell(j)) && !isMeasure(below.get(0).cell(j)));
    return wordOverDigits
        || unitsOverNone
        || (counting && (from == 0 || from > 1000 || fractions || named != numeric));
  }

  private static boolean startsWithTime(Line line) {
    return line.startsWithDigits() && line.isStamp(0);
  }

  private static boolean isMeasure(String cell) {
    String unit = Numerals.unit(cell);
    return !unit.isEmpty() && !Numerals.isCurrency(unit);
  }

  /** Words under the numeric columns' names, or dashes in place of a date too; and no number. */
  private static boolean isUnits(Line line, int[] numeric, boolean dated) {
    return line.cells().stream()
            .noneMatch(cell -> Numerals.isNumber(cell) || NO_UNIT.matcher(cell).matches())
        && !holdsFraction(line)
        && !line.isRuler()
        && (IntStream.of(numeric).anyMatch(j -> !Numerals.isMissing(line.cell(j)))
            || (dated && numeric.length > 0 && numeric[0] > 0));
  }

  private static boolean holdsFraction(Line line) {
    return line.cells().stream().anyMatch(cell -> HOLDS_FRACTION.matcher(cell).matches());
  }

  private static List<String> padded(Line line, int shift, int width) {
    return IntStream.range(0, width).mapToObj(j -> j < shift ? "" : line.cell(j - shift)).toList();
  }
}
