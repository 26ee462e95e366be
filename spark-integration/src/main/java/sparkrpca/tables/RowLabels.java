package sparkrpca.tables;

import java.util.regex.Pattern;
import sparkrpca.Internal;

/** Tells a column of numbers that label the rows, as ids and dates do, from one that measures. */
@Internal
public final class RowLabels {
  /** Names of labels if the numbers are whole. */
  private static final Pattern IDENTIFIER =
      Pattern.compile("(.* )?(id|zip|postcode|phone|timestamp)|id .*|unnamed: 0|date|year");

  /** Names of labels if the numbers are whole and no larger than a clock's. */
  private static final Pattern CALENDAR =
      Pattern.compile("quarter|month|week|weekday|day|hour|minute");

  private static final int LARGEST_ON_CLOCK = 60;

  /** Names of labels if the numbers only rise or only fall. */
  private static final Pattern SEQUENCE =
      Pattern.compile(
          "|#|t|dt|no|nr|row|idx|index|step|period|year|month|week|day|hour|time( .*)?|.* at"
              + "|datum|zeit|fecha|(.* )?(ts|timestamp|epoch|date|datetime)( .*)?");

  /** Fewer numbers than this may look like dates by chance. */
  private static final int LEAST_DATES = 5;

  private boolean whole = true;
  private boolean dates = true;
  private boolean onClock = true;
  private boolean rises;
  private boolean falls;
  private long count;
  private double last = Double.NaN;

  /** Takes the column's next value. */
  public void add(double value) {
    whole &= value == Math.rint(value);
    dates &= whole && isDate((long) value);
    onClock &= value >= 0 && value <= LARGEST_ON_CLOCK;
    rises |= value > last;
    falls |= value < last;
    last = value;
    count++;
  }

  public boolean whole() {
    return whole;
  }

  /** Whether the values are dates such as 20240131, under any name or none. */
  public boolean areDates() {
    return dates && count >= LEAST_DATES && (rises || falls);
  }

  /** Whether the values are labels, given their column's name and its place from 0. */
  public boolean under(String name, int place) {
    String words = ColumnNames.words(name);
    boolean identifier =
        (place == 0 && words.isEmpty())
            || IDENTIFIER.matcher(words).matches()
            || (onClock && CALENDAR.matcher(words).matches());
    return areDates()
        || (count > 0 && whole && identifier)
        || (rises != falls && SEQUENCE.matcher(words).matches());
  }

  private static boolean isDate(long digits) {
    long year = digits / 10_000;
    long month = digits / 100 % 100;
    long day = digits % 100;
    return year >= 1900 && year <= 2100 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  }
}
