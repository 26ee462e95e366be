package sparkrpca.tables;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as people and spreadsheets write them. */
final class Numerals {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "(null)", "none", "nil",
          "missing", "\\n", "-", "--", "\u2013", "\u2014", "?", ".", "#n/a", "#na", "#nv",
          "#div/0!", "#value!", "#num!", "#ref!", "#null!");

  private static final int LONGEST_MISSING = 7;

  /** No number is written longer, and the patterns recurse with a text's length. */
  private static final int LONGEST_NUMBER = 400;

  private static final Pattern INFINITY = Pattern.compile("(?i)inf|infinity|\u221e");

  /** A sign, currency and percent around the digits; a spreadsheet's mark of text before them. */
  private static final Pattern DECORATED =
      Pattern.compile("'?(\\(?)([+-]?) ?(?:\\p{Sc} ?)?(-?)(.*?) ?[%\\p{Sc}]?(-?)(\\)?)");

  /** Groups are of three digits, or in the Indian way of two before the last. */
  private static final Pattern WITH_POINT =
      digits("\\.", "[1-9]\\d{0,2}([, ']\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}");

  private static final Pattern WITH_COMMA = digits(",", "[1-9]\\d{0,2}([. ']\\d{3})+");

  private Numerals() {}

  static boolean isMissing(String cell) {
    return cell.length() <= LONGEST_MISSING && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a number under either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
  }

  /** A cell's value under this decimal mark, or NaN if it is no number. It may be infinite. */
  static double parse(String cell, char decimal) {
    if (isPlain(cell, decimal)) {
      return Double.parseDouble(decimal == '.' ? cell : cell.replace(decimal, '.'));
    }
    if (cell.isEmpty() || cell.length() > LONGEST_NUMBER) {
      return Double.NaN;
    }
    String text =
        Normalizer.normalize(cell, Normalizer.Form.NFKC)
            .replace('\u2212', '-')
            .replace('\u2019', '\'');
    Matcher parts = DECORATED.matcher(text);
    if (!parts.matches() || parts.group(1).length() != parts.group(6).length()) {
      return Double.NaN;
    }
    String signs = parts.group(1) + parts.group(2) + parts.group(3) + parts.group(5);
    double sign = signs.isEmpty() || signs.equals("+") ? 1 : signs.length() == 1 ? -1 : Double.NaN;
    String body = parts.group(4);
    if (INFINITY.matcher(body).matches()) {
      return sign * Double.POSITIVE_INFINITY;
    }
    if (!(decimal == '.' ? WITH_POINT : WITH_COMMA).matcher(body).matches()) {
      return Double.NaN;
    }
    String bare = body.replaceAll(decimal == '.' ? "[, ']" : "[. ']", "").replace(',', '.');
    return sign * Double.parseDouble(bare);
  }

  /** Digits with at most a minus and one mark, which is nearly every cell. */
  static boolean isPlain(String cell, char decimal) {
    int digits = 0;
    int marks = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != decimal || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  private static Pattern digits(String decimal, String grouped) {
    return Pattern.compile(
        "((" + grouped + "|\\d+)(" + decimal + "\\d*)?|" + decimal + "\\d+)([eE][+-]?\\d+)?");
  }
}
