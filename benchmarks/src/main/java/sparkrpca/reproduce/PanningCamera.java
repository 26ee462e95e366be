package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Fit;
import sparkrpca.online.RestartingTracker;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Footage;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Run;
import sparkrpca.reproduce.support.Track;

/**
 * The OMWRPCA paper's virtual camera (its section 4.4), over the rendered scene. It sees half of
 * the width, pans a pixel every 10 frames, and on reaching the right edge jumps back to the left.
 */
final class PanningCamera {
  private static final int WIDTH = 88;
  private static final int HEIGHT = 144;
  private static final int FRAMES_PER_PIXEL = 10;
  private static final int JUMP_FRAME = WIDTH * FRAMES_PER_PIXEL;
  private static final int FRAMES = JUMP_FRAME + 200;

  /** The paper's burn-in. The change test and the lambdas are at their defaults. */
  private static final TrackerSettings SETTINGS =
      TrackerSettings.DEFAULTS.withMaxRank(10).withOption("burnIn", 100);

  /** The error is the mean distance of the background from the frame, away from the foreground. */
  private record Outcome(String name, double[] error, List<Integer> changes, List<float[]> shown) {}

  private PanningCamera() {}

  static void run(Run run) {
    Footage footage = Footage.render(2 * WIDTH, HEIGHT, FRAMES);
    SampleShape shape = new SampleShape(WIDTH * HEIGHT, WIDTH, HEIGHT);
    TrackerSettings windowed = SETTINGS.withMethod("omwrpca").withOption("window", 100);
    Outcome tested =
        watch("omwrpca with the change test", Trackers.createRestarting(windowed, shape), footage);
    Outcome stoc = watch("stoc", Trackers.create(SETTINGS.withMethod("stoc"), shape), footage);

    MarkdownTable table =
        new MarkdownTable(
            "The panning camera, which jumps at frame " + JUMP_FRAME,
            "method",
            "background error before the jump, grey levels",
            "after it",
            "changes reported");
    table.row(
        "the paper: OMWRPCA-CP", "sharper than STOC", "sharper than STOC", "the jump, exactly");
    Plot plot = Plot.linear("The panning camera", "frame", "background error, grey levels");
    for (Outcome outcome : List.of(tested, stoc)) {
      table.row(
          outcome.name,
          fixed(Track.mean(outcome.error, JUMP_FRAME / 2, JUMP_FRAME), 1),
          fixed(Track.mean(outcome.error, JUMP_FRAME, FRAMES), 1),
          outcome.changes.isEmpty() ? "none" : outcome.changes);
      plot.overTime(outcome.name, outcome.error, 5);
    }
    table.print();
    plot.save(run.picture("panning-error"));
    List<List<float[]>> rows = new ArrayList<>();
    for (int k = 0; k < 2; k++) {
      float[] frame = view(footage.frames().get(shownAt(k)), shownAt(k));
      rows.add(List.of(frame, tested.shown.get(k), stoc.shown.get(k)));
    }
    Plot.sheet(rows, WIDTH, run.picture("panning-frames"));
    run.check(
        "the camera's jump is the one change reported",
        tested.changes.toString(),
        tested.changes.equals(List.of(JUMP_FRAME)));
    double before = errorRatio(tested, stoc, JUMP_FRAME / 2, JUMP_FRAME);
    double after = errorRatio(tested, stoc, JUMP_FRAME, FRAMES);
    run.check(
        "while the camera pans, omwrpca's background is closer than stoc's",
        fixed(before, 2) + " of the error",
        before < 1);
    run.report(
        "after the jump, omwrpca's background is closer than stoc's",
        fixed(after, 2) + " of the error",
        after < 1);
  }

  private static double errorRatio(Outcome one, Outcome other, int from, int to) {
    return Track.mean(one.error, from, to) / Track.mean(other.error, from, to);
  }

  /** Just before the jump, and just after the test has fired. */
  private static int shownAt(int row) {
    return row == 0 ? JUMP_FRAME - 2 : JUMP_FRAME + 5;
  }

  private static Outcome watch(String name, Tracker tracker, Footage footage) {
    Outcome outcome = new Outcome(name, new double[FRAMES], new ArrayList<>(), new ArrayList<>());
    for (int t = 0; t < FRAMES; t++) {
      float[] frame = view(footage.frames().get(t), t);
      Fit fit = tracker.update(frame, null);
      byte[] mask = footage.masks().get(t);
      int counted = 0;
      for (int i = 0; i < frame.length; i++) {
        if (mask[source(i, t)] == 0) {
          outcome.error[t] += Math.abs(frame[i] - fit.lowRank()[i]);
          counted++;
        }
      }
      outcome.error[t] /= counted;
      if (tracker instanceof RestartingTracker restarting && restarting.changeLag().isPresent()) {
        outcome.changes.add(t - restarting.changeLag().getAsInt());
      }
      if (t == shownAt(0) || t == shownAt(1)) {
        outcome.shown.add(fit.lowRank().clone());
      }
    }
    return outcome;
  }

  private static float[] view(float[] scene, int t) {
    float[] view = new float[WIDTH * HEIGHT];
    for (int i = 0; i < view.length; i++) {
      view[i] = scene[source(i, t)];
    }
    return view;
  }

  /** The pixel of the scene that a pixel of the camera shows. */
  private static int source(int pixel, int t) {
    return pixel / WIDTH * 2 * WIDTH + pixel % WIDTH + t % JUMP_FRAME / FRAMES_PER_PIXEL;
  }
}
