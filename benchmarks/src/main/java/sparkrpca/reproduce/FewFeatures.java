package sparkrpca.reproduce;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.reproduce.support.Run;

/** Change points among three to five metrics, where the paper's count of outliers says little. */
final class FewFeatures {
  /** The row at which every metric gets new loadings. */
  private static final int CHANGE = 700;

  /** The rows within which that must be reported. */
  private static final int WAIT = 150;

  private static final int STEADY_ROWS = 3000;

  private record Shape(int features, int causes) {}

  /** A restart: the row that reported it, and the row at which it was said to begin. */
  private record Report(int row, int start) {}

  private FewFeatures() {}

  static void run(Run run) {
    int trials = run.trials(/* usual= */ 130, /* papers= */ 1000);
    MarkdownTable table =
        new MarkdownTable(
            "Changes among a few metrics, at the defaults",
            "features",
            "causes",
            "found within " + WAIT + " rows",
            "dated within 10 rows",
            "false changes",
            "rows without a change");
    long allFound = 0;
    List<Shape> shapes =
        List.of(
            new Shape(3, 1), new Shape(3, 2), new Shape(4, 2), new Shape(5, 2), new Shape(5, 3));
    for (Shape shape : shapes) {
      List<List<Report>> changed =
          Run.repeat(trials, k -> reports(shape, k, CHANGE, CHANGE + WAIT));
      List<List<Report>> steady =
          Run.repeat(trials / 10, k -> reports(shape, trials + k, STEADY_ROWS, STEADY_ROWS));
      List<Report> found =
          changed.stream()
              .flatMap(all -> all.stream().filter(report -> report.row >= CHANGE).limit(1))
              .toList();
      table.row(
          shape.features,
          shape.causes,
          found.size() + " of " + trials,
          found.stream().filter(report -> Math.abs(report.start - CHANGE) <= 10).count(),
          changed.stream().flatMap(List::stream).filter(report -> report.row < CHANGE).count()
              + steady.stream().mapToLong(List::size).sum(),
          trials * CHANGE + steady.size() * STEADY_ROWS);
      allFound += found.size();
    }
    table.print();
    double share = allFound / (double) (trials * shapes.size());
    run.check("80% of the changes among a few metrics are found", Run.percent(share), share >= 0.8);
  }

  private static List<Report> reports(Shape shape, int trial, int change, int rows) {
    DriftingMetrics metrics =
        new DriftingMetrics(shape.features, shape.causes, 0.005, 0, 100 + trial);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, shape.features);
    List<Report> reports = new ArrayList<>();
    for (int t = 0; t < rows; t++) {
      if (t == change) {
        metrics.rewire();
      }
      int now = t;
      tracker
          .next(metrics.next().values())
          .changeLag()
          .ifPresent(lag -> reports.add(new Report(now, now - lag)));
    }
    return reports;
  }
}
