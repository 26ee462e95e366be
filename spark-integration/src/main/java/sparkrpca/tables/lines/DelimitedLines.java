package sparkrpca.tables.lines;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;

/** Reads delimited text as lines of trimmed cells. A quoted cell may span lines of the file. */
final class DelimitedLines implements Lines {
  /** The delimiter that stands for any run of blanks. */
  static final char BLANKS = ' ';

  /** Far above any table's, and a bound on what a file without line ends can allocate. */
  private static final int MOST_COLUMNS = 1 << 20;

  private static final int LONGEST_LINE = 1 << 25;

  /** A quote that stays open for this long was never meant as one. */
  private static final int LONGEST_QUOTED = 1 << 20;

  private final TextSource source;
  private final char delimiter;
  private final boolean utf8;
  private final BufferedReader reader;
  private final char[] buffer = new char[1 << 13];
  private @Nullable CsvParser parser;

  /** The parser allocates room for its most columns at once, so it is sized by the lines met. */
  private int capacity;

  private int filled;
  private int position;
  private long number;
  private boolean afterReturn;

  /** Of the file, up to the buffer's start. */
  private long bytes;

  /** Null until it is first asked. */
  private @Nullable Boolean seekable;

  DelimitedLines(TextSource source, char delimiter, Mark from) {
    utf8 = source.isUtf8();
    bytes = from.bytes();
    number = from.lines();
    this.source = source;
    this.delimiter = delimiter;
    try {
      reader = source.open(from.bytes());
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  @Override
  public @Nullable Line next() {
    String text = readLine();
    if (text == null) {
      return null;
    }
    long first = number;
    if (text.indexOf('"') < 0) {
      return new Line(first, trimmed(split(text)));
    }
    StringBuilder whole = new StringBuilder(text);
    for (boolean open = endsInQuote(text, false); open; open = endsInQuote(text, true)) {
      text = readLine();
      if (text == null || whole.length() > LONGEST_QUOTED) {
        throw refusal(first, "opens a quote that is never closed");
      }
      whole.append('\n').append(text);
    }
    return new Line(first, trimmed(parse(whole.toString(), first)));
  }

  @Override
  public @Nullable Mark mark() {
    try {
      seekable = seekable == null ? source.isSeekable() : seekable;
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    // The rest of a line end that began with a return belongs to the line before.
    while (afterReturn && (position < filled || fill())) {
      char c = buffer[position];
      position += c == '\r' || c == '\n' ? 1 : 0;
      afterReturn = c == '\r';
    }
    return seekable ? new Mark(bytes + bytesOfFirst(position), number) : null;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private String[] split(String text) {
    String[] cells =
        delimiter == BLANKS
            ? text.strip().split("[ \t]+", MOST_COLUMNS + 1)
            : text.split(
                Character.isLetterOrDigit(delimiter) ? "" + delimiter : "\\" + delimiter,
                MOST_COLUMNS + 1);
    if (cells.length > MOST_COLUMNS) {
      throw refusal(
          number, "has more than " + MOST_COLUMNS + " cells, the most that a table may have");
    }
    return cells;
  }

  private String[] parse(String text, long line) {
    if (parser == null || text.length() >= capacity) {
      capacity = Math.max(1 << 10, 2 * text.length());
      CsvParserSettings settings = new CsvParserSettings();
      settings.getFormat().setDelimiter(delimiter);
      settings.getFormat().setLineSeparator("\n");
      settings.setCommentProcessingEnabled(false);
      settings.setMaxColumns(Math.min(capacity, MOST_COLUMNS));
      settings.setInputBufferSize(buffer.length);
      settings.setReadInputOnSeparateThread(false);
      settings.setMaxCharsPerColumn(-1);
      settings.setNullValue("");
      settings.setEmptyValue("");
      parser = new CsvParser(settings);
    }
    try {
      String[] cells = parser.parseLine(text);
      if (cells == null) {
        return new String[] {""};
      }
      return delimiter == BLANKS
          ? Arrays.stream(cells).filter(c -> !c.isEmpty()).toArray(String[]::new)
          : cells;
    } catch (TextParsingException e) {
      throw refusal(line, "cannot be split into cells");
    }
  }

  /** A quote opens only at the start of a cell; elsewhere it is an inch mark. */
  private boolean endsInQuote(String text, boolean inside) {
    boolean open = inside;
    boolean mayOpen = !inside;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && (open || mayOpen)) {
        open = !open;
        mayOpen = true;
      } else if (!open) {
        mayOpen = c == delimiter || (mayOpen && c == ' ');
      }
    }
    return open;
  }

  private static List<String> trimmed(String[] cells) {
    List<String> trimmed = new ArrayList<>(cells.length);
    for (String cell : cells) {
      int from = 0;
      int to = cell.length();
      while (from < to && isBlank(cell.charAt(from))) {
        from++;
      }
      while (from < to && isBlank(cell.charAt(to - 1))) {
        to--;
      }
      trimmed.add(cell.substring(from, to));
    }
    return trimmed;
  }

  /** Control characters, such as DOS's end of file, and spaces of any width. */
  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
  }

  /** As BufferedReader's, but bounded, and taking the CR CR LF of a faulty writer for one end. */
  private @Nullable String readLine() {
    StringBuilder line = new StringBuilder();
    while (position < filled || fill()) {
      char c = buffer[position++];
      if (afterReturn && (c == '\r' || c == '\n')) {
        afterReturn = c == '\r';
        continue;
      }
      afterReturn = c == '\r';
      if (c == '\n' || c == '\r') {
        number++;
        return line.toString();
      } else if (c == 0) {
        throw refusal(
            number + 1, "has a zero byte; it must be CSV, TSV, JSON lines, .xlsx or Parquet");
      } else if (line.length() == LONGEST_LINE) {
        throw refusal(number + 1, "is longer than " + LONGEST_LINE + " characters");
      } else if (c != '\ufeff') {
        line.append(c);
      }
    }
    number++;
    return line.isEmpty() ? null : line.toString();
  }

  private boolean fill() {
    try {
      bytes += bytesOfFirst(filled);
      filled = reader.read(buffer);
      position = 0;
      return filled > 0;
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** The bytes in the file of the buffer's first characters. A pair of surrogates takes four. */
  private long bytesOfFirst(int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      char c = buffer[i];
      sum += c < 0x80 || !utf8 ? 1 : c < 0x800 || Character.isSurrogate(c) ? 2 : 3;
    }
    return sum;
  }

  private InputException refusal(long line, String fault) {
    return new InputException("line " + line + " of " + source.path() + " " + fault);
  }
}
