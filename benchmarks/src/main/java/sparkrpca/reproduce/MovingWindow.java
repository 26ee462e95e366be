package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;
import static sparkrpca.datasets.DriftSimulation.BURN_IN;
import static sparkrpca.datasets.DriftSimulation.PIECE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.DriftSimulation;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Run;
import sparkrpca.reproduce.support.Track;

/** The three simulation studies of the OMWRPCA paper (its sections 4.1 to 4.3). */
final class MovingWindow {
  private static final List<Double> OUTLIER_SHARES = List.of(0.01, 0.1);
  private static final List<List<Integer>> CHANGING =
      List.of(List.of(10, 10, 10), List.of(50, 50, 50), List.of(10, 50, 25));
  private static final String WITH_TEST = "omwrpca with the change test";
  private static final List<String> METHODS = List.of("stoc", "omwrpca", WITH_TEST);

  /** The defaults are the paper's window, burn-in and test, but for this wait. */
  private static final TrackerSettings SETTINGS =
      TrackerSettings.DEFAULTS.withMethod("omwrpca").withOption("changeSettle", 200);

  private record Study(String name, List<Integer> ranks, double outlierShare) {
    boolean changes() {
      return ranks.size() > 1;
    }

    int length() {
      return BURN_IN + (changes() ? 3 : 5) * PIECE;
    }

    String rankText() {
      return ranks.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    Track track(String method, int seed) {
      SampleShape shape = SampleShape.vector(DriftSimulation.FEATURES);
      Tracker tracker =
          method.equals(WITH_TEST)
              ? Trackers.createRestarting(SETTINGS, shape)
              : Trackers.create(SETTINGS.withMethod(method), shape);
      var simulation = new DriftSimulation(seed, ranks, outlierShare, !name.equals("stable"));
      return Track.of(tracker, Track.draw(simulation::next, length()));
    }

    /** The paper's ERR_L, over the second half of each piece: a stream cannot redo a burn-in. */
    double error(Track track) {
      double sum = 0;
      for (int end = BURN_IN + PIECE; end <= length(); end += PIECE) {
        sum += Track.mean(track.lowRankError(), end - PIECE / 2, end);
      }
      return Math.sqrt(sum * PIECE / (length() - BURN_IN));
    }

    /** How many of the planted changes were found within 5 samples. */
    long found(Track track) {
      return track.changes().stream().filter(t -> changes() && offset(t) <= 5).count();
    }

    static int offset(int sample) {
      return Math.min(Math.abs(sample - BURN_IN - PIECE), Math.abs(sample - BURN_IN - 2 * PIECE));
    }
  }

  private MovingWindow() {}

  static void run(Run run) {
    int seeds = run.trials(/* usual= */ 10, /* papers= */ 50);
    MarkdownTable table =
        new MarkdownTable(
            "The OMWRPCA studies: low-rank error, and change points over " + seeds + " seeds",
            "subspace",
            "ranks",
            "outliers",
            "stoc",
            "omwrpca",
            "with the test",
            "changes found within 5",
            "false changes",
            "seconds a run");
    table.row("the paper", "", "", "worst on drift", "fails at a change", "best", "all", 0, 60);
    long planted = 0;
    long found = 0;
    long spurious = 0;
    boolean ordered = true;
    for (Study study : studies()) {
      List<Track> tested = Run.repeat(seeds, seed -> study.track(WITH_TEST, seed));
      List<List<Track>> tracks = withBaselines(run, study, tested);
      double[] errors = tracks.stream().mapToDouble(some -> Run.mean(some, study::error)).toArray();
      long hits = tested.stream().mapToLong(study::found).sum();
      long others = tested.stream().mapToLong(track -> track.changes().size()).sum() - hits;
      double seconds = Run.mean(tested, Track::seconds);
      table.row(
          study.name,
          study.rankText(),
          Run.percent(study.outlierShare),
          Run.scientific(errors[0]),
          Run.scientific(errors[1]),
          Run.scientific(errors[2]),
          study.changes() ? hits + " of " + 2 * seeds : "",
          others,
          fixed(seconds, 1));
      planted += study.changes() ? 2L * seeds : 0;
      found += hits;
      spurious += others;
      ordered &= study.name.equals("stable") || errors[2] < errors[0];
      plot(run, study, tracks);
    }
    table.print();
    run.check("every change is found within 5 samples", found + " of " + planted, found == planted);
    run.check("no false change is reported", String.valueOf(spurious), spurious == 0);
    run.check("the window beats stoc wherever the subspace moves", ordered ? "yes" : "no", ordered);
  }

  private static List<Study> studies() {
    List<Study> studies = new ArrayList<>();
    for (String name : List.of("stable", "drifting")) {
      for (int rank : List.of(10, 50)) {
        OUTLIER_SHARES.forEach(share -> studies.add(new Study(name, List.of(rank), share)));
      }
    }
    for (List<Integer> ranks : CHANGING) {
      OUTLIER_SHARES.forEach(share -> studies.add(new Study("changing", ranks, share)));
    }
    return studies;
  }

  /** The tracks of each method on the same seeds, which are fewer than the test's. */
  private static List<List<Track>> withBaselines(Run run, Study study, List<Track> tested) {
    int seeds = run.trials(/* usual= */ 1, /* papers= */ 50);
    return Run.repeat(
        METHODS.size(),
        m ->
            METHODS.get(m).equals(WITH_TEST)
                ? tested.subList(0, seeds)
                : Run.repeat(seeds, seed -> study.track(METHODS.get(m), seed)));
  }

  private static void plot(Run run, Study study, List<List<Track>> tracks) {
    boolean shown = study.ranks.equals(List.of(10)) || study.ranks.equals(CHANGING.get(2));
    if (shown && study.outlierShare == OUTLIER_SHARES.get(1) && !study.name.equals("stable")) {
      String title = "A " + study.name + " subspace of rank " + study.rankText();
      Plot plot = Plot.logarithmic(title, "sample", "low-rank NMSE");
      for (int m = 0; m < METHODS.size(); m++) {
        double[] errors = Track.average(tracks.get(m), Track::lowRankError);
        plot.overTime(METHODS.get(m), errors, 20);
      }
      plot.save(run.picture("moving-window-" + study.name));
    }
  }
}
