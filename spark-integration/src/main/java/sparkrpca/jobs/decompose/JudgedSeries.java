package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Split;
import sparkrpca.detection.Detection;
import sparkrpca.detection.Incident;
import sparkrpca.detection.RowScores;
import sparkrpca.report.TableReport;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.series.Counters;
import sparkrpca.tables.series.RowReader;
import sparkrpca.tables.series.Series;
import sparkrpca.tables.series.Series.Moment;
import sparkrpca.tables.series.TimeColumn;
import sparkrpca.tables.series.TimeGrid;

/** What was detected in one key's series, brought back from the grid to its moments and rows. */
final class JudgedSeries {
  final List<String> key;
  final Series series;
  final Remarks remarks;

  /** Whether there were enough rows for a row score. */
  final boolean judged;

  private final RowReader reader;
  private final TimeGrid grid;
  private final Counters counters;
  private final List<Detection> layers;
  private final Split[] splits;
  private final List<Run> runs = new ArrayList<>();

  /** For each moment, the number of its run from 1, or 0. */
  private final int[] runOf;

  /** An incident and its moments, in order. */
  record Run(Incident incident, List<Integer> moments) {}

  JudgedSeries(
      RowReader reader,
      List<String> key,
      Series series,
      TimeGrid grid,
      Counters counters,
      List<Detection> layers,
      boolean judged,
      Remarks remarks) {
    this.reader = reader;
    this.key = key;
    this.series = series;
    this.grid = grid;
    this.counters = counters;
    this.layers = layers;
    this.judged = judged;
    this.remarks = remarks;
    splits = new Split[size()];
    Arrays.parallelSetAll(splits, i -> layer(i).cells().split(grid.slots()[i]));
    runOf = new int[size()];
    if (judged) {
      findRuns();
    }
  }

  /** A moment that repeats a slot joins the incident that is there, or else has its own layer's. */
  private void findRuns() {
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    for (int i = 0; i < size(); i++) {
      int slot = grid.slots()[i];
      if (layer(i).rows().incidentOf()[slot] == 0) {
        continue;
      }
      int layer = layers.get(0).rows().incidentOf()[slot] > 0 ? 0 : grid.repeats()[i];
      RowScores rows = layers.get(layer).rows();
      int number = rows.incidentOf()[slot];
      runOf[i] = numbers.computeIfAbsent(List.of(layer, number), unused -> runs.size() + 1);
      if (runOf[i] > runs.size()) {
        runs.add(new Run(rows.incidents().get(number - 1), new ArrayList<>()));
      }
      runs.get(runOf[i] - 1).moments().add(i);
    }
  }

  private Detection layer(int moment) {
    return layers.get(grid.repeats()[moment]);
  }

  /** The number of moments. */
  int size() {
    return series.moments().size();
  }

  /** The number of one of its rows, which no other series has. */
  long id() {
    return series.moments().get(0).rows().get(0).number();
  }

  BatchModel model() {
    return layers.get(0).cells().model();
  }

  /** In the order of time. */
  List<Run> runs() {
    return runs;
  }

  /** What was judged: for a running total, its increment. */
  double value(int moment, int column) {
    return counters.values()[moment][column];
  }

  Split split(int moment) {
    return splits[moment];
  }

  Band band(int moment) {
    return layer(moment).cells().band(grid.slots()[moment]);
  }

  double score(int moment) {
    return judged ? layer(moment).rows().scores()[grid.slots()[moment]] : Double.NaN;
  }

  boolean flagged(int moment) {
    return judged && layer(moment).rows().flags()[grid.slots()[moment]];
  }

  /** What its charts' horizontal axis shows. */
  TableReport.Axis axis() {
    TimeColumn time = reader.arrangement().time();
    if (time == null || Double.isNaN(series.moments().get(0).wall())) {
      return TableReport.Axis.ROW;
    }
    return switch (time.form()) {
      case COUNT -> TableReport.Axis.NUMBER;
      case CLOCK -> TableReport.Axis.CLOCK;
      default -> TableReport.Axis.DATE;
    };
  }

  /** For each moment, its place on that axis. They never fall, even when the clocks go back. */
  double[] positions() {
    boolean byRow = axis() == TableReport.Axis.ROW;
    double[] positions =
        series.moments().stream()
            .mapToDouble(moment -> byRow ? (double) moment.rows().get(0).number() : moment.wall())
            .toArray();
    Arrays.parallelPrefix(positions, Math::max);
    return positions;
  }

  /** One for each row. Incidents have the numbers of their runs. */
  Verdict[] verdicts(List<Anomaly> anomalies) {
    List<Verdict> verdicts = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Moment moment = series.moments().get(i);
      for (int k = 0; k < moment.rows().size(); k++) {
        TableRow row = moment.rows().get(k);
        double[] lowRank = new double[row.values().length];
        double[] sparse = new double[lowRank.length];
        for (int j = 0; j < lowRank.length; j++) {
          int column = moment.columns()[k] + j;
          lowRank[j] = counters.expected(i, column, splits[i].lowRank()[column]);
          sparse[j] = counters.excess(i, column, splits[i].sparse()[column]);
          if (sparse[j] != 0) {
            anomalies.add(new Anomaly(row, j, lowRank[j], splits[i].scores()[column]));
          }
        }
        verdicts.add(new Verdict(row.number(), lowRank, sparse, score(i), flagged(i), runOf[i]));
      }
    }
    return verdicts.toArray(Verdict[]::new);
  }

  /** The runs as the outputs list them. */
  List<TableReport.Incident> incidents() {
    double[] positions = positions();
    Map<Integer, Double> medians = new HashMap<>();
    List<TableReport.Incident> incidents = new ArrayList<>();
    for (Run run : runs) {
      int first = run.moments().get(0);
      int last = run.moments().get(run.moments().size() - 1);
      List<TableReport.Blame> blamed = new ArrayList<>();
      for (int j : run.incident().columns()) {
        int worst = worst(run, j);
        blamed.add(
            new TableReport.Blame(
                series.columns().get(j),
                value(worst, j),
                splits[worst].lowRank()[j],
                medians.computeIfAbsent(j, this::median)));
      }
      long[] rows = rows(run);
      incidents.add(
          new TableReport.Incident(
              id(),
              key,
              new TableReport.Bound(rows[0], timeText(first), positions[first]),
              new TableReport.Bound(rows[rows.length - 1], timeText(last), positions[last]),
              run.moments().stream().mapToDouble(this::score).max().orElseThrow(),
              blamed));
    }
    return incidents;
  }

  private String timeText(int moment) {
    return reader.timeText(series.moments().get(moment).rows().get(0));
  }

  /** A run's rows, rising; in long form those of the metrics to blame, if it has any. */
  private long[] rows(Run run) {
    boolean wide = reader.arrangement().series() == null;
    List<Long> blamed = new ArrayList<>();
    List<Long> all = new ArrayList<>();
    for (int i : run.moments()) {
      Moment moment = series.moments().get(i);
      for (int k = 0; k < moment.rows().size(); k++) {
        all.add(moment.rows().get(k).number());
        if (!wide && run.incident().columns().contains(moment.columns()[k])) {
          blamed.add(moment.rows().get(k).number());
        }
      }
    }
    return (blamed.isEmpty() ? all : blamed).stream().mapToLong(row -> row).sorted().toArray();
  }

  /** The moment of a run at which a column is furthest from what is expected. */
  private int worst(Run run, int column) {
    int worst = run.moments().get(0);
    for (int i : run.moments()) {
      worst = splits[i].scores()[column] > splits[worst].scores()[column] ? i : worst;
    }
    return worst;
  }

  private double median(int column) {
    double[] known =
        IntStream.range(0, size())
            .mapToDouble(i -> value(i, column))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return known.length == 0 ? Double.NaN : known[known.length / 2];
  }
}
