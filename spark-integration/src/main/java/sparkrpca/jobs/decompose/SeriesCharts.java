package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import sparkrpca.batch.Band;
import sparkrpca.jobs.decompose.JudgedSeries.Run;
import sparkrpca.jobs.decompose.Remarks.Remark;
import sparkrpca.report.TableReport;

/**
 * Thins a judged series for the report. A chart keeps the extremes of equal bins, and every row
 * around the strongest incidents for which its column is to blame.
 */
final class SeriesCharts {
  /** Wider than any chart is in pixels, or narrower than shows a shape. */
  private static final int MOST_BINS = 800;

  private static final int LEAST_BINS = 40;

  /** The rows that are kept in full on each side of an incident's start, and its end. */
  private static final int DETAIL_ROWS = 30;

  private final JudgedSeries judged;
  private final double[] positions;
  private final List<Run> detailed = new ArrayList<>();
  private final Map<Integer, Band> bands = new HashMap<>();
  private final int points;

  private SeriesCharts(JudgedSeries judged, int points) {
    this.judged = judged;
    this.points = points;
    positions = judged.positions();
    long room = points;
    for (Run run :
        judged.runs().stream()
            .sorted(Comparator.comparingDouble(one -> -one.incident().score()))
            .toList()) {
      BitSet rows = new BitSet();
      keepAround(run, rows);
      int charts = 1 + Math.min(run.incident().columns().size(), mostColumns());
      room -= (long) rows.cardinality() * charts;
      if (room < 0 && !detailed.isEmpty()) {
        break;
      }
      detailed.add(run);
    }
  }

  private int mostColumns() {
    return Math.min(TableReport.MOST_COLUMNS, Math.max(1, points / (2 * LEAST_BINS)));
  }

  /** The charts of one of so many series, which share the page's room. */
  static TableReport.Charts of(JudgedSeries judged, long seriesCount) {
    int shown = (int) Math.min(seriesCount, TableReport.MOST_KEYS);
    return new SeriesCharts(judged, TableReport.MOST_POINTS / shown).charts();
  }

  private TableReport.Charts charts() {
    List<String> names = judged.series.columns();
    int[] columns =
        IntStream.concat(
                detailed.stream()
                    .flatMap(run -> run.incident().columns().stream())
                    .mapToInt(j -> j),
                IntStream.range(0, names.size()))
            .distinct()
            .filter(j -> all().anyMatch(i -> !Double.isNaN(judged.value(i, j))))
            .limit(mostColumns())
            .sorted()
            .toArray();
    int bins = Math.min(MOST_BINS, points / (2 * (columns.length + 1)));
    List<TableReport.Trace> traces = new ArrayList<>();
    List<String> totals = judged.remarks.named(Remark.TOTALS);
    for (int j : columns) {
      traces.add(trace(j, totals.contains(names.get(j)), bins));
    }
    BitSet kept = extremes(judged::score, bins);
    detailed.forEach(run -> keepAround(run, kept));
    List<double[]> scores =
        kept.stream()
            .mapToObj(i -> new double[] {positions[i], judged.score(i), judged.flagged(i) ? 1 : 0})
            .toList();
    return new TableReport.Charts(
        judged.id(),
        String.join(", ", judged.key),
        judged.axis(),
        judged.judged ? scores : List.of(),
        traces,
        names.size(),
        judged.size() > 2 * bins);
  }

  private TableReport.Trace trace(int column, boolean increments, int bins) {
    BitSet kept = extremes(i -> judged.value(i, column), bins);
    IntToDoubleFunction anomaly =
        i -> judged.split(i).sparse()[column] == 0 ? Double.NaN : judged.split(i).scores()[column];
    extremes(anomaly, bins / 2).stream()
        .filter(i -> !Double.isNaN(anomaly.applyAsDouble(i)))
        .forEach(kept::set);
    for (Run run : detailed) {
      if (run.incident().columns().contains(column)) {
        keepAround(run, kept);
      }
    }
    List<double[]> thinned = new ArrayList<>();
    for (int i : kept.stream().toArray()) {
      Band band = bands.computeIfAbsent(i, judged::band);
      thinned.add(
          new double[] {
            positions[i],
            judged.value(i, column),
            judged.split(i).lowRank()[column],
            band.lower()[column],
            band.upper()[column],
            judged.split(i).sparse()[column] == 0 ? 0 : 1
          });
    }
    return new TableReport.Trace(judged.series.columns().get(column), increments, thinned);
  }

  private IntStream all() {
    return IntStream.range(0, judged.size());
  }

  private void keepAround(Run run, BitSet kept) {
    for (int end : List.of(run.moments().get(0), run.moments().get(run.moments().size() - 1))) {
      kept.set(Math.max(0, end - DETAIL_ROWS), Math.min(judged.size(), end + DETAIL_ROWS + 1));
    }
  }

  private BitSet extremes(IntToDoubleFunction value, int bins) {
    BitSet kept = new BitSet();
    int step = 1 + (judged.size() - 1) / Math.max(1, bins);
    for (int from = 0; from < judged.size(); from += step) {
      int lowest = from;
      int highest = from;
      for (int i = from; i < Math.min(judged.size(), from + step); i++) {
        double own = value.applyAsDouble(i);
        boolean first = Double.isNaN(value.applyAsDouble(lowest));
        lowest = first || own < value.applyAsDouble(lowest) ? i : lowest;
        highest = first || own >= value.applyAsDouble(highest) ? i : highest;
      }
      kept.set(lowest);
      kept.set(highest);
    }
    return kept;
  }
}
