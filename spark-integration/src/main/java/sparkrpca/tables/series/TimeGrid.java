package sparkrpca.tables.series;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkrpca.Internal;

/**
 * A series' moments on evenly spaced slots of local time, so that a gap or a change of the clocks
 * does not shift its seasons. Times that are not evenly spaced, or not known, get a slot each.
 *
 * @param slots for each moment, its slot from 0
 * @param repeats for each moment, how many earlier ones have its slot
 * @param follows for each moment, whether no slot is empty between it and the one before
 * @param even whether the times lie on a grid
 * @param gaps how many slots are empty, those of regular closing times aside
 */
@Internal
public record TimeGrid(int[] slots, int[] repeats, boolean[] follows, boolean even, long gaps) {
  private static final double WEEK = 7.0 * Stamp.DAY;
  private static final double MONTH = 365.2425 / 12 * Stamp.DAY;

  /** A step this near to a round one is that one, with jitter or with months of unequal length. */
  private static final double ROUNDING = 0.03;

  /** Beyond one changed hour, times are even if at most this share of them repeat a slot. */
  private static final double MOST_REPEATED = 0.05;

  private static final int MOST_IN_A_SLOT = 3;

  /** A grid may have this many slots for each moment. */
  private static final int MOST_SLOTS_EACH = 3;

  /** A time of the day or week is closed if it is empty in at least this many of them. */
  private static final int LEAST_CYCLES = 3;

  private static final int LONGEST_CYCLE = 1 << 20;

  /**
   * Lays out a series.
   *
   * @param calendar whether its times are seconds, with days and weeks
   * @param period the rows in a season, or 0 if that is not known
   */
  public static TimeGrid of(Series series, boolean calendar, int period) {
    double[] times = series.moments().stream().mapToDouble(Series.Moment::wall).toArray();
    double usual = Spacing.step(Spacing.distinct(times));
    if (Double.isNaN(usual)) {
      return uneven(times.length);
    }
    double step = calendar ? rounded(usual) : usual;
    long[] slots = slots(times, step);
    if (calendar) {
      slots = whileOpen(slots, step, period);
    }
    long[] taken = Arrays.stream(slots).sorted().distinct().toArray();
    long gaps = taken[taken.length - 1] - taken[0] + 1 - taken.length;
    boolean roomy = gaps > times.length;
    long cycle =
        period > 0 ? period : !roomy ? Long.MAX_VALUE : Math.max(1, stepsIn(Stamp.DAY, step));
    // Whole seasons without a row are left out, which keeps the phase.
    long[] places = new long[taken.length];
    for (int k = 1; k < taken.length; k++) {
      places[k] = places[k - 1] + 1 + (taken[k] - taken[k - 1] - 1) % cycle;
    }
    double changedHour = calendar ? Math.min(Stamp.HOUR / step, times.length / 4.0) : 0;
    if (places[taken.length - 1] >= (long) MOST_SLOTS_EACH * times.length
        || times.length - taken.length > MOST_REPEATED * times.length + changedHour) {
      return uneven(times.length);
    }
    int[] placed = new int[times.length];
    int[] repeats = new int[times.length];
    int[] counts = new int[taken.length];
    boolean[] follows = new boolean[times.length];
    for (int i = 0; i < times.length; i++) {
      int k = Arrays.binarySearch(taken, slots[i]);
      placed[i] = (int) places[k];
      repeats[i] = counts[k]++;
      follows[i] = i > 0 && slots[i] <= slots[i - 1] + 1;
    }
    return IntStream.of(counts).anyMatch(count -> count > MOST_IN_A_SLOT)
        ? uneven(times.length)
        : new TimeGrid(placed, repeats, follows, true, gaps);
  }

  /** Whether a row has no value. */
  public static boolean isGap(double[] row) {
    return Arrays.stream(row).allMatch(Double::isNaN);
  }

  /** The number of slots. */
  public int size() {
    return IntStream.of(slots).max().orElse(-1) + 1;
  }

  /** How many moments share a slot with an earlier one. */
  public long repeated() {
    return IntStream.of(repeats).filter(earlier -> earlier > 0).count();
  }

  /** The most moments that any slot has. */
  public int layers() {
    return IntStream.of(repeats).max().orElse(0) + 1;
  }

  /**
   * A row for each slot, all NaN where it is empty.
   *
   * @param layer which of a slot's moments to take, from 0; the last if it has fewer
   */
  public double[][] rows(double[][] values, int layer) {
    double[] gap = new double[values[0].length];
    Arrays.fill(gap, Double.NaN);
    double[][] rows = new double[size()][];
    Arrays.fill(rows, gap);
    for (int i = 0; i < values.length; i++) {
      rows[slots[i]] = repeats[i] <= layer ? values[i] : rows[slots[i]];
    }
    return rows;
  }

  private static TimeGrid uneven(int moments) {
    boolean[] follows = new boolean[moments];
    Arrays.fill(follows, 1, moments, true);
    return new TimeGrid(IntStream.range(0, moments).toArray(), new int[moments], follows, false, 0);
  }

  private static double rounded(double step) {
    // Four weeks are no month.
    double[] units =
        step % WEEK == 0
            ? new double[] {WEEK}
            : new double[] {MONTH, Stamp.DAY, Stamp.HOUR, Stamp.MINUTE, 1, 1e-3};
    for (double unit : units) {
      double round = Math.rint(step / unit) * unit;
      if (Math.abs(round - step) <= ROUNDING * Math.min(step, 2 * unit)) {
        return round;
      }
    }
    return step;
  }

  /**
   * The grid's origin is the times' mean phase, so that jitter is as far as can be from an edge.
   */
  private static long[] slots(double[] times, double step) {
    double sine = 0;
    double cosine = 0;
    for (double time : times) {
      sine += Math.sin(2 * Math.PI * (time - times[0]) / step);
      cosine += Math.cos(2 * Math.PI * (time - times[0]) / step);
    }
    double phase = Math.atan2(sine, cosine) / (2 * Math.PI);
    return Arrays.stream(times)
        .mapToLong(time -> (int) Math.rint((time - times[0]) / step - phase))
        .toArray();
  }

  /**
   * The slots without nights or weekends that never have a row, so that five working days are a
   * period of 5. A period of whole days or weeks on the clock keeps them.
   */
  private static long[] whileOpen(long[] slots, double step, int period) {
    long span = Arrays.stream(slots).max().orElse(0) - Arrays.stream(slots).min().orElse(0) + 1;
    int day = stepsIn(Stamp.DAY, step);
    int week = stepsIn(WEEK, step);
    // The last cycle may stop at its closing time.
    int cycle =
        span > (LEAST_CYCLES - 0.5) * week ? week : span > (LEAST_CYCLES - 0.5) * day ? day : 0;
    if (cycle < 2) {
      return slots;
    }
    int[] openBefore = new int[cycle + 1];
    Arrays.stream(slots).forEach(slot -> openBefore[Math.floorMod(slot, cycle) + 1] = 1);
    Arrays.parallelPrefix(openBefore, Integer::sum);
    int open = openBefore[cycle];
    boolean onTheClock = period > 0 && period % open != 0 && period % (day > 1 ? day : cycle) == 0;
    // Among many scattered gaps, some time of the week is always empty by chance.
    double closed = (double) span * (cycle - open) / cycle;
    boolean byChance = 2 * closed < span - slots.length;
    return onTheClock || byChance
        ? slots
        : Arrays.stream(slots)
            .map(slot -> Math.floorDiv(slot, cycle) * open + openBefore[Math.floorMod(slot, cycle)])
            .toArray();
  }

  /** Zero unless the step divides the length. */
  private static int stepsIn(double length, double step) {
    double steps = length / step;
    return steps == Math.rint(steps) && steps <= LONGEST_CYCLE ? (int) steps : 0;
  }
}
