package sparkrpca.datasets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import sparkrpca.datasets.LetterSimulation.Sample;

/**
 * Sparse vectors that resemble one another, as in Luong et al., "Compressive online robust
 * principal component analysis via n-l1 minimization", sections IV-A and IV-B. All values are
 * standard normal.
 */
public final class PriorSimulation {
  /** The length of a sample in section IV-B. */
  public static final int FEATURES = 500;

  public static final int RANK = 5;

  /** The samples that are seen whole. */
  public static final int TRAINING = 100;

  /** Of a prior's 64 differences in section IV-A, 51 lie on the support. */
  private static final double ON_SUPPORT = 0.8;

  /** A support that has grown by more than this is cut back. */
  private static final int SLACK = 15;

  private final Random random;
  private final int nonZeros;
  private final double[][] basis = new double[RANK][FEATURES];
  private float[] sparse;

  /** A sparse vector, and three others that resemble it. */
  public record Problem(float[] sparse, List<float[]> priors) {}

  /** A sequence in which each sparse part differs from the last in half as many places as this. */
  public PriorSimulation(long seed, int nonZeros) {
    random = new Random(seed);
    this.nonZeros = nonZeros;
    for (double[] column : basis) {
      for (int i = 0; i < FEATURES; i++) {
        column[i] = random.nextGaussian();
      }
    }
    sparse = perturb(new float[FEATURES], nonZeros, random);
  }

  /** Section IV-A: 128 non-zeros among 1,000, and priors that are off in this many places. */
  public static Problem problem(long seed, int differences) {
    Random random = new Random(seed);
    float[] sparse = perturb(new float[1000], 128, random);
    return new Problem(
        sparse, IntStream.range(0, 3).mapToObj(j -> perturb(sparse, differences, random)).toList());
  }

  /** The paper's test of success: an error of at most 1% of the truth's norm. */
  public static boolean recovered(float[] truth, float[] estimate) {
    return new Sample(truth, truth, truth, 0).sparseError(estimate) <= 1e-4;
  }

  /** The next sample. */
  public Sample next() {
    float[] lowRank = new float[FEATURES];
    for (double[] column : basis) {
      double coefficient = random.nextGaussian();
      for (int i = 0; i < FEATURES; i++) {
        lowRank[i] += (float) (coefficient * column[i]);
      }
    }
    float[] observed = new float[FEATURES];
    for (int i = 0; i < FEATURES; i++) {
      observed[i] = lowRank[i] + sparse[i];
    }
    Sample sample = new Sample(observed, lowRank, sparse, RANK);
    // The paper does not say where the changes fall; its authors' program puts them anywhere.
    sparse = sparse.clone();
    float[] step = perturb(new float[FEATURES], nonZeros / 2, random);
    for (int i = 0; i < FEATURES; i++) {
      sparse[i] += step[i];
    }
    List<Integer> support = places(sparse, true, random);
    if (support.size() > nonZeros + SLACK) {
      support.subList(nonZeros, support.size()).forEach(i -> sparse[i] = 0);
    }
    return sample;
  }

  private static float[] perturb(float[] vector, int count, Random random) {
    List<Integer> support = places(vector, true, random);
    int inside = (int) Math.min(support.size(), Math.round(ON_SUPPORT * count));
    List<Integer> changed = new ArrayList<>(support.subList(0, inside));
    changed.addAll(places(vector, false, random).subList(0, count - inside));
    float[] result = vector.clone();
    changed.forEach(i -> result[i] += (float) random.nextGaussian());
    return result;
  }

  /** The places of the non-zeros or of the zeros, in a random order. */
  private static List<Integer> places(float[] vector, boolean nonZero, Random random) {
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < vector.length; i++) {
      if ((vector[i] != 0) == nonZero) {
        places.add(i);
      }
    }
    Collections.shuffle(places, random);
    return places;
  }
}
