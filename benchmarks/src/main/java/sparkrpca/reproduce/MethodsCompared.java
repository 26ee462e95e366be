package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.DriftSimulation;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.datasets.LetterSimulation;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Run;
import sparkrpca.reproduce.support.Track;
import sparkrpca.state.StateFormat;

/** Every online method at its defaults on the same vectors, to show which one to pick. */
final class MethodsCompared {
  private static final int SAMPLES = 1500;
  private static final int UNSCORED_SAMPLES = 500;
  private static final double SPIKE_SHARE = 0.01;
  private static final double GAP_SHARE = 0.02;

  private MethodsCompared() {}

  static void run(Run run) {
    MarkdownTable table =
        new MarkdownTable(
            "The online methods at their defaults, on vectors",
            "method",
            "still subspace, NMSE",
            "drifting, NMSE",
            "spikes in 8 metrics, F",
            "in 50 metrics, F",
            "samples/s at 800 features",
            "state, KB");
    List<String> names = Trackers.names();
    int seeds = run.trials(/* usual= */ 2, /* papers= */ 10);
    List<List<Object>> rows = Run.repeat(names.size(), k -> measure(names.get(k), seeds));
    rows.forEach(row -> table.row(row.toArray()));
    table.print();
  }

  private static List<Object> measure(String name, int seeds) {
    TrackerSettings settings = TrackerSettings.DEFAULTS.withMethod(name);
    Tracker tracker = Trackers.create(settings, SampleShape.vector(LetterSimulation.FEATURES));
    Track still =
        Track.of(
            tracker,
            Track.draw(new LetterSimulation(/* seed= */ 0, /* scale= */ 1)::next, SAMPLES));
    Track drifting =
        Track.of(
            Trackers.create(settings, SampleShape.vector(DriftSimulation.FEATURES)),
            Track.draw(
                new DriftSimulation(
                        /* seed= */ 0,
                        /* ranks= */ List.of(10),
                        /* outlierShare= */ 0.1,
                        /* drifts= */ true)
                    ::next,
                SAMPLES));
    List<Object> cells = new ArrayList<>(List.of(name));
    for (Track track : List.of(still, drifting)) {
      cells.add(Run.scientific(Track.mean(track.lowRankError(), UNSCORED_SAMPLES, SAMPLES)));
    }
    cells.add(spikes(settings, /* columns= */ 8, /* rank= */ 2, seeds));
    cells.add(spikes(settings, /* columns= */ 50, /* rank= */ 5, seeds));
    cells.add(fixed(SAMPLES / still.seconds(), 0));
    cells.add(fixed(StateFormat.encode(tracker.save()).length / 1024.0, 0));
    return cells;
  }

  /** The F of the cells reported as anomalies, in metrics of mixed units with gaps. */
  private static double spikes(TrackerSettings settings, int columns, int rank, int seeds) {
    long hits = 0;
    long marked = 0;
    for (int seed = 0; seed < seeds; seed++) {
      DriftingMetrics metrics = new DriftingMetrics(columns, rank, SPIKE_SHARE, GAP_SHARE, seed);
      RowTracker tracker =
          new RowTracker(
              new RowSettings(settings, /* standardize= */ true, /* detectChanges= */ false),
              columns);
      for (int t = 0; t < SAMPLES; t++) {
        DriftingMetrics.Row row = metrics.next();
        double[] sparse = tracker.next(row.values()).sparse();
        for (int i = 0; t >= UNSCORED_SAMPLES && i < columns; i++) {
          hits += sparse[i] != 0 && row.spikes()[i] != 0 ? 1 : 0;
          marked += (sparse[i] != 0 ? 1 : 0) + (row.spikes()[i] != 0 ? 1 : 0);
        }
      }
    }
    return 2.0 * hits / marked;
  }
}
