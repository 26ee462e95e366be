package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;
import static sparkrpca.datasets.LetterSimulation.CHANGE;
import static sparkrpca.datasets.LetterSimulation.SAMPLES;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.LetterSimulation;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Run;
import sparkrpca.reproduce.support.Track;

/** The simulation of the online IRLS letter (its section IV-A and Figure 1). */
final class Letter {
  private static final TrackerSettings TUNED =
      TrackerSettings.DEFAULTS.withMaxRank(LetterSimulation.MAX_RANK);

  /** Errors are averaged over this many samples at the end of each part. */
  private static final int SETTLED_SAMPLES = 500;

  private record Outcome(double[] lowRank, double[] sparse, double[] rank, double speed) {
    double settled(double[] series) {
      return (Track.mean(series, CHANGE - SETTLED_SAMPLES, CHANGE)
              + Track.mean(series, SAMPLES - SETTLED_SAMPLES, SAMPLES))
          / 2;
    }

    String ranks() {
      return fixed(rank[CHANGE - 1], 0) + ", " + fixed(rank[SAMPLES - 1], 0);
    }
  }

  private Letter() {}

  static void run(Run run) {
    int trials = run.trials(/* usual= */ 3, /* papers= */ 100);
    Outcome tuned = measure(TUNED, trials);
    Outcome norst = measure(TUNED.withMethod("norst"), trials);
    TrackerSettings printed =
        TUNED.withOption("recursion", "printed").withOption("lambda", 200).withOption("mu", 0.5);
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    outcomes.put("online-irls", tuned);
    outcomes.put(
        "online-irls, as printed", measure(printed, run.trials(/* usual= */ 1, /* papers= */ 100)));
    outcomes.put("norst", norst);

    MarkdownTable table =
        new MarkdownTable(
            "The online IRLS letter's simulation",
            "method",
            "ranks",
            "low-rank NMSE",
            "sparse NMSE",
            "samples/s");
    table.row("the letter: online IRLS", "10, 8", "under NORST's", "under NORST's", 658);
    table.row("the letter: NORST", "", "", "", 151);
    Plot errors = Plot.logarithmic("The letter's simulation", "sample", "low-rank NMSE");
    Plot ranks = Plot.linear("The letter's simulation: rank 10, then 8", "sample", "rank");
    outcomes.forEach(
        (name, outcome) -> {
          table.row(
              name,
              outcome.ranks(),
              Run.scientific(outcome.settled(outcome.lowRank)),
              Run.scientific(outcome.settled(outcome.sparse)),
              fixed(outcome.speed, 0));
          errors.overTime(name, outcome.lowRank, 20);
          ranks.overTime(name, outcome.rank, 5);
        });
    table.print();
    errors.save(run.picture("letter-error"));
    ranks.save(run.picture("letter-rank"));
    check(run, tuned, norst);
  }

  private static void check(Run run, Outcome tuned, Outcome norst) {
    run.check("online-irls finds ranks 10 and 8", tuned.ranks(), tuned.ranks().equals("10, 8"));
    double ours = Track.mean(tuned.lowRank, SETTLED_SAMPLES, SAMPLES);
    double theirs = Track.mean(norst.lowRank, SETTLED_SAMPLES, SAMPLES);
    run.check(
        "online-irls has a lower NMSE than norst from sample " + SETTLED_SAMPLES + " on",
        Run.scientific(ours) + " against " + Run.scientific(theirs),
        ours < theirs);
    double ratio = tuned.speed / norst.speed;
    run.report("online-irls is at least 4 times as fast as norst", fixed(ratio, 1), ratio >= 4);
  }

  /** The speed is the best trial's, since the first also pays for compilation. */
  private static Outcome measure(TrackerSettings settings, int trials) {
    List<Track> tracks =
        IntStream.range(0, trials)
            .mapToObj(
                seed ->
                    Track.of(
                        Trackers.create(settings, SampleShape.vector(LetterSimulation.FEATURES)),
                        Track.draw(new LetterSimulation(seed, 1)::next, SAMPLES)))
            .toList();
    return new Outcome(
        Track.average(tracks, Track::lowRankError),
        Track.average(tracks, Track::sparseError),
        Track.average(tracks, Track::rank),
        SAMPLES / tracks.stream().mapToDouble(Track::seconds).min().orElseThrow());
  }
}
