package sparkrpca.tables;

import org.jspecify.annotations.Nullable;
import sparkrpca.tables.DataRows.DataRow;

/** What one column of a text table holds, with the first cell of each kind to show in a message. */
final class ColumnCensus {
  /** A double holds whole numbers of this many digits exactly; longer ones are codes. */
  private static final int LONGEST_QUANTITY = 15;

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

  private long codes;
  private boolean whole = true;
  private boolean rises;
  private boolean falls;
  private double last = Double.NaN;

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
    }
    double value = Double.isNaN(point) ? comma : point;
    if (Double.isInfinite(value)) {
      infinite = first(infinite, cell, row);
    }
    whole &= value == Math.rint(value);
    rises |= value > last;
    falls |= value < last;
    last = value;
    boolean padded = cell.length() > 2 && cell.charAt(0) == '0';
    if ((padded || cell.length() > LONGEST_QUANTITY) && cell.chars().allMatch(Character::isDigit)) {
      codes++;
    }
  }

  /** Whether the column is of words, codes or row labels, and so is not decomposed. */
  boolean carried(String header, boolean named) {
    boolean ordered = rises != falls;
    return words > numbers
        || (numbers > 0 && named && ColumnNames.labelsRows(header, whole, ordered))
        || (whole && 2 * codes > numbers);
  }

  private static Example first(@Nullable Example known, String cell, DataRow row) {
    return known != null ? known : new Example(cell, row.place());
  }
}
