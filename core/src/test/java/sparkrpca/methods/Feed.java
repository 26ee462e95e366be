package sparkrpca.methods;

import java.util.SplittableRandom;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;

/** Samples with planted truth: noisy vectors with spikes, or frames with a moving square. */
record Feed(SampleShape shape, PlantedMatrix matrix, double scale) {
  static final double NOISE = 0.05;
  static final int WIDTH = 24;
  static final int HEIGHT = 16;

  static Feed vectors(int features, int rank) {
    double share = Math.min(0.04, 0.002 * features);
    return new Feed(
        SampleShape.vector(features), new PlantedMatrix(0, features, rank, share, 20, NOISE, 7), 1);
  }

  static Feed frames() {
    int pixels = WIDTH * HEIGHT;
    return new Feed(
        new SampleShape(pixels, WIDTH, HEIGHT), new PlantedMatrix(0, pixels, 0, 0, 0, 1, 7), 1);
  }

  Feed times(double factor) {
    return new Feed(shape, matrix, factor);
  }

  float[] sample(int t) {
    float[] sample = scaled(matrix.row(t).observed());
    if (shape.isPicture()) {
      float[] background = lowRank(t);
      for (int i = 0; i < sample.length; i++) {
        boolean square = Math.floorMod(i % WIDTH - 2 * t, WIDTH) < 4 && i / WIDTH / 4 == t / 12 % 4;
        sample[i] += square ? (float) (250 * scale) : background[i];
      }
    }
    return sample;
  }

  float[] lowRank(int t) {
    if (!shape.isPicture()) {
      return scaled(matrix.row(t).lowRank());
    }
    double light = 1 + 0.1 * Math.sin(t / 9.0);
    return scaled(
        new SplittableRandom(1).doubles(shape.features(), 40, 160).map(v -> v * light).toArray());
  }

  /** Feeds the samples from the first up to the second number; returns the last fit. */
  Fit run(Tracker tracker, int from, int to) {
    Fit fit = null;
    for (int t = from; t < to; t++) {
      fit = tracker.update(sample(t), null);
    }
    return fit;
  }

  /** The root mean square error of a fit. */
  double error(Fit fit, int t) {
    float[] truth = lowRank(t);
    double squares = 0;
    for (int i = 0; i < truth.length; i++) {
      squares += Math.pow(fit.lowRank()[i] - truth[i], 2);
    }
    return Math.sqrt(squares / truth.length) / scale;
  }

  private float[] scaled(double[] values) {
    float[] scaled = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      scaled[i] = (float) (scale * values[i]);
    }
    return scaled;
  }
}
