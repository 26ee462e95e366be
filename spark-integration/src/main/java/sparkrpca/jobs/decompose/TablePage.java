package sparkrpca.jobs.decompose;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sparkrpca.report.TableReport;
import sparkrpca.tables.Findings;
import sparkrpca.tables.Table;

/** A table's findings as its report takes them. */
final class TablePage {
  private record Point(double value, double expected, boolean anomalous) {}

  private TablePage() {}

  static byte[] render(
      String name, Table table, Findings findings, Map<String, String> facts, List<String> notes) {
    List<String> names = table.numericColumns();
    List<Findings.Anomaly> anomalies = findings.anomalies();
    List<TableReport.Series> series =
        IntStream.concat(
                anomalies.stream().mapToInt(Findings.Anomaly::column),
                IntStream.range(0, names.size()))
            .distinct()
            .filter(j -> findings.missing()[j] < table.rows())
            .limit(TableReport.MOST_SERIES)
            .mapToObj(j -> series(names.get(j), j, findings.glimpses(), anomalies))
            .toList();
    List<TableReport.Anomaly> listed =
        anomalies.stream()
            .limit(TableReport.MOST_ANOMALIES)
            .map(
                a ->
                    new TableReport.Anomaly(
                        a.row(),
                        String.join(", ", a.labels()),
                        names.get(a.column()),
                        a.value(),
                        a.expected(),
                        a.score()))
            .toList();
    return TableReport.render(name, facts, notes, findings.singularValues(), series, listed);
  }

  private static TableReport.Series series(
      String name, int column, List<Findings.Glimpse> glimpses, List<Findings.Anomaly> anomalies) {
    Map<Long, Point> points = new TreeMap<>();
    glimpses.forEach(
        g -> points.put(g.row(), new Point(g.values()[column], g.expected()[column], false)));
    anomalies.stream()
        .filter(a -> a.column() == column)
        .forEach(a -> points.put(a.row(), new Point(a.value(), a.expected(), true)));
    boolean[] anomalous = new boolean[points.size()];
    int i = 0;
    for (Point point : points.values()) {
      anomalous[i++] = point.anomalous();
    }
    return new TableReport.Series(
        name,
        points.keySet().stream().mapToLong(row -> row).toArray(),
        points.values().stream().mapToDouble(Point::value).toArray(),
        points.values().stream().mapToDouble(Point::expected).toArray(),
        anomalous);
  }
}
