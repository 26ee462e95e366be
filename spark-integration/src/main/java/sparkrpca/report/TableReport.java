package sparkrpca.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** The page for a decomposed table. Its bounds keep it small whatever the input. */
@Internal
public final class TableReport {
  /** Series past this many are left out, so put those with the strongest anomalies first. */
  public static final int MOST_SERIES = 48;

  /** Anomalies past this many are left out of the list. */
  public static final int MOST_ANOMALIES = 200;

  /** A longer series is drawn from the extremes of this many stretches. */
  private static final int STRETCHES = 800;

  private static final int LONGEST_TEXT = 300;

  /**
   * A column against its expected value, on all rows or a selection of them.
   *
   * @param rows increasing, counted from 1
   * @param values NaN where missing
   */
  public record Series(
      String column, long[] rows, double[] values, double[] expected, boolean[] anomalous) {}

  /** A line of the list; {@code label} is the row's carried text, such as its date. */
  public record Anomaly(
      long row, String label, String column, double value, double expected, double score) {}

  private TableReport() {}

  /**
   * The page.
   *
   * @param facts headline values by label, such as the rank
   * @param notes warnings in words, such as a column that is wholly missing
   * @param anomalies strongest first
   */
  public static byte[] render(
      String table,
      Map<String, String> facts,
      List<String> notes,
      double[] singularValues,
      List<Series> series,
      List<Anomaly> anomalies) {
    return Page.render(
        "table.js",
        Map.of(
            "name", table,
            "facts",
                facts.entrySet().stream()
                    .map(fact -> List.of(fact.getKey(), fact.getValue()))
                    .toList(),
            "notes", notes.stream().limit(MOST_ANOMALIES).toList(),
            "singularValues", singularValues,
            "series", series.stream().limit(MOST_SERIES).map(TableReport::thin).toList(),
            "anomalies", anomalies.stream().limit(MOST_ANOMALIES).map(TableReport::line).toList()));
  }

  private static List<@Nullable Object> line(Anomaly anomaly) {
    return Arrays.asList(
        anomaly.row(),
        shorten(anomaly.label()),
        shorten(anomaly.column()),
        Page.orNull(anomaly.value()),
        Page.orNull(anomaly.expected()),
        Page.orNull(anomaly.score()));
  }

  private static String shorten(String text) {
    return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
  }

  private static Map<String, Object> thin(Series series) {
    double[] values = series.values();
    int step = Math.max(1, (values.length + STRETCHES - 1) / STRETCHES);
    SortedSet<Integer> kept = new TreeSet<>();
    for (int from = 0; from < values.length; from += step) {
      int lowest = from;
      int highest = from;
      int worst = -1;
      for (int i = from; i < Math.min(values.length, from + step); i++) {
        lowest = values[i] < values[lowest] || Double.isNaN(values[lowest]) ? i : lowest;
        highest = values[i] > values[highest] || Double.isNaN(values[highest]) ? i : highest;
        worst =
            series.anomalous()[i] && (worst < 0 || miss(series, i) > miss(series, worst))
                ? i
                : worst;
      }
      kept.addAll(List.of(lowest, highest, worst < 0 ? lowest : worst));
    }
    List<List<@Nullable Object>> points = new ArrayList<>();
    for (int i : kept) {
      points.add(
          Arrays.asList(
              series.rows()[i],
              Page.orNull(values[i]),
              Page.orNull(series.expected()[i]),
              series.anomalous()[i]));
    }
    return Map.of("column", shorten(series.column()), "points", points);
  }

  private static double miss(Series series, int i) {
    return Math.abs(series.values()[i] - series.expected()[i]);
  }
}
