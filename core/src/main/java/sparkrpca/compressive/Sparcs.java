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
import sparkrpca.linalg.Subspace;
import sparkrpca.online.fitting.Basis;

/**
 * Finds the low-rank model of samples that were only measured: SpaRCS (Waters, Sankaranarayanan and
 * Baraniuk, "SpaRCS: recovering low-rank and sparse matrices from compressive measurements", 2011).
 * Each iteration adds the strongest directions and entries of the misfit to those that it has, fits
 * them by least squares, and keeps the best. A tracker can {@link sparkrpca.online.Tracker#start}
 * from the result.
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

  private static final int POWER_STEPS = 2;
  private static final int GRADIENT_STEPS = 8;

  /** A direction of which the measurements see less than this share would be fitted to rounding. */
  private static final double SEEN = 0.03;

  /** A term of the low-rank part: a direction of length 1, and how much of it each sample has. */
  private record Atom(float[] direction, double[] amounts) {}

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
   * Fits the measurements of some samples, each taken by the operator at the same place.
   *
   * @param rank of the low-rank part
   * @param nonZeros the number of outliers in all the samples; any spare ones can blur the basis
   */
  public static Subspace fit(
      List<MeasurementOperator> operators, List<float[]> measured, int rank, int nonZeros) {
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
    int most = Math.min(features, measured.size());
    if (rank < 1 || rank > most || nonZeros < 0 || nonZeros > (long) features * measured.size()) {
      throw new IllegalArgumentException(
          "rank is %s and nonZeros %s; they must be from 1 to %s, and from 0 to %s"
              .formatted(rank, nonZeros, most, (long) features * measured.size()));
    }
    return new Sparcs(operators, measured).solve(rank, nonZeros);
  }

  private Subspace solve(int rank, long outliers) {
    float[][] misfit = misfit();
    double least = Math.sqrt(dot(misfit, misfit));
    List<Atom> best = atoms;
    for (int k = 0, idle = 0; k < MOST_ITERATIONS && idle < PATIENCE; k++) {
      float[][] proxy = backProject(misfit);
      List<Atom> merged = new ArrayList<>(atoms);
      merged.addAll(strongest(proxy, 2 * rank));
      atoms = strongest(sum(refit(merged, less(sparse))), rank);

      float[][] target = less(sum(atoms));
      float[][] entering = backProject(misfit());
      // Chosen within each sample, or the strongest samples would get more unknowns than equations.
      Arrays.stream(entering)
          .forEach(own -> largest(new float[][] {own}, 1 + 2 * outliers / count));
      sparse = largest(each(t -> refit(t, entering[t], target[t])), outliers);

      misfit = misfit();
      double size = Math.sqrt(dot(misfit, misfit));
      idle = size < PROGRESS * least ? 0 : idle + 1;
      if (idle == 0) {
        least = size;
        best = atoms;
      } else if (size > DIVERGED * least) {
        break;
      }
    }
    // Without noise the model is still only as good as the misfit.
    double noise = least / Math.sqrt(measured.stream().mapToDouble(own -> own.length).sum());
    return new Subspace(
        features,
        best.stream().map(atom -> widen(atom.direction)).toArray(double[][]::new),
        best.stream()
            .mapToDouble(atom -> Math.sqrt(KERNELS.dot(atom.amounts, atom.amounts)))
            .toArray(),
        count,
        noise);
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
    double last = Double.POSITIVE_INFINITY;
    for (int step = 0; step < GRADIENT_STEPS; step++) {
      float[] slope = operator.backProject(rest);
      for (int i = 0; i < features; i++) {
        slope[i] = sparse[t][i] != 0 || entering[i] != 0 ? slope[i] : 0;
      }
      double energy = KERNELS.dot(slope, slope);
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

  /** Zeroes all but this many of the largest entries, in place. */
  private float[][] largest(float[][] samples, long kept) {
    float[] sizes = new float[Math.multiplyExact(samples.length, features)];
    for (int e = 0; e < sizes.length; e++) {
      sizes[e] = Math.abs(samples[e / features][e % features]);
    }
    float cut =
        kept >= sizes.length
            ? 0
            : Robust.select(sizes, sizes.length, (int) (sizes.length - kept - 1));
    for (float[] sample : samples) {
      for (int i = 0; i < features; i++) {
        sample[i] = Math.abs(sample[i]) > cut ? sample[i] : 0;
      }
    }
    return samples;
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

  private float[][] misfit() {
    float[][] both = sum(atoms);
    for (int t = 0; t < count; t++) {
      KERNELS.axpy(1, sparse[t], both[t]);
    }
    return less(both);
  }

  private float[][] backProject(float[][] misfit) {
    return each(t -> operators.get(t).backProject(misfit[t]));
  }

  private float[][] each(IntFunction<float[]> sample) {
    return IntStream.range(0, count).mapToObj(sample).toArray(float[][]::new);
  }

  private static double dot(float[][] x, float[][] y) {
    return IntStream.range(0, x.length).mapToDouble(t -> KERNELS.dot(x[t], y[t])).sum();
  }

  private static double[] widen(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }
}
