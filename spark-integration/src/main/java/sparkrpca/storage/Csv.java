package sparkrpca.storage;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Lines of comma-separated text in which a spreadsheet finds no formula. */
@Internal
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]|[\t\r]");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern PADDED = Pattern.compile("^\\s|\\s$");

  /** For lines with no padded cell; making a writer costs more than writing a line. */
  private static final ThreadLocal<CsvWriter> USUAL = ThreadLocal.withInitial(Csv::writer);

  private Csv() {}

  /** One line with its line end. Null and NaN are empty cells. */
  public static String line(List<? extends @Nullable Object> cells) {
    String[] texts = cells.stream().map(Csv::cell).toArray(String[]::new);
    Integer[] padded =
        IntStream.range(0, texts.length)
            .filter(i -> PADDED.matcher(texts[i]).find())
            .boxed()
            .toArray(Integer[]::new);
    CsvWriter writer = padded.length == 0 ? USUAL.get() : writer(padded);
    return texts.length == 0 ? "\n" : writer.writeRowToString(texts) + "\n";
  }

  /** Text with an apostrophe in front if a spreadsheet would otherwise evaluate it. */
  private static String inert(String text) {
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
  }

  /** Keeps every character, and quotes the given columns and whatever some reader would split. */
  private static CsvWriter writer(Integer... alwaysQuoted) {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    // There are no comments; this mark is one that is quoted anyway.
    settings.getFormat().setComment('"');
    settings.trimValues(false);
    settings.setSkipEmptyLines(false);
    settings.setNormalizeLineEndingsWithinQuotes(false);
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers(';', '\t', '\r');
    settings.quoteIndexes(alwaysQuoted);
    return new CsvWriter(settings);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      if (!Double.isFinite(number)) {
        return "";
      }
      boolean plain = number == 0 || (Math.abs(number) >= 1e-6 && Math.abs(number) < 1e18);
      return plain
          ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
          : number.toString();
    }
    return value == null ? "" : inert(value.toString());
  }
}
