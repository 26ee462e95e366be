package sparkrpca.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkrpca.bench.tables.CutForest;
import sparkrpca.bench.tables.Figures;
import sparkrpca.bench.tables.LabelledTable;
import sparkrpca.datasets.RealData;
import sparkrpca.detection.Detection;
import sparkrpca.detection.Detector;
import sparkrpca.detection.online.Alarm;
import sparkrpca.detection.online.IncidentTracker;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;

/** Row scores and incidents on real labelled tables, beside peers, with no point adjustment. */
final class RealTableAccuracy {
  private static final String TABLES = "tables";

  private final Means ranking = new Means();
  private final Means alarms = new Means();

  private RealTableAccuracy() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    Optional<Path> root = RealData.find(TABLES);
    if (root.isEmpty()) {
      System.out.println("\nReal tables " + RealData.whySkipped(TABLES));
      return;
    }
    List<LabelledTable> tables = LabelledTable.listed(root.get());
    Stream<Path> files = tables.stream().flatMap(one -> Stream.of(one.reference(), one.test()));
    Python.run(
        bench, 1, "detectors.py", Stream.concat(Stream.of(bench.scratch()), files).toArray());
    RealTableAccuracy accuracy = new RealTableAccuracy();
    for (int t = 0; t < tables.size(); t++) {
      accuracy.measure(tables.get(t), bench.scratch().resolve(t + ".csv"));
    }
    List<String> sets = tables.stream().map(LabelledTable::set).distinct().toList();
    accuracy.ranking.print("AUC-PR by row", sets, true);
    accuracy.alarms.print("Flags and incidents", sets, false);
  }

  private void measure(LabelledTable table, Path peers) throws IOException {
    double[][] rows = LabelledTable.numbers(table.test());
    double[][] reference = table.trained() ? LabelledTable.numbers(table.reference()) : rows;
    boolean[] labels = table.labels();
    Map<String, double[]> scores = new LinkedHashMap<>();

    Detection batch = Detector.DEFAULTS.detect(reference, rows);
    scores.put("spark-rpca, batch", batch.rows().scores());
    judge("batch", table, batch.rows().flags(), labels);
    alarms.add(
        "batch: faulty columns named, %",
        table.set(), 100 * Figures.columnsNamed(batch.rows().incidents(), table.causes()));
    alarms.add(
        "batch: the same with missed events, %",
        table.set(), 100 * Figures.columnsNamedOfAll(batch.rows().incidents(), table.causes()));
    if (table.ordered()) {
      List<Alarm> cold = online(new double[0][], rows);
      List<Alarm> warm = table.trained() ? online(reference, rows) : cold;
      scores.put("spark-rpca, online", warm.stream().mapToDouble(Alarm::score).toArray());
      scores.put(
          "spark-rpca, online, with no training table",
          cold.stream().mapToDouble(Alarm::score).toArray());
      boolean[] flags = new boolean[rows.length];
      IntStream.range(0, flags.length).forEach(i -> flags[i] = warm.get(i).incident() > 0);
      judge("online", table, flags, labels);
    }
    scores.put(
        "spark-rpca, largest cell score",
        IntStream.range(0, rows.length).mapToDouble(i -> batch.cells().split(i).score()).toArray());
    scores.put("Random Cut Forest", CutForest.scores(reference, rows, table));
    List<String> names = LabelledTable.cells(peers).get(0);
    double[][] found = LabelledTable.numbers(peers);
    IntStream.range(0, names.size())
        .forEach(
            p -> scores.put(names.get(p), Arrays.stream(found).mapToDouble(r -> r[p]).toArray()));
    scores.forEach(
        (name, own) -> ranking.add(name, table.set(), Figures.averagePrecision(own, labels)));
  }

  private void judge(String mode, LabelledTable table, boolean[] flags, boolean[] labels) {
    String set = table.set();
    alarms.add(mode + ": normal rows flagged, %", set, 100 * Figures.flagged(flags, labels, false));
    alarms.add(mode + ": faulty rows flagged, %", set, 100 * Figures.flagged(flags, labels, true));
    if (table.ordered()) {
      alarms.add(mode + ": events found, %", set, 100 * Figures.eventsFound(flags, labels));
      alarms.add(
          mode + ": false incidents a table", set, (double) Figures.falseIncidents(flags, labels));
    }
  }

  /** What the online stage makes of some rows, after others. */
  private static List<Alarm> online(double[][] before, double[][] rows) {
    RowTracker cells = new RowTracker(RowSettings.DEFAULTS, rows[0].length);
    IncidentTracker tracker = new IncidentTracker(rows[0].length);
    List<Alarm> alarms = new ArrayList<>();
    for (double[][] part : List.of(before, rows)) {
      alarms.clear();
      for (double[] row : part) {
        alarms.add(tracker.next(row, cells.next(row)));
      }
    }
    return alarms;
  }

  /** For each line and set, the mean over the tables that have the figure. */
  private static final class Means {
    private final Map<String, Map<String, List<Double>>> figures = new LinkedHashMap<>();

    void add(String line, String set, double figure) {
      if (!Double.isNaN(figure)) {
        figures
            .computeIfAbsent(line, name -> new LinkedHashMap<>())
            .computeIfAbsent(set, name -> new ArrayList<>())
            .add(figure);
      }
    }

    void print(String title, List<String> sets, boolean ranking) {
      List<String> header = new ArrayList<>(List.of(""));
      header.addAll(sets);
      header.addAll(ranking ? List.of("mean") : List.of());
      MarkdownTable table = new MarkdownTable(title, header.toArray(String[]::new));
      figures.forEach(
          (line, bySet) -> {
            List<Object> cells = new ArrayList<>(List.of(line));
            for (String set : sets) {
              List<Double> own = bySet.get(set);
              cells.add(own == null ? "" : MarkdownTable.fixed(mean(own), ranking ? 3 : 1));
            }
            if (ranking) {
              cells.add(mean(bySet.values().stream().map(Means::mean).toList()));
            }
            table.row(cells.toArray());
          });
      table.print();
    }

    private static double mean(List<Double> values) {
      return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }
  }
}
