package sparkrpca.tables.lines;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Limits;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.lines.Lines.Line;

/**
 * A sheet of an .xlsx workbook, streamed by fastexcel. A formula gives the value that was saved
 * with it, and a date becomes ISO text.
 *
 * @param others the names of the visible sheets that are not read
 * @param margin how many empty columns there are to the left of the table
 * @param width of the widest of the first rows, less the margin; a sheet leaves empty cells out
 */
record Workbook(
    Storage storage, String path, String sheet, List<String> others, int margin, int width)
    implements LineSource {
  private static final long MOST_BYTES = 256 << 20;
  private static final long MOST_UNPACKED_BYTES = 2L << 30;

  /** Real sheets pack 5 to 50 times. Past this, and past a harmless size, it is a zip bomb. */
  private static final int MOST_PACKING = 200;

  private static final long HARMLESS_BYTES = 32 << 20;

  /** Empty cells count, since a sheet can name its last column in every row at no cost. */
  private static final long MOST_CELLS = 1 << 27;

  private static final int SAMPLED_ROWS = 200;

  /** What a number format holds besides its codes: literal text, colours and locales. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*\\]");

  private static final Pattern DATE_CODE = Pattern.compile("[yd]|mmm");

  /** The built-in formats of dates in East Asian locales, whose codes are not in the file. */
  private static final Pattern LOCAL_DATE_ID = Pattern.compile("2[7-9]|3[016]|5[0-478]");

  static boolean isWorkbook(Storage storage, String path) {
    String head = TextSource.head(storage, path);
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new InputException(
          path + " is an old or a password-protected workbook; save it as plain .xlsx or CSV");
    }
    return head.startsWith("PK\3\4");
  }

  /** The named sheet, or else the visible one with the most numbers in its first rows. */
  static Workbook of(Storage storage, String path, @Nullable String wanted) {
    byte[] bytes = checked(storage, path);
    try (ReadableWorkbook book = open(bytes)) {
      List<Sheet> sheets =
          book.getSheets()
              .filter(one -> wanted != null || one.getVisibility() == SheetVisibility.VISIBLE)
              .toList();
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      Workbook best = null;
      long most = -1;
      for (Sheet sheet : sheets) {
        if (wanted == null || wanted.equals(sheet.getName())) {
          List<Line> lines = firstLines(sheet);
          long numbers =
              lines.stream().flatMap(l -> l.cells().stream()).filter(Numerals::isNumber).count();
          if (numbers > most) {
            most = numbers;
            best = around(lines, storage, path, sheet.getName(), names);
          }
        }
      }
      if (best == null) {
        throw new InputException(
            "%s has no sheet %s; its sheets are %s"
                .formatted(
                    path,
                    wanted == null ? "to read" : ColumnNames.quote(wanted),
                    ColumnNames.some(names)));
      }
      return best;
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(path, e);
    }
  }

  private static List<Line> firstLines(Sheet sheet) throws IOException {
    try (var rows = sheet.openStream()) {
      return rows.limit(SAMPLED_ROWS).map(row -> line(row, 0, 0)).toList();
    }
  }

  private static Workbook around(
      List<Line> lines, Storage storage, String path, String sheet, List<String> names) {
    int extent = lines.stream().mapToInt(Line::extent).max().orElse(0);
    int margin = extent;
    for (Line line : lines) {
      for (int j = 0; j < margin; j++) {
        margin = line.cell(j).isEmpty() ? margin : j;
      }
    }
    List<String> others = names.stream().filter(name -> !name.equals(sheet)).toList();
    return new Workbook(storage, path, sheet, others, margin, extent - margin);
  }

  /** The file, once its parts are known to unpack within the limits, whatever sizes they claim. */
  private static byte[] checked(Storage storage, String path) {
    try (Source file = storage.open(path)) {
      if (file.length() > MOST_BYTES) {
        throw new InputException(
            "%s has %s MB, and a workbook may have %s; save the sheet as CSV"
                .formatted(path, file.length() >> 20, MOST_BYTES >> 20));
      }
      byte[] bytes = storage.read(path);
      long most =
          Math.min(
              MOST_UNPACKED_BYTES, Math.max(HARMLESS_BYTES, (long) MOST_PACKING * bytes.length));
      long left = most;
      try (ZipFile zip = zip(bytes)) {
        for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
          long size = part.getSize() > left ? part.getSize() : unpackedSize(zip, part, left);
          left -= size;
          if (left < 0) {
            throw new InputException(
                "%s unpacks to more than %s MB, the most for a workbook of its size; save the sheet as CSV"
                    .formatted(path, most >> 20));
          } else if (part.getName().endsWith("sharedStrings.xml")) {
            Limits.checkHeap("the text of " + path, 2 * size);
          }
        }
      }
      return bytes;
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(path, e);
    }
  }

  /** Counts no further than just past the bound. */
  private static long unpackedSize(ZipFile zip, ZipArchiveEntry part, long bound)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    try (InputStream in = zip.getInputStream(part)) {
      for (int read = 0; read >= 0 && size <= bound; read = in.read(buffer)) {
        size += read;
      }
    }
    return size;
  }

  private static ReadableWorkbook open(byte[] bytes) throws IOException {
    return new ReadableWorkbook(
        new ByteArrayInputStream(bytes),
        new ReadingOptions(
            /* withCellFormat= */ hasStyles(bytes), /* cellInErrorIfParseError= */ false));
  }

  /** Styles tell dates from numbers, but a workbook need have none. */
  private static boolean hasStyles(byte[] bytes) throws IOException {
    try (ZipFile zip = zip(bytes)) {
      return Collections.list(zip.getEntries()).stream()
          .anyMatch(part -> part.getName().toLowerCase(Locale.ROOT).endsWith("styles.xml"));
    }
  }

  @SuppressWarnings("deprecation") // The commons-compress of Spark 3.5 has no builder.
  private static ZipFile zip(byte[] bytes) throws IOException {
    return new ZipFile(new SeekableInMemoryByteChannel(bytes));
  }

  private static InputException damaged(String path, Exception cause) {
    return new InputException(
        path
            + " is a zip archive but no readable .xlsx workbook; unpack it, or save the sheet as CSV",
        cause);
  }

  @Override
  public TextLayout layout(TableOptions options) {
    return TextLayout.of(this, NO_DELIMITER, options);
  }

  @Override
  public Lines lines(char delimiter) {
    try {
      ReadableWorkbook book = open(storage.read(path));
      return new SheetLines(book, book.findSheet(sheet).orElseThrow().openStream().iterator());
    } catch (IOException | RuntimeException e) {
      throw damaged(path, e);
    }
  }

  @Override
  public Map<String, Object> format() {
    Map<String, Object> format = new LinkedHashMap<>();
    format.put("type", "xlsx");
    format.put("sheet", sheet);
    return format;
  }

  @Override
  public List<String> notes(TableOptions options) {
    return others.isEmpty() || options.sheet() != null
        ? List.of()
        : List.of(
            "The sheet %s was read, and not %s; --sheet names another."
                .formatted(ColumnNames.quote(sheet), ColumnNames.some(others)));
  }

  private static Line line(Row row, int margin, int width) {
    List<String> cells = new ArrayList<>();
    for (int j = margin; j < Math.max(row.getCellCount(), margin + width); j++) {
      cells.add(row.getOptionalCell(j).map(Workbook::text).orElse(""));
    }
    int extent = new Line(row.getRowNum(), cells).extent();
    return new Line(row.getRowNum(), cells.subList(0, Math.max(width, extent)));
  }

  private static String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText().strip();
    }
    String format = Objects.toString(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT);
    String codes = LITERALS.matcher(format).replaceAll("");
    boolean date =
        DATE_CODE.matcher(codes).find()
            || (format.isEmpty() && LOCAL_DATE_ID.matcher("" + cell.getDataFormatId()).matches());
    boolean clock = codes.contains("h");
    if (number.signum() < 0 || !(date || clock)) {
      return cell.getRawValue().strip();
    }
    LocalDateTime time = cell.asDate();
    // A day's fraction is often saved a millisecond off.
    LocalDateTime whole = time.plus(2, ChronoUnit.MILLIS).truncatedTo(ChronoUnit.SECONDS);
    time = ChronoUnit.MILLIS.between(whole, time) <= 2 ? whole : time;
    String day = time.toLocalDate().toString();
    String hour = DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    if (!date && number.doubleValue() < 1) {
      return hour;
    }
    return clock || time.toLocalTime().toNanoOfDay() > 0 ? day + " " + hour : day;
  }

  private final class SheetLines implements Lines {
    private final ReadableWorkbook book;
    private final Iterator<Row> rows;
    private long cells;

    SheetLines(ReadableWorkbook book, Iterator<Row> rows) {
      this.book = book;
      this.rows = rows;
    }

    @Override
    public @Nullable Line next() {
      if (cells > MOST_CELLS) {
        throw new InputException(
            "%s has more than %s cells, the most for a sheet; save it as CSV"
                .formatted(path, MOST_CELLS));
      }
      try {
        if (!rows.hasNext()) {
          return null;
        }
        Row row = rows.next();
        cells += Math.max(row.getCellCount(), width);
        return line(row, margin, width);
      } catch (RuntimeException e) {
        throw damaged(path, e);
      }
    }

    @Override
    public void close() {
      try {
        book.close();
      } catch (IOException e) {
        throw damaged(path, e);
      }
    }
  }
}
