package sparkrpca.jobs.decompose;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Convergence;
import sparkrpca.report.TableReport;
import sparkrpca.report.TableReport.Charts;
import sparkrpca.report.TableReport.Incident;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;

/** What the summary and the report need of some series. Those of several can be merged. */
final class Findings implements Serializable {
  private static final long serialVersionUID = 1;

  /** A centre this many noise deviations from zero is a level, not chance. */
  private static final double CLEAR_LEVEL = 3;

  private static final Comparator<Incident> STRONGEST_FIRST =
      Comparator.<Incident>comparingDouble(incident -> -incident.score())
          .thenComparingLong(incident -> incident.first().row());

  final Remarks remarks;

  /** For each numeric column, its number of empty cells. */
  final long[] missing;

  long anomalies;
  long flaggedRows;
  long judgedRows;

  /** Of the series with the highest rank. */
  double[] singularValues;

  /** Of the slowest fit. */
  Convergence convergence;

  /** Whether any column's level is more than noise. */
  boolean levels;

  /** Each series' own are together, in the order of time. */
  private final List<Incident> incidents;

  private final List<Charted> charts = new ArrayList<>();

  /** A series' charts, and the score of its strongest incident. */
  private record Charted(Charts charts, double strength) implements Serializable {}

  Findings(JudgedSeries judged, Verdict[] verdicts, int anomalies, long seriesCount) {
    this.anomalies = anomalies;
    remarks = judged.remarks;
    missing = new long[verdicts[0].lowRank().length];
    judged.series.moments().forEach(moment -> moment.rows().forEach(this::countMissing));
    for (Verdict verdict : verdicts) {
      flaggedRows += verdict.flagged() ? 1 : 0;
    }
    judgedRows = judged.judged ? verdicts.length : 0;
    BatchModel model = judged.model();
    singularValues = model.subspace().singularValues();
    convergence = model.convergence();
    levels =
        IntStream.range(0, model.centre().length)
            .anyMatch(j -> Math.abs(model.centre()[j]) > CLEAR_LEVEL * model.scale()[j]);
    incidents = judged.incidents();
    double strength = incidents.stream().mapToDouble(Incident::score).max().orElse(0);
    charts.add(new Charted(SeriesCharts.of(judged, seriesCount), strength));
  }

  private void countMissing(TableRow row) {
    for (int j = 0; j < missing.length; j++) {
      missing[j] += Double.isNaN(row.values()[j]) ? 1 : 0;
    }
  }

  Findings merge(Findings other) {
    remarks.merge(other.remarks);
    for (int j = 0; j < missing.length; j++) {
      missing[j] += other.missing[j];
    }
    anomalies += other.anomalies;
    flaggedRows += other.flaggedRows;
    judgedRows += other.judgedRows;
    levels |= other.levels;
    if (isStronger(other.singularValues, singularValues)) {
      singularValues = other.singularValues;
    }
    if (other.convergence.iterations() > convergence.iterations()) {
      convergence = other.convergence;
    }
    incidents.addAll(other.incidents);
    charts.addAll(other.charts);
    charts.sort(
        Comparator.<Charted>comparingDouble(one -> -one.strength)
            .thenComparingLong(one -> one.charts.id()));
    charts.subList(Math.min(charts.size(), TableReport.MOST_KEYS), charts.size()).clear();
    return this;
  }

  private static boolean isStronger(double[] values, double[] than) {
    return values.length > than.length
        || (values.length == than.length && values.length > 0 && values[0] > than[0]);
  }

  /** The strongest first, which is how they are numbered. */
  List<Incident> incidents() {
    return incidents.stream().sorted(STRONGEST_FIRST).toList();
  }

  /** For each series by its id, the numbers in the outputs of its incidents in order of time. */
  Map<Long, int[]> numbers() {
    Map<Long, Integer> byRow = new HashMap<>();
    incidents().forEach(incident -> byRow.put(incident.first().row(), byRow.size() + 1));
    Map<Long, IntStream.Builder> own = new HashMap<>();
    for (Incident incident : incidents) {
      own.computeIfAbsent(incident.series(), unused -> IntStream.builder())
          .add(byRow.getOrDefault(incident.first().row(), 0));
    }
    Map<Long, int[]> numbers = new HashMap<>();
    own.forEach((series, builder) -> numbers.put(series, builder.build().toArray()));
    return numbers;
  }

  /** Of the series with the strongest incidents. */
  List<Charts> charts() {
    return charts.stream().map(Charted::charts).toList();
  }
}
