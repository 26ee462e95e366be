package sparkrpca.tables.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.tables.TableRow;

/**
 * One key's rows as moments in order of time. A moment is one row, or in long form one row for each
 * metric.
 *
 * @param columns the numeric columns, or in long form the metrics
 * @param moments in order
 * @param untimed how many rows had no readable time, and so stayed beside their neighbour
 */
@Internal
public record Series(List<String> columns, List<Moment> moments, int untimed) {
  /**
   * The rows of one time.
   *
   * @param instant seconds in UTC; NaN without a time
   * @param wall seconds on the local clock; NaN without a time
   * @param values for each column; NaN where missing
   * @param columns for each of the rows, the column of its first value
   */
  public record Moment(
      double instant, double wall, double[] values, List<TableRow> rows, int[] columns) {}

  /** Arranges one key's rows, which come in any order. */
  public static Series of(List<TableRow> unordered, RowReader reader) {
    List<TableRow> rows = new ArrayList<>(unordered);
    rows.sort(Comparator.comparingLong(TableRow::number));
    List<Stamp> stamps = new ArrayList<>();
    rows.forEach(row -> stamps.add(reader.stamp(row)));
    TimeColumn time = reader.arrangement().time();
    int untimed = time == null ? 0 : Collections.frequency(stamps, null);
    fillGaps(stamps);
    if (newestFirst(stamps)) {
      Collections.reverse(rows);
      Collections.reverse(stamps);
    }
    double[] instants =
        stamps.stream()
            .mapToDouble(stamp -> stamp == null ? Double.NaN : stamp.instant())
            .toArray();
    Groups metrics = Groups.of(rows.size(), i -> reader.metric(rows.get(i)));
    if (time != null && time.form() == TimeColumn.Form.CLOCK) {
      for (int[] own : metrics.members()) {
        double[] running = overMidnight(IntStream.of(own).mapToDouble(i -> instants[i]).toArray());
        IntStream.range(0, own.length).forEach(k -> instants[own[k]] = running[k]);
      }
    }
    boolean wide = reader.arrangement().series() == null;
    List<String> columns =
        wide
            ? reader.numericColumns()
            : metrics.members().stream().map(own -> reader.metric(rows.get(own[0]))).toList();
    List<Moment> moments = new ArrayList<>();
    for (int[] members : moments(instants, metrics).members()) {
      int first = members[0];
      int[] places = IntStream.of(members).map(i -> metrics.of()[i]).toArray();
      List<TableRow> own = IntStream.of(members).mapToObj(rows::get).toList();
      double[] values = wide ? own.get(0).values() : pivoted(own, places, columns.size());
      int offset = stamps.get(first) == null ? 0 : stamps.get(first).offset();
      moments.add(new Moment(instants[first], instants[first] + offset, values, own, places));
    }
    return new Series(columns, moments, untimed);
  }

  /** For each moment, its values. */
  public double[][] values() {
    return moments.stream().map(Moment::values).toArray(double[][]::new);
  }

  private static double[] pivoted(List<TableRow> rows, int[] places, int columns) {
    double[] values = new double[columns];
    Arrays.fill(values, Double.NaN);
    for (int k = 0; k < places.length; k++) {
      values[places[k]] = rows.get(k).values()[0];
    }
    return values;
  }

  private static void fillGaps(List<Stamp> stamps) {
    Stamp last = stamps.stream().filter(stamp -> stamp != null).findFirst().orElse(null);
    for (int i = 0; i < stamps.size() && last != null; i++) {
      last = stamps.get(i) == null ? last : stamps.get(i);
      stamps.set(i, last);
    }
  }

  private static boolean newestFirst(List<Stamp> stamps) {
    return stamps.get(0) != null
        && IntStream.range(1, stamps.size())
                .mapToDouble(
                    i -> Math.signum(stamps.get(i).instant() - stamps.get(i - 1).instant()))
                .sum()
            < 0;
  }

  /** Times of day as seconds from the first midnight: a long step back is a new day. */
  static double[] overMidnight(double[] clock) {
    double[] running = clock.clone();
    int days = 0;
    for (int i = 1; i < clock.length; i++) {
      days += clock[i] < clock[i - 1] - 2 * Stamp.HOUR ? 1 : 0;
      running[i] += (double) days * Stamp.DAY;
    }
    return running;
  }

  /**
   * Each row's moment, numbered in order of time. Metrics taken within half a step of each other
   * share one, and a metric that comes again at the same time starts another.
   */
  static Groups moments(double[] times, Groups metrics) {
    double reach =
        metrics.count() == 1
            ? 0
            : metrics.members().stream()
                    .map(own -> IntStream.of(own).mapToDouble(i -> times[i]).toArray())
                    .mapToDouble(own -> Spacing.step(Spacing.distinct(own)))
                    .filter(Double::isFinite)
                    .min()
                    .orElse(0)
                / 2;
    int[] sorted =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> times[i]))
            .mapToInt(i -> i)
            .toArray();
    int[] moment = new int[times.length];
    int[] seen = new int[metrics.count()];
    List<Double> starts = new ArrayList<>();
    for (int from = 0, to; from < sorted.length; from = to) {
      double start = times[sorted[from]];
      int first = starts.size();
      for (to = from; to < sorted.length && isNear(times[sorted[to]], start, reach); to++) {
        moment[sorted[to]] = first + seen[metrics.of()[sorted[to]]]++;
        if (moment[sorted[to]] == starts.size()) {
          starts.add(start);
        }
      }
      IntStream.range(from, to).forEach(k -> seen[metrics.of()[sorted[k]]] = 0);
    }
    int[] place = afterClockChanges(starts);
    return new Groups(IntStream.of(moment).map(m -> place[m]).toArray(), starts.size());
  }

  private static boolean isNear(double time, double start, double reach) {
    return Double.compare(time, start) == 0 || time - start < reach;
  }

  /**
   * For each of these rising times, its true place. When the clocks go back, an hour's times all
   * come twice, and the second of each belongs after the first of all.
   */
  private static int[] afterClockChanges(List<Double> times) {
    int[] place = IntStream.range(0, times.size()).toArray();
    for (int from = 0; from < place.length; ) {
      int pairs = 0;
      while (from + 2 * pairs + 1 < place.length
          && Double.compare(times.get(from + 2 * pairs), times.get(from + 2 * pairs + 1)) == 0) {
        pairs++;
      }
      int next = from + 2 * pairs;
      if (pairs > 1 && next < place.length && times.get(next) - times.get(from) == Stamp.HOUR) {
        for (int k = 0; k < 2 * pairs; k++) {
          place[from + k] = from + k / 2 + k % 2 * pairs;
        }
      }
      from = Math.max(from + 1, next);
    }
    return place;
  }
}
