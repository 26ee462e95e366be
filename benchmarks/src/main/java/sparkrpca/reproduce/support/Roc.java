package sparkrpca.reproduce.support;

import sparkrpca.methods.Trackers;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;

/**
 * How well a tracker's bare residuals tell foreground from background, at every threshold.
 *
 * @param falseRate the share of the background above each threshold, highest threshold first
 * @param trueRate the same for the foreground
 * @param milliseconds of processor time for a frame
 */
public record Roc(double[] falseRate, double[] trueRate, double milliseconds) {
  /** Frames that train the tracker and are not scored. */
  public static final int TRAINING_FRAMES = 100;

  private static final int LEVELS = 1024;
  private static final int LEVELS_PER_GREY = 4;

  public static Roc of(TrackerSettings settings, Footage footage) {
    Tracker tracker = Trackers.create(settings, footage.shape());
    long[][] counts = new long[2][LEVELS];
    int frames = footage.frames().size();
    double seconds = 0;
    for (int t = 0; t < frames; t++) {
      double start = Run.clock();
      float[] seen = tracker.recover(footage.frames().get(t), null);
      float[] background = tracker.update(seen, null).lowRank();
      seconds += t < TRAINING_FRAMES ? 0 : Run.clock() - start;
      byte[] mask = footage.masks().get(t);
      for (int i = 0; t >= TRAINING_FRAMES && i < seen.length; i++) {
        int level = (int) Math.min(LEVELS - 1, LEVELS_PER_GREY * Math.abs(seen[i] - background[i]));
        counts[mask[i] == 0 ? 0 : 1][level]++;
      }
    }
    return new Roc(above(counts[0]), above(counts[1]), 1000 * seconds / (frames - TRAINING_FRAMES));
  }

  /** The area under the curve. */
  public double area() {
    double area = 0;
    for (int k = 1; k < falseRate.length; k++) {
      area += (falseRate[k] - falseRate[k - 1]) * (trueRate[k] + trueRate[k - 1]) / 2;
    }
    return area;
  }

  private static double[] above(long[] counts) {
    double[] shares = new double[LEVELS + 1];
    for (int k = 1; k <= LEVELS; k++) {
      shares[k] = shares[k - 1] + counts[LEVELS - k];
    }
    for (int k = 1; k <= LEVELS; k++) {
      shares[k] /= shares[LEVELS];
    }
    return shares;
  }
}
