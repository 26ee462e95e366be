package sparkrpca.detection;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.detection.measures.Level;
import sparkrpca.detection.measures.Smoothing;

/** Turns rows' distances into scores, flags and incidents. */
final class Incidents {
  /** The rows over which distances are averaged to raise a flag. */
  static final int ALARM_ROWS = 2;

  /** A row's score is the mean of that average and of those over these many rows. */
  private static final int[] CONTEXT_ROWS = {12, 48};

  /**
   * Real metrics have many harmless blips, so a run of no more than {@link Level#GAP_ROWS} must
   * reach this. The logarithm of a row's {@link Spikes#rarity} counts towards it.
   */
  private static final double BRIEF_OPENING = 6;

  /** A column is named if its blame is this many times its median, */
  private static final double UNUSUAL = 2;

  /** and more by this share over the root of the incident's rows, as a few are high by chance. */
  private static final double BRIEF_DOUBT = 2.5;

  private static final int MOST_NAMED = 32;

  /**
   * The levels of a reference.
   *
   * @param lasting of its rows' distances, averaged as for a flag
   * @param own of their distances in their own values
   */
  record Levels(Level lasting, Level own) implements Serializable {
    static Levels of(RowDistances reference, Timing timing) {
      double[] all = reference.all();
      return new Levels(
          Level.of(timing.ordered() ? Smoothing.mean(all, ALARM_ROWS) : all),
          Level.of(reference.own()));
    }
  }

  private final RowDistances distances;
  private final Spikes spikes;
  private final boolean ordered;
  private final double[] alarm;
  private final double[] own;
  private final double[] scores;
  private final boolean[] flags;

  /** The rows that were flagged for their distance. */
  private final boolean[] distant;

  private final double[] usualBlame;

  Incidents(RowDistances distances, Levels levels, Spikes spikes, Timing timing) {
    this.distances = distances;
    this.spikes = spikes;
    ordered = timing.ordered();
    double[] excess = Arrays.stream(distances.all()).map(levels.lasting::excess).toArray();
    own = Arrays.stream(distances.own()).map(levels.own::excess).toArray();
    alarm = ordered ? Smoothing.steadyMean(excess, ALARM_ROWS) : excess;
    double[] sum = alarm.clone();
    for (int rows : CONTEXT_ROWS) {
      double[] context = ordered ? Smoothing.mean(excess, rows) : excess;
      Arrays.setAll(sum, i -> sum[i] + context[i]);
    }
    scores =
        Arrays.stream(sum)
            .map(s -> Double.isNaN(s) ? 0 : Level.score(s / (1 + CONTEXT_ROWS.length)))
            .toArray();
    flags = new boolean[scores.length];
    distant = new boolean[scores.length];
    usualBlame = distances.usualBlame();
  }

  RowScores find() {
    for (int first = 0; first < alarm.length; first++) {
      int last = first;
      if (alarm[first] > Level.HOLDING) {
        while (ordered && last + 1 < alarm.length && alarm[last + 1] > Level.HOLDING) {
          last++;
        }
        flagRun(first, last);
      }
      first = last;
    }
    for (int i = 0; i < flags.length; i++) {
      flags[i] = distant[i];
      if (spikes.ratio(i) > 1) {
        flags[i] = true;
        scores[i] += Level.ofSpike(spikes.ratio(i));
      }
    }
    int[] incidentOf = new int[flags.length];
    List<Incident> incidents = new ArrayList<>();
    int[] flagged = IntStream.range(0, flags.length).filter(i -> flags[i]).toArray();
    for (int from = 0, to = 1; from < flagged.length; from = to++) {
      while (ordered && to < flagged.length && flagged[to] - flagged[to - 1] <= Level.GAP_ROWS) {
        to++;
      }
      int first = flagged[from];
      int last = flagged[to - 1];
      incidents.add(
          new Incident(
              incidents.size() + 1,
              first,
              last,
              highest(scores, first, last),
              blamed(first, last)));
      Arrays.fill(incidentOf, first, last + 1, incidents.size());
    }
    return new RowScores(scores, flags, incidentOf, incidents, Level.OPENING);
  }

  /** Whether a run of high distances is high enough to be flagged. */
  private boolean opens(int first, int last) {
    if (!ordered) {
      return alarm[first] > Level.OPENING;
    }
    return (last - first >= Level.GAP_ROWS && highest(alarm, first, last) > Level.OPENING)
        || IntStream.rangeClosed(first, last)
            .anyMatch(i -> alarm[i] + Math.log(spikes.rarity(i)) > BRIEF_OPENING);
  }

  /** Averaging spreads a fault over its neighbours, so the rows' own values set a run's ends. */
  private void flagRun(int first, int last) {
    if (!opens(first, last)) {
      return;
    }
    double strongest = highest(own, first, last);
    double least = Math.min(Level.TAKING_PART, Math.min(strongest, strongest / 2));
    int from = first;
    int to = last;
    while (own[from] < least) {
      from++;
    }
    while (own[to] < least) {
      to--;
    }
    Arrays.fill(distant, from, to + 1, true);
  }

  /** The columns that are further out than is usual for them, and those with spikes. */
  private List<Integer> blamed(int first, int last) {
    double[] blame = distances.blame(first, last);
    double[] spiked = spikes.sums(first, last, blame.length);
    double greatest = Math.max(Double.MIN_NORMAL, highest(blame, 0, blame.length - 1));
    double sharpest = highest(spiked, 0, blame.length - 1);
    boolean far = IntStream.rangeClosed(first, last).anyMatch(i -> distant[i]);
    double unusual = UNUSUAL * (1 + BRIEF_DOUBT / Math.sqrt(last - first + 1.0));
    List<Integer> ranked =
        IntStream.range(0, blame.length)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    j -> -blame[j] / greatest - (spiked[j] > 0 ? 1 + spiked[j] / sharpest : 0)))
            .toList();
    List<Integer> named =
        ranked.stream()
            .filter(j -> spiked[j] > 0 || (far && blame[j] > unusual * usualBlame[j]))
            .limit(MOST_NAMED)
            .toList();
    return named.isEmpty() ? List.of(ranked.get(0)) : named;
  }

  private static double highest(double[] values, int first, int last) {
    return Arrays.stream(values, first, last + 1).filter(v -> !Double.isNaN(v)).max().orElse(0);
  }
}
