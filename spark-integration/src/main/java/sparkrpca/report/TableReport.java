package sparkrpca.report;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** The page for a judged table. Its bounds keep it small whatever the input. */
@Internal
public final class TableReport {
  /** The keys that have charts; give those with the strongest incidents. */
  public static final int MOST_KEYS = 40;

  /** The columns of a key that have a chart. */
  public static final int MOST_COLUMNS = 48;

  /** About this many points are drawn in all charts together, and as many again at incidents. */
  public static final int MOST_POINTS = 100_000;

  /** Incidents, anomalies and notes past this many are left out of their lists. */
  public static final int MOST_LISTED = 200;

  private static final int LONGEST_TEXT = 300;

  /** A chart's values are given to this share of its height or finer, however high its level. */
  private static final int DIGITS = 5;

  /** What the charts' horizontal axis shows. Dates and clocks are in seconds of local time. */
  public enum Axis {
    ROW,
    NUMBER,
    CLOCK,
    DATE
  }

  /**
   * The top of the page.
   *
   * @param facts headline values by label, such as the rank
   * @param notes warnings in words, such as a column that is wholly missing
   * @param keys how many there are, with charts or without
   * @param verdict the result in a sentence
   */
  public record Heading(
      String table,
      Map<String, String> facts,
      List<String> notes,
      List<String> keyColumns,
      long keys,
      String verdict) {}

  /** An end of an incident: its row, its time as the table writes it, and its place on the axis. */
  public record Bound(long row, String time, double position) implements Serializable {}

  /** A column to blame, at its worst in the incident; {@code usual} is its median. */
  public record Blame(String column, double value, double expected, double usual)
      implements Serializable {}

  /**
   * A run of flagged rows.
   *
   * @param series the id of its {@link Charts}
   * @param blamed the most to blame first
   */
  public record Incident(
      long series, List<String> key, Bound first, Bound last, double score, List<Blame> blamed)
      implements Serializable {
    public List<String> columns() {
      return blamed.stream().map(Blame::column).toList();
    }
  }

  /**
   * A column's chart.
   *
   * @param increments whether it shows the increments of a running total
   * @param points each the position, the value, the expected value, the lower and upper edge of the
   *     band, and 1 for an anomaly or else 0
   */
  public record Trace(String column, boolean increments, List<double[]> points)
      implements Serializable {}

  /**
   * One key's charts.
   *
   * @param scores each a position, the row score, and 1 for a flag or else 0; none if the key was
   *     not judged
   * @param columns how many it has, with a chart or without
   * @param thinned whether the charts leave rows out
   */
  public record Charts(
      long id,
      String key,
      Axis axis,
      List<double[]> scores,
      List<Trace> traces,
      int columns,
      boolean thinned)
      implements Serializable {}

  /** A line of the list; {@code label} is the row's carried text, such as its date. */
  public record Anomaly(
      long row, String label, String column, double value, double expected, double score) {}

  private TableReport() {}

  /** The page. Incidents, charts and anomalies each come with the strongest first. */
  public static byte[] render(
      Heading heading,
      List<Incident> incidents,
      List<Charts> charts,
      List<Anomaly> anomalies,
      double[] singularValues) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("name", heading.table());
    data.put("verdict", heading.verdict());
    data.put(
        "facts",
        heading.facts().entrySet().stream().map(f -> List.of(f.getKey(), f.getValue())).toList());
    data.put("notes", heading.notes().stream().limit(MOST_LISTED).toList());
    data.put("keyName", shorten(String.join(", ", heading.keyColumns())));
    data.put("keyCount", heading.keys());
    data.put("incidentCount", incidents.size());
    data.put("incidents", incidents.stream().limit(MOST_LISTED).map(TableReport::json).toList());
    data.put("keys", charts.stream().limit(MOST_KEYS).map(TableReport::json).toList());
    data.put("anomalies", anomalies.stream().limit(MOST_LISTED).map(TableReport::json).toList());
    data.put("singularValues", singularValues);
    return Page.render("table.js", data);
  }

  private static Map<String, Object> json(Incident incident) {
    return Map.of(
        "series", incident.series(),
        "key", shorten(String.join(", ", incident.key())),
        "rows", List.of(incident.first().row(), incident.last().row()),
        "times", List.of(shorten(incident.first().time()), shorten(incident.last().time())),
        "span", List.of(incident.first().position(), incident.last().position()),
        "score", incident.score(),
        "blamed", incident.blamed().stream().limit(MOST_COLUMNS).map(TableReport::json).toList());
  }

  private static List<@Nullable Object> json(Blame blame) {
    return Arrays.asList(
        shorten(blame.column()),
        Page.orNull(blame.value()),
        Page.orNull(blame.expected()),
        Page.orNull(blame.usual()));
  }

  private static Map<String, Object> json(Charts charts) {
    return Map.of(
        "id", charts.id(),
        "key", shorten(charts.key()),
        "axis", charts.axis(),
        "scores", columns(charts.scores()),
        "traces", charts.traces().stream().map(TableReport::json).toList(),
        "columns", charts.columns(),
        "thinned", charts.thinned());
  }

  private static Map<String, Object> json(Trace trace) {
    return Map.of(
        "column", shorten(trace.column()),
        "increments", trace.increments(),
        "points", columns(trace.points()));
  }

  private static List<@Nullable Object> json(Anomaly anomaly) {
    return Arrays.asList(
        anomaly.row(),
        shorten(anomaly.label()),
        shorten(anomaly.column()),
        Page.orNull(anomaly.value()),
        Page.orNull(anomaly.expected()),
        Page.orNull(anomaly.score()));
  }

  /** Points as an array for each of their parts, all but the positions in few digits. */
  private static List<List<@Nullable Number>> columns(List<double[]> points) {
    var values =
        points.stream().mapToDouble(p -> p[1]).filter(Double::isFinite).summaryStatistics();
    double level =
        Math.max(values.getMax(), -values.getMin()) / (values.getMax() - values.getMin());
    MathContext digits =
        new MathContext(DIGITS + (Double.isFinite(level) ? (int) Math.log10(level + 1) : DIGITS));
    List<List<@Nullable Number>> columns = new ArrayList<>();
    for (int part = 0; !points.isEmpty() && part < points.get(0).length; part++) {
      List<@Nullable Number> column = new ArrayList<>();
      for (double[] point : points) {
        column.add(brief(point[part], part == 0 ? MathContext.UNLIMITED : digits));
      }
      columns.add(column);
    }
    return columns;
  }

  private static @Nullable Number brief(double value, MathContext digits) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(digits).stripTrailingZeros()
        : null;
  }

  private static String shorten(String text) {
    return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
  }
}
