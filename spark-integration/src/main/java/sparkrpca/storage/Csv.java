package sparkrpca.storage;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Lines of comma-separated text in which a spreadsheet finds no formula. */
@Internal
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]|[\t\r]");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^\\s|\\s$");

  private Csv() {}

  /** One line with its line end. Null and NaN are empty cells. */
  public static String line(List<? extends @Nullable Object> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Text with an apostrophe in front if a spreadsheet would otherwise evaluate it. */
  public static String inert(String text) {
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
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
    String text = value == null ? "" : inert(value.toString());
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
