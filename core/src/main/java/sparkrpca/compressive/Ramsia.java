package sparkrpca.compressive;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.linalg.Kernels;

/**
 * Recovers a sparse vector from measurements, helped by vectors that resemble it: RAMSIA (Luong,
 * Deligiannis, Seiler, Forchhammer and Kaup, "Compressive online robust principal component
 * analysis via n-l1 minimization", Algorithm 1).
 *
 * <pre>{@code
 * MeasurementOperator phi = MeasurementOperator.of("hadamard", 1000, 0.2, seed);
 * float[] x = Ramsia.DEFAULTS.recover(phi, measurements, List.of(previous, beforeThat));
 * }</pre>
 *
 * <p>Lambda starts high and shrinks to its final value, which takes a few hundred iterations where
 * the paper's constant one takes many thousands.
 *
 * @param penalty how the priors are used
 * @param lambda the final weight of the penalty, about twice the noise of a back-projected entry; 0
 *     for measurements without noise
 * @param epsilon differences from a prior under this count as small; 0 to choose it from the data
 * @param decay what is left of lambda after each iteration
 * @param maxIterations the bound on the iterations
 */
public record Ramsia(
    Penalty penalty, double lambda, double epsilon, double decay, int maxIterations)
    implements Serializable {

  /** The n-l1 penalty, for measurements without noise. */
  public static final Ramsia DEFAULTS =
      new Ramsia(
          Penalty.N_L1,
          /* lambda= */ 0,
          /* epsilon= */ 0,
          /* decay= */ 0.95,
          /* maxIterations= */ 1000);

  private static final Kernels KERNELS = Kernels.BEST;

  /** Without noise, lambda ends at this share of the largest back-projected entry. */
  private static final double LEAST_LAMBDA_SHARE = 1e-5;

  /** Gives the paper's epsilon of 0.8 on its entries of unit variance, whose largest is near 4. */
  private static final double EPSILON_SHARE = 0.2;

  /** Iteration ends when the entries move by this share of the final lambda. */
  private static final double SETTLED_STEP_PER_LAMBDA = 0.03;

  /** Smaller entries of a prior are left-over noise, which would grow the support for ever. */
  private static final double KNOWN_PER_LAMBDA = 2;

  /** What is minimised beside the misfit. */
  public enum Penalty {
    /** The distances to zero and to every prior, under weights that adapt to each entry. */
    N_L1,
    /** The l1 distances to zero and to the first prior. */
    L1_L1,
    /** The l1 norm; priors are ignored. */
    L1,
    /** Modified-CS (Vaswani and Lu, 2010): the l1 norm outside the first prior's support. */
    MODIFIED_CS
  }

  public Ramsia {
    if (!(lambda >= 0 && epsilon >= 0 && Double.isFinite(lambda + epsilon))) {
      throw new IllegalArgumentException(
          "lambda is %s and epsilon %s; each must be above 0, or 0 to choose it from the data"
              .formatted(lambda, epsilon));
    }
    if (!(decay > 0 && decay < 1) || maxIterations < 1) {
      throw new IllegalArgumentException(
          "decay is %s and maxIterations %s; they must be between 0 and 1, and at least 1"
              .formatted(decay, maxIterations));
    }
  }

  public Ramsia withPenalty(Penalty value) {
    return new Ramsia(value, lambda, epsilon, decay, maxIterations);
  }

  public Ramsia withLambda(double value) {
    return new Ramsia(penalty, value, epsilon, decay, maxIterations);
  }

  public Ramsia withEpsilon(double value) {
    return new Ramsia(penalty, lambda, value, decay, maxIterations);
  }

  public Ramsia withDecay(double value) {
    return new Ramsia(penalty, lambda, epsilon, value, maxIterations);
  }

  public Ramsia withMaxIterations(int value) {
    return new Ramsia(penalty, lambda, epsilon, decay, value);
  }

  /** The sparse vector that the operator gave these measurements of. The priors may be none. */
  public float[] recover(MeasurementOperator operator, float[] measured, List<float[]> priors) {
    checkFinite("measurement", measured);
    priors.forEach(prior -> checkFinite("prior entry", prior));
    return recover(operator, measured, priors, misfit -> {}, null);
  }

  /**
   * @param excuse projects out of a misfit, in place, whatever x need not explain
   * @param observed entries of weight zero go unpenalised
   */
  float[] recover(
      MeasurementOperator operator,
      float[] measured,
      List<float[]> priors,
      Consumer<float[]> excuse,
      float @Nullable [] observed) {
    int features = operator.features();
    PriorWeights weights = new PriorWeights(features, used(priors));
    float[] target = measured.clone();
    excuse.accept(target);
    float[] slope = operator.backProject(target);
    double peak = largest(slope);
    double last = Math.max(lambda, LEAST_LAMBDA_SHARE * peak);
    double small = epsilon > 0 ? epsilon : EPSILON_SHARE * peak * features / measured.length;

    float[] x = new float[features];
    float[] ahead = new float[features];
    float[] move = new float[features];
    float[] misfit = new float[measured.length];
    double weight = Math.max(peak / 2, last);
    double momentum = 1;
    for (int k = 0; k < maxIterations && peak >= Float.MIN_NORMAL; k++) {
      // The rows are orthonormal, so the step size is 1.
      operator.apply(ahead, misfit);
      KERNELS.subtract(target, misfit, misfit);
      excuse.accept(misfit);
      operator.applyTranspose(misfit, slope);
      KERNELS.axpy(1, slope, ahead);
      if (penalty == Penalty.N_L1 && k > 0) {
        weights.update(x, small);
        weights.scale(weight);
      } else {
        weights.fill(weight, penalty == Penalty.L1_L1 ? weights.priors.length : 1);
      }
      if (penalty == Penalty.MODIFIED_CS) {
        weights.freeSupport(KNOWN_PER_LAMBDA * last);
      }
      weights.free(observed);
      CompressiveKernels.BEST.shrink(ahead, weights.priors, weights.weights);

      KERNELS.subtract(ahead, x, move);
      System.arraycopy(ahead, 0, x, 0, features);
      if (weight == last
          && Math.sqrt(KERNELS.dot(move, move) / features) <= SETTLED_STEP_PER_LAMBDA * last) {
        break;
      }
      double next = (1 + Math.sqrt(1 + 4 * momentum * momentum)) / 2;
      KERNELS.axpy((float) ((momentum - 1) / next), move, ahead);
      momentum = next;
      weight = Math.max(decay * weight, last);
    }
    return x;
  }

  private List<float[]> used(List<float[]> priors) {
    return switch (penalty) {
      case N_L1 -> priors;
      case L1_L1, MODIFIED_CS -> priors.subList(0, Math.min(1, priors.size()));
      case L1 -> List.of();
    };
  }

  private static double largest(float[] values) {
    float largest = 0;
    for (float value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  static void checkFinite(String what, float[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        throw new InputException(what + " " + i + " is " + values[i] + "; it must be a number");
      }
    }
  }
}
