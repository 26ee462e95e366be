package sparkrpca.compressive;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import sparkrpca.Limits;

/**
 * A seeded matrix Phi with orthonormal rows, which turns a sample into fewer measurements. The same
 * kind, size and seed give the same matrix on any machine, so a sender and a receiver need share
 * only those. At rate 1 every kind is the identity. An operator belongs to one thread.
 */
public abstract sealed class MeasurementOperator
    permits GaussianOperator, HadamardOperator, PixelOperator {

  /**
   * The kinds, the default first. {@code hadamard} is a subsampled randomised Hadamard transform;
   * {@code gaussian} is the dense matrix of the theory, for short samples; {@code pixels} keeps a
   * random share of the entries, and so cannot see an outlier among the rest.
   */
  public static final List<String> KINDS = List.of("hadamard", "gaussian", "pixels");

  private final int features;
  private final int measurements;

  MeasurementOperator(int features, int measurements) {
    this.features = features;
    this.measurements = measurements;
  }

  /** The operator that keeps this share of a sample's length, rounded and at least 1. */
  public static MeasurementOperator of(String kind, int features, double rate, long seed) {
    Limits.checkFeatures(features);
    if (!KINDS.contains(kind)) {
      throw new IllegalArgumentException(
          "there is no operator '%s'; choose one of %s".formatted(kind, String.join(", ", KINDS)));
    }
    if (!(rate > 0 && rate <= 1)) {
      throw new IllegalArgumentException("rate is " + rate + "; it must be above 0 and at most 1");
    }
    int measurements = (int) Math.max(1, Math.round(rate * features));
    // Its sequences, unlike those of the newer generators, are fixed by the Java specification.
    Random random = new Random(seed);
    return switch (measurements == features ? "pixels" : kind) {
      case "hadamard" -> new HadamardOperator(features, measurements, random);
      case "gaussian" -> new GaussianOperator(features, measurements, random);
      default -> new PixelOperator(features, measurements, random);
    };
  }

  /** The length of a sample, the paper's n. */
  public final int features() {
    return features;
  }

  /** The number of measurements, the paper's m. */
  public final int measurements() {
    return measurements;
  }

  /** Returns Phi x. */
  public final float[] measure(float[] sample) {
    checkLength("sample", sample, features);
    float[] out = new float[measurements];
    apply(sample, out);
    return out;
  }

  /** Returns Phi' y, the shortest sample that has these measurements. */
  public final float[] backProject(float[] measured) {
    checkLength("measurement vector", measured, measurements);
    float[] out = new float[features];
    applyTranspose(measured, out);
    return out;
  }

  abstract void apply(float[] sample, float[] out);

  abstract void applyTranspose(float[] measured, float[] out);

  /** The first {@code count} of the numbers under the bound, in a random order. */
  static int[] draw(int count, int bound, Random random) {
    int[] all = new int[bound];
    Arrays.setAll(all, i -> i);
    for (int i = 0; i < count; i++) {
      int other = i + random.nextInt(bound - i);
      int drawn = all[other];
      all[other] = all[i];
      all[i] = drawn;
    }
    return Arrays.copyOf(all, count);
  }

  static void checkLength(String what, float[] values, int expected) {
    if (values.length != expected) {
      throw new IllegalArgumentException(
          "the %s has %s values where the operator needs %s"
              .formatted(what, values.length, expected));
    }
  }
}
