package sparkrpca.compressive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sparkrpca.InputException;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.online.fitting.Basis;

/**
 * Recovers samples that were only measured: SpaRCS (Waters, Sankaranarayanan and Baraniuk, "SpaRCS:
 * recovering low-rank and sparse matrices from compressive measurements", 2011). Each iteration
 * adds the strongest directions and entries of the misfit to those that it has, fits them by least
 * squares, and keeps the best. The paper is told how many to keep; here they are those that stand
 * out from the misfit, so their number grows as it falls.
 *
 * <p>Each sample needs an operator with a seed of its own, since no method can learn the part of
 * the basis that one shared operator never sees.
 */
public final class Sparcs {
  private static final Kernels KERNELS = Kernels.BEST;
  private static final int MOST_ITERATIONS = 300;

  /** Iteration ends when the misfit has not fallen to this share in {@link #PATIENCE} steps. */
  private static final double PROGRESS = 0.97;

  private static final int PATIENCE = 10;

  /** Or when it has risen this many times over, as it can with too few measurements. */
  private static final double DIVERGED = 10;

  /** Or when it is this share of the measurements, which is single precision's rounding. */
  private static final double EXACT = 1e-6;

  /** A direction is kept at this multiple of the misfit's largest singular value. */
  private static final double STRONG = 1.2;

  /** An entry is tried, and then kept, at these many deviations of the misfit. */
  private static final double TRIED = 3;

  private static final double KEPT = 3.5;

  /** A sample has at most this many outliers for each measurement, and half as many on trial. */
  private static final double MOST_OUTLIERS = 0.5;

  /** Of a term's entries and amounts: 3 if they are Gaussian, and n if one of n has it all. */
  private static final double MOST_KURTOSIS = 8;

  /** Conjugate gradients end at this share of the first slope's energy, where rounding begins. */
  private static final double SOLVED = 1e-8;

  private static final int POWER_STEPS = 2;
  private static final int GRADIENT_STEPS = 8;

  /** A direction of which the measurements see less than this share would be fitted to rounding. */
  private static final double SEEN = 0.03;

  /** A term of the low-rank part: a direction of length 1, and how much of it each sample has. */
  private record Atom(float[] direction, double[] amounts) {
    double size() {
      return Math.sqrt(KERNELS.dot(amounts, amounts));
    }

    /** A term of a few samples would fit their measurements, and one of a few entries is sparse. */
    boolean isShared() {
      return isSpread(Arrays.stream(amounts).map(amount -> amount / size()).toArray())
          && isSpread(
              IntStream.range(0, direction.length).mapToDouble(i -> direction[i]).toArray());
    }

    private static boolean isSpread(double[] unit) {
      return Arrays.stream(unit).map(x -> x * x * x * x).sum() * unit.length < MOST_KURTOSIS;
    }
  }

  private final List<MeasurementOperator> operators;
  private final List<float[]> measured;
  private final int features;
  private final int count;
  private final SplittableRandom random = new SplittableRandom(0);
  private List<Atom> atoms = List.of();
  private float[][] sparse;

  private Sparcs(List<MeasurementOperator> operators, List<float[]> measured) {
    this.operators = operators;
    this.measured = measured;
    features = operators.get(0).features();
    count = measured.size();
    Limits.checkHeap("SpaRCS on " + count + " samples", 6L * Float.BYTES * count * features);
    sparse = new float[count][features];
  }

  /**
   * The samples behind some measurements, each taken by the operator at the same place. They can be
   * given to a tracker as its burn-in. With too few measurements they are wrong, though they agree
   * with those.
   *
   * @param maxRank a bound on the rank of the low-rank part
   */
  public static float[][] recover(
      List<MeasurementOperator> operators, List<float[]> measured, int maxRank) {
    if (measured.isEmpty() || operators.size() != measured.size()) {
      throw new InputException(
          "there are %s samples and %s operators; give one operator for each sample"
              .formatted(measured.size(), operators.size()));
    }
    int features = operators.get(0).features();
    for (int t = 0; t < measured.size(); t++) {
      MeasurementOperator operator = operators.get(t);
      if (operator.features() != features) {
        throw new InputException(
            "operator %s is for %s features, and the first for %s"
                .formatted(t, operator.features(), features));
      }
      MeasurementOperator.checkLength(
          "measurement vector", measured.get(t), operator.measurements());
      Ramsia.checkFinite("sample " + t + "'s measurement", measured.get(t));
    }
    Limits.checkRank(maxRank);
    return new Sparcs(operators, measured).solve(maxRank);
  }

  private float[][] solve(int maxRank) {
    float[][] best = both();
    float[][] misfit = less(best);
    double first = spread(misfit);
    double spread = first;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0, idle = 0; k < MOST_ITERATIONS && idle < PATIENCE; k++) {
      if (spread <= EXACT * first || spread > DIVERGED * least) {
        break;
      }
      refitLowRank(misfit, spread, maxRank);
      refitSparse();
      float[][] samples = both();
      misfit = less(samples);
      spread = spread(misfit);
      idle = spread < PROGRESS * least ? 0 : idle + 1;
      if (idle == 0) {
        least = spread;
        best = samples;
      }
    }
    float[][] rest = backProject(less(best));
    for (int t = 0; t < count; t++) {
      KERNELS.axpy(1, rest[t], best[t]);
    }
    return best;
  }

  /** The strongest direction always stays, or a high rank would hide every one of its own. */
  private void refitLowRank(float[][] misfit, double spread, int maxRank) {
    int room = Math.min(maxRank, Math.max(2, 2 * atoms.size()));
    List<Atom> merged = new ArrayList<>(atoms);
    merged.addAll(strongest(backProject(misfit), room));
    List<Atom> ranked = strongest(sum(refit(merged, less(sparse))), room);
    double cut = STRONG * Robust.noiseEdge(spread, features, count);
    atoms =
        IntStream.range(0, ranked.size())
            .filter(j -> j == 0 || (ranked.get(j).size() > cut && ranked.get(j).isShared()))
            .mapToObj(ranked::get)
            .toList();
  }

  private void refitSparse() {
    float[][] target = less(sum(atoms));
    float[][] misfit = less(both());
    double spread = spread(misfit);
    float[][] entering = backProject(misfit);
    for (int t = 0; t < count; t++) {
      int measurements = target[t].length;
      int most = (int) (MOST_OUTLIERS * measurements);
      double own = Math.max(spread, Basis.norm(misfit[t]) * Math.sqrt(features) / measurements);
      // A back-projection shows only the measured share of an entry.
      keepLargest(entering[t], TRIED * own * measurements / features, most / 2);
      sparse[t] = refit(t, entering[t], target[t]);
      keepLargest(sparse[t], KEPT * own, most);
    }
  }

  /**
   * The error that a misfit puts on the estimate of one entry. It allows for the unknowns, or each
   * one that is fitted to noise would let in the next.
   */
  private double spread(float[][] misfit) {
    double equations = measured.stream().mapToDouble(own -> own.length).sum();
    double unknowns = outliers() + atoms.size() * ((double) features + count - atoms.size());
    double squares = Arrays.stream(misfit).mapToDouble(own -> KERNELS.dot(own, own)).sum();
    return Math.sqrt(squares / Math.max(1, equations - unknowns) * features * count / equations);
  }

  private long outliers() {
    return Arrays.stream(sparse)
        .mapToLong(own -> IntStream.range(0, features).filter(i -> own[i] != 0).count())
        .sum();
  }

  /** The atoms, each scaled so that together they fit the target's measurements best. */
  private List<Atom> refit(List<Atom> candidates, float[][] target) {
    int size = candidates.size();
    Matrix gram = new Matrix(size, size);
    double[] slope = new double[size];
    for (int t = 0; t < count; t++) {
      float[][] images = new float[size][];
      for (int j = 0; j < size; j++) {
        Atom atom = candidates.get(j);
        images[j] = operators.get(t).measure(atom.direction);
        Basis.scale(images[j], atom.amounts[t]);
        slope[j] += KERNELS.dot(images[j], target[t]);
        for (int k = 0; k <= j; k++) {
          gram.set(k, j, gram.get(k, j) + KERNELS.dot(images[k], images[j]));
          gram.set(j, k, gram.get(k, j));
        }
      }
    }
    double[] scales = gram.solveSymmetric(slope);
    return IntStream.range(0, size)
        .mapToObj(
            j ->
                new Atom(
                    candidates.get(j).direction,
                    Arrays.stream(candidates.get(j).amounts).map(a -> a * scales[j]).toArray()))
        .toList();
  }

  /** Least squares for one sample's old and entering outliers, by conjugate gradients. */
  private float[] refit(int t, float[] entering, float[] target) {
    MeasurementOperator operator = operators.get(t);
    float[] x = sparse[t].clone();
    float[] rest = operator.measure(x);
    KERNELS.subtract(target, rest, rest);
    float[] direction = new float[features];
    double first = 0;
    double last = Double.POSITIVE_INFINITY;
    for (int step = 0; step < GRADIENT_STEPS; step++) {
      float[] slope = operator.backProject(rest);
      for (int i = 0; i < features; i++) {
        slope[i] = sparse[t][i] != 0 || entering[i] != 0 ? slope[i] : 0;
      }
      double energy = KERNELS.dot(slope, slope);
      first = step == 0 ? energy : first;
      if (energy <= SOLVED * first) {
        break;
      }
      Basis.scale(direction, energy / last);
      KERNELS.axpy(1, slope, direction);
      float[] image = operator.measure(direction);
      double curvature = KERNELS.dot(image, image);
      if (!(curvature > SEEN * KERNELS.dot(direction, direction))) {
        break;
      }
      KERNELS.axpy((float) (energy / curvature), direction, x);
      KERNELS.axpy((float) (-energy / curvature), image, rest);
      last = energy;
    }
    return x;
  }

  /** The leading singular triplets, by subspace iteration with as many spare columns again. */
  private List<Atom> strongest(float[][] samples, int wanted) {
    int size = Math.min(3 * wanted, Math.min(count, features));
    Matrix amounts = new Matrix(count, size, random.doubles((long) count * size, -1, 1).toArray());
    float[][] frame = {};
    for (int step = 0; step < POWER_STEPS; step++) {
      frame = Basis.times(samples, amounts.svd().u(), features);
      Basis.orthonormalise(frame);
      for (int j = 0; j < size; j++) {
        for (int t = 0; t < count; t++) {
          amounts.set(t, j, KERNELS.dot(frame[j], samples[t]));
        }
      }
    }
    Matrix.Svd svd = amounts.svd();
    float[][] directions = Basis.times(frame, svd.v(), features);
    Matrix scaled = svd.u().timesDiagonal(svd.values());
    return IntStream.range(0, Math.min(wanted, size))
        .filter(j -> svd.values()[j] > 0)
        .mapToObj(j -> new Atom(directions[j], scaled.column(j)))
        .toList();
  }

  /** Zeroes the entries up to a size, and all but so many of the largest. */
  private static void keepLargest(float[] values, double least, int most) {
    float[] sizes = new float[values.length];
    int over = 0;
    for (float value : values) {
      if (Math.abs(value) > least) {
        sizes[over++] = Math.abs(value);
      }
    }
    double cut = over > most ? Robust.select(sizes, over, over - most - 1) : least;
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(values[i]) > cut ? values[i] : 0;
    }
  }

  private float[][] sum(List<Atom> terms) {
    float[][] samples = new float[count][features];
    for (Atom atom : terms) {
      for (int t = 0; t < count; t++) {
        KERNELS.axpy((float) atom.amounts[t], atom.direction, samples[t]);
      }
    }
    return samples;
  }

  /** The measurements less those of a part. */
  private float[][] less(float[][] part) {
    return each(
        t -> {
          float[] rest = operators.get(t).measure(part[t]);
          KERNELS.subtract(measured.get(t), rest, rest);
          return rest;
        });
  }

  /** The low-rank part plus the sparse one. */
  private float[][] both() {
    float[][] both = sum(atoms);
    for (int t = 0; t < count; t++) {
      KERNELS.axpy(1, sparse[t], both[t]);
    }
    return both;
  }

  private float[][] backProject(float[][] misfit) {
    return each(t -> operators.get(t).backProject(misfit[t]));
  }

  private float[][] each(IntFunction<float[]> sample) {
    return IntStream.range(0, count).mapToObj(sample).toArray(float[][]::new);
  }
}
