package sparkrpca.tables;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sparkrpca.Internal;

/** Numbers as people and spreadsheets write them. */
@Internal
public final class Numerals {
  /** Words and marks for a gap, and spreadsheets' errors in any language, such as #DIV/0!. */
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|n[./]?a\\.?|<na>|\\[n/a\\]|-?nan|nat|null|\\(null\\)|none|nil|missing|undefined|no data|\\\\n"
              + "|[-.\u2013\u2014]{1,3}|[?:\u2026]|#n/?[advb]|#[\\p{L}/0\u00a1\u00bf]{2,10}[!?]");

  /** No number is written longer, and the patterns recurse with a text's length. */
  private static final int LONGEST_NUMBER = 400;

  private static final Pattern INFINITY = Pattern.compile("(?i:inf|infinity)|\u221e");

  private static final String CURRENCY =
      "[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|ZAR"
          + "|kr\\.?|z\u0142|K\u010d";

  private static final String MEASURE =
      "%|\u00b0 ?[CF]?|(?:(?:[n\u03bcumchkKMGTP]|[KMGTP]i)?(?:[smglLbBVAJN]|Wh?|Hz|Pa|bar|bit|[bB]ps)[23]?"
          + "|[kKMGT]|[KMGTP]i|[gt]b(?:ps|it)?|sec|min|h|dBm?|ppm|rpm|mph|lbs?|ft)(?:/(?:s|min|h|[lL]|m[23]))?";

  /** Any rate, such as req/s, or after a blank any word but a month or AM; perhaps after k or M. */
  private static final String WORD =
      "(?:[kKMGTB] |[MB]il )?(?:\\p{L}{0,20}/\\p{L}{1,10}[23]?|(?<= )"
          + "(?!(?i:[ap]m|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)\\b)\\p{L}{1,20})";

  private static final Pattern IS_KNOWN_UNIT = Pattern.compile("|" + CURRENCY + "|" + MEASURE);

  private static final Pattern IS_CURRENCY = Pattern.compile(CURRENCY);

  /** Signs, brackets and a unit around the digits; a spreadsheet's mark of text around them all. */
  private static final Pattern DECORATED =
      Pattern.compile(
          "(?:'|=\")?(?<open>\\(?)(?<sign>[+-]?) ?(?<before>"
              + CURRENCY
              + "|) *(?<inner>[-(]?)(?<body>[\\d.,](?:[\\d.,' ]*[\\d.,])?(?:[eE][+-]?\\d+)?|"
              + INFINITY.pattern()
              + ") *(?<after>"
              + CURRENCY
              + "|"
              + MEASURE
              + "|"
              + WORD
              + "|)(?<minus>-?)(?<close>\\)?)\"?");

  /** The accounting format writes zero as a dash beside the currency. */
  private static final Pattern ACCOUNTING_ZERO = Pattern.compile("\\p{Sc} *-|- *\\p{Sc}");

  /** Groups are of three digits, or in the Indian way of two before the last. */
  private static final Pattern WITH_POINT =
      digits("\\.", "[1-9]\\d{0,2}([, ']\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}");

  private static final Pattern WITH_COMMA = digits(",", "[1-9]\\d{0,2}([. ']\\d{3})+");

  private Numerals() {}

  public static boolean isMissing(String cell) {
    // Nearly every cell ends in a digit, and no gap does.
    return cell.isEmpty()
        || (!Character.isDigit(cell.charAt(cell.length() - 1)) && MISSING.matcher(cell).matches());
  }

  /** Whether a cell is a number under either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
  }

  /** A cell's value under this decimal mark, or NaN if it is no number. It may be infinite. */
  public static double parse(String cell, char decimal) {
    if (isPlain(cell, decimal)) {
      return Double.parseDouble(decimal == '.' ? cell : cell.replace(decimal, '.'));
    }
    // A time is the commonest cell that is no number, and the patterns are slow to rule it out.
    if (cell.isEmpty() || cell.length() > LONGEST_NUMBER || cell.indexOf(':') >= 0) {
      return Double.NaN;
    }
    if (ACCOUNTING_ZERO.matcher(cell).matches()) {
      return 0;
    }
    Matcher parts = DECORATED.matcher(normalized(cell));
    if (!parts.matches()) {
      return Double.NaN;
    }
    String signs =
        parts.group("open") + parts.group("sign") + parts.group("inner") + parts.group("minus");
    double sign =
        switch (signs + parts.group("close")) {
          case "", "+" -> 1;
          case "-", "()" -> -1;
          default -> Double.NaN;
        };
    String body = parts.group("body");
    if (INFINITY.matcher(body).matches()) {
      return sign * Double.POSITIVE_INFINITY;
    }
    if (!(decimal == '.' ? WITH_POINT : WITH_COMMA).matcher(body).matches()) {
      return Double.NaN;
    }
    String bare = body.replaceAll(decimal == '.' ? "[, ']" : "[. ']", "").replace(',', '.');
    return sign * Double.parseDouble(bare);
  }

  /** The unit and currency that a number is written with, such as ms or M$, or nothing. */
  public static String unit(String number) {
    if (isPlain(number, '.') || isPlain(number, ',')) {
      return "";
    }
    Matcher parts = DECORATED.matcher(normalized(number));
    return parts.matches() ? parts.group("after") + parts.group("before") : "";
  }

  /** Whether a unit is no known one and no rate, so that its cell may as well be text. */
  public static boolean isWord(String unit) {
    return !unit.isEmpty() && !unit.contains("/") && !IS_KNOWN_UNIT.matcher(unit).matches();
  }

  public static boolean isCurrency(String unit) {
    return IS_CURRENCY.matcher(unit).matches();
  }

  private static String normalized(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFKC)
        .replace('\u2212', '-')
        .replace('\u2013', '-')
        .replace('\u2019', '\'');
  }

  /** Digits with at most a minus, one mark and an exponent, which is nearly every cell. */
  private static boolean isPlain(String cell, char decimal) {
    int digits = 0;
    int marks = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c == 'e' || c == 'E') {
        return digits > 0 && isExponent(cell, i + 1);
      } else if (c != decimal || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  private static boolean isExponent(String cell, int from) {
    int first = cell.startsWith("-", from) || cell.startsWith("+", from) ? from + 1 : from;
    int end = first;
    while (end < cell.length() && cell.charAt(end) >= '0' && cell.charAt(end) <= '9') {
      end++;
    }
    return end > first && end == cell.length();
  }

  private static Pattern digits(String decimal, String grouped) {
    return Pattern.compile(
        "((" + grouped + "|\\d+)(" + decimal + "\\d*)?|" + decimal + "\\d+)([eE][+-]?\\d+)?");
  }
}
