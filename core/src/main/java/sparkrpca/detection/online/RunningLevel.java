package sparkrpca.detection.online;

import sparkrpca.detection.measures.Level;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/** A {@link Level} that follows values as they come, with outliers clipped. */
final class RunningLevel {
  /** The rows that a model remembers: two weeks of minutes, so that a weekly load is known. */
  static final double MEMORY = 20_000;

  /** In deviations. */
  private static final double CLIP = 1.5;

  /** Wider than most, so that the first rows raise no alarm. */
  private static final double FIRST_DEVIATION = 0.3;

  private double centre;
  private double deviation = FIRST_DEVIATION;
  private double count;

  /** The values that a mean remembers after this many: the first came from a poorer model. */
  static double memory(double count) {
    return Math.min((count + 1) / 2, MEMORY);
  }

  Level level() {
    return Level.of(centre, deviation, count);
  }

  double count() {
    return count;
  }

  void learn(double value) {
    centre = count++ == 0 ? value : centre;
    double off = value - centre;
    double size = Math.min(Math.abs(off), (CLIP + 0.5) * deviation + Level.LEAST_SPREAD);
    centre +=
        Math.copySign(Math.min(size, CLIP * deviation + Level.LEAST_SPREAD), off) / memory(count);
    deviation += (Robust.MEAN_TO_SIGMA * size - deviation) / (memory(count) + 3);
  }

  double[] save() {
    return new double[] {centre, deviation, count};
  }

  void restore(SavedState state, String name) {
    double[] saved = state.getDoubles(name, 3);
    if (saved[1] < 0 || saved[2] < 0) {
      throw state.damaged(name + " has a negative deviation or count");
    }
    centre = saved[0];
    deviation = saved[1];
    count = saved[2];
  }
}
