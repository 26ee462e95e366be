package sparkrpca.bench.tables;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.detection.Incident;

/** How well scores and flags match labels, row by row. A figure that has no meaning is NaN. */
public final class Figures {
  /** Flags this many rows apart or closer count as one incident, whatever the detector says. */
  private static final int GAP_ROWS = 10;

  private record Run(int first, int last) {
    boolean meets(boolean[] marks) {
      return IntStream.rangeClosed(first, last).anyMatch(i -> marks[i]);
    }
  }

  private Figures() {}

  /** The area under the curve of precision and recall; rows of equal score enter together. */
  public static double averagePrecision(double[] scores, boolean[] labels) {
    List<Integer> order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -scores[i]))
            .toList();
    double sum = 0;
    int found = 0;
    int counted = 0;
    for (int taken = 1; taken <= order.size(); taken++) {
      int row = order.get(taken - 1);
      found += labels[row] ? 1 : 0;
      if (taken == order.size() || scores[order.get(taken)] != scores[row]) {
        sum += (double) (found - counted) * found / taken;
        counted = found;
      }
    }
    return sum / found;
  }

  /** The share that is flagged of the rows with this label. */
  public static double flagged(boolean[] flags, boolean[] labels, boolean label) {
    return IntStream.range(0, flags.length)
        .filter(i -> labels[i] == label)
        .map(i -> flags[i] ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  public static double eventsFound(boolean[] flags, boolean[] labels) {
    return runs(labels, 1).stream()
        .mapToInt(event -> event.meets(flags) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  public static long falseIncidents(boolean[] flags, boolean[] labels) {
    return runs(flags, GAP_ROWS).stream().filter(incident -> !incident.meets(labels)).count();
  }

  /**
   * Of each found event's k faulty columns, the share among the first k that its incident names.
   */
  public static double columnsNamed(List<Incident> incidents, List<LabelledTable.Cause> causes) {
    return causes.stream()
        .flatMapToDouble(
            cause ->
                incidents.stream()
                    .filter(incident -> overlap(incident, cause) >= 0)
                    .max(Comparator.comparingInt(incident -> overlap(incident, cause)))
                    .stream()
                    .mapToDouble(incident -> named(incident.columns(), cause.columns())))
        .average()
        .orElse(Double.NaN);
  }

  /** The same over all events; one that no incident touches has none named. */
  public static double columnsNamedOfAll(
      List<Incident> incidents, List<LabelledTable.Cause> causes) {
    return causes.stream()
        .mapToDouble(cause -> columnsNamed(incidents, List.of(cause)))
        .map(share -> Double.isNaN(share) ? 0 : share)
        .average()
        .orElse(Double.NaN);
  }

  private static double named(List<Integer> blamed, List<Integer> faulty) {
    return (double) blamed.stream().limit(faulty.size()).filter(faulty::contains).count()
        / faulty.size();
  }

  private static int overlap(Incident incident, LabelledTable.Cause cause) {
    return Math.min(incident.lastRow(), cause.last())
        - Math.max(incident.firstRow(), cause.first());
  }

  private static List<Run> runs(boolean[] marks, int gap) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < marks.length; i++) {
      if (marks[i]) {
        boolean joins = !runs.isEmpty() && i - runs.get(runs.size() - 1).last <= gap;
        runs.add(new Run(joins ? runs.remove(runs.size() - 1).first : i, i));
      }
    }
    return runs;
  }
}
