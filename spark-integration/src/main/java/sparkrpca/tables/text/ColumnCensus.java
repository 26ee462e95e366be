package sparkrpca.tables.text;

import org.jspecify.annotations.Nullable;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.RowLabels;
import sparkrpca.tables.text.DataRows.DataRow;

/** What one column of a text table holds, with the first cell of each kind to show in a message. */
final class ColumnCensus {
  /** A double holds whole numbers of this many digits exactly; longer ones are codes. */
  private static final int LONGEST_QUANTITY = 15;

  /** A total of rounded values is within this share of their sum. */
  private static final double ROUNDING = 1e-3;

  /** A cell and where it is. */
  record Example(String cell, String place) {
    @Override
    public String toString() {
      return ColumnNames.quote(cell) + " in " + place;
    }
  }

  long numbers;
  long words;
  @Nullable Example word;
  @Nullable Example infinite;

  /**
   * A number only if the decimal mark is a point; only if it is a comma; a different one in each.
   */
  @Nullable Example withPoint;

  @Nullable Example withComma;
  @Nullable Example ambiguous;

  /** The first number whose unit counts, and the first whose unit does not convert to that. */
  @Nullable Example withUnit;

  @Nullable Example withOtherUnit;

  final ColumnUnits units = new ColumnUnits();
  private final RowLabels labels = new RowLabels();

  /** Numbers whose unit is just some word, as in "3 bedrooms". */
  private long worded;

  /** The first numbers in B and in m, which are each short for two things. */
  private @Nullable Example inB;

  private @Nullable Example inM;
  private boolean fractionInB;
  private long codes;
  private boolean ambiguousPoint;
  private boolean ambiguousEndsInZero;
  private boolean bareHundreds;

  /** Of the values before the latest, which is in that row. */
  private double sum;

  private double largest;
  private double latest;
  private long latestRow;

  /** Counts a cell that is not missing. */
  void add(String cell, DataRow row) {
    double point = Numerals.parse(cell, '.');
    // Most cells settle nothing new, and need no second reading.
    boolean settled = withPoint != null && !Double.isNaN(point);
    double comma = settled ? point : Numerals.parse(cell, ',');
    if (Double.isNaN(point) && Double.isNaN(comma)) {
      words++;
      word = first(word, cell, row);
      return;
    }
    numbers++;
    if (Double.isNaN(comma)) {
      withPoint = first(withPoint, cell, row);
    } else if (Double.isNaN(point)) {
      withComma = first(withComma, cell, row);
    } else if (point != comma) {
      ambiguous = first(ambiguous, cell, row);
      ambiguousPoint = Math.abs(point) < Math.abs(comma);
      ambiguousEndsInZero |= (ambiguousPoint ? comma : point) % 10 == 0;
    } else if (!settled) {
      bareHundreds |= Math.abs(point) >= 100 && Math.abs(point) < 1000;
    }
    double value = Double.isNaN(point) ? comma : point;
    labels.add(value);
    value *= addUnit(cell, value, row);
    if (Double.isInfinite(value)) {
      infinite = first(infinite, cell, row);
    }
    sum += latest;
    largest = Math.max(largest, Math.abs(latest));
    latest = value;
    latestRow = row.row();
    boolean padded = cell.length() > 2 && cell.charAt(0) == '0';
    if ((padded || cell.length() > LONGEST_QUANTITY) && cell.chars().allMatch(Character::isDigit)) {
      codes++;
    }
  }

  /** Whether the column is of words, codes or row labels, and so is not decomposed. */
  boolean carried(String header, boolean named, int place) {
    return words > numbers
        || (words > 0 && withOtherUnit != null && !units.unit().isEmpty())
        || (2 * worded > numbers && (words > 0 || withOtherUnit != null))
        || (named ? labels.under(header, place) : labels.areDates())
        || (labels.whole() && 2 * codes > numbers);
  }

  /** The decimal mark that the cells prove, or 0. */
  char provenMark() {
    return withComma != null ? ',' : withPoint != null ? '.' : 0;
  }

  /**
   * The decimal mark that they suggest, or 0. Beside 987, the mark in 1.230 parts thousands: what
   * pads a fraction with a zero mostly gives whole numbers a fraction too.
   */
  char likelyMark() {
    return hasBareHundreds() && ambiguousEndsInZero ? (ambiguousPoint ? ',' : '.') : 0;
  }

  /** A cell whose unit may have been converted as the wrong thing, in words; or null. */
  @Nullable String doubtfulUnit() {
    // Billions are written with a fraction, as in 1.5B.
    if (!fractionInB && units.joins("B", "", "k", "K", "M", "G", "T")) {
      return inB + " may be bytes or billions";
    }
    return units.joins("m", "k", "K") ? inM + " may be thousandths or millions" : null;
  }

  /** Whether the ambiguous cells are such as 1.234, with nothing such as 987 beside them. */
  boolean looksLikeFractions() {
    return ambiguousPoint && !hasBareHundreds();
  }

  /** 987 ms says nothing of the mark in 1.230 s. */
  private boolean hasBareHundreds() {
    return bareHundreds && units.converted().isEmpty();
  }

  boolean hasValueIn(long row) {
    return latestRow == row;
  }

  /** Whether the value in this row, the last, is the sum of those above and far beyond each. */
  boolean isTotalledIn(long row) {
    return hasValueIn(row)
        && Math.abs(latest) > 2 * largest
        && Math.abs(latest - sum) < ROUNDING * Math.abs(sum);
  }

  /** Returns what brings the value to the column's unit. */
  private double addUnit(String cell, double value, DataRow row) {
    String own = Numerals.unit(cell);
    worded += Numerals.isWord(own) ? 1 : 0;
    if (value == 0) {
      return 1;
    }
    if (own.equals("B")) {
      inB = first(inB, cell, row);
      fractionInB |= value != Math.rint(value);
    } else if (own.equals("m")) {
      inM = first(inM, cell, row);
    }
    String before = units.unit();
    double factor = units.add(own);
    if (units.mixed()) {
      withOtherUnit = first(withOtherUnit, cell, row);
    } else if (withUnit == null || !before.equals(units.unit())) {
      withUnit = new Example(cell, row.place());
    }
    return factor;
  }

  private static Example first(@Nullable Example known, String cell, DataRow row) {
    return known != null ? known : new Example(cell, row.place());
  }
}
