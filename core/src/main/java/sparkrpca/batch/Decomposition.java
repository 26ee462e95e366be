package sparkrpca.batch;

import java.util.Arrays;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.batch.solvers.Solution;
import sparkrpca.linalg.Subspace;

/**
 * Samples in memory, split into a low-rank part, a sparse part and noise. NaN is a missing value.
 *
 * <pre>{@code
 * Decomposition parts = Decomposition.of(samples, BatchSettings.DEFAULTS);
 * double[][] background = parts.lowRank();
 * }</pre>
 */
public final class Decomposition {
  private final Samples samples;
  private final Workers workers;
  private final Solution solution;
  private final Subspace subspace;
  private final double[][] coefficients;

  private Decomposition(Samples samples, BatchSettings settings, Workers workers) {
    this.samples = samples;
    this.workers = workers;
    try (Blocks blocks = samples.blocks(workers)) {
      solution = Solution.of(blocks, settings, false);
      subspace = solution.subspace(blocks);
      double[][] vectors =
          blocks.tall() ? solution.longVectors(blocks) : solution.spectrum().frame();
      coefficients = new double[samples.count][subspace.rank()];
      for (int s = 0; s < samples.count; s++) {
        int place = s;
        double[] own = coefficients[blocks.tall() ? s : samples.shortOrder()[s]];
        Arrays.setAll(own, k -> vectors[k][place] * subspace.singularValues()[k]);
      }
    }
  }

  /** Splits samples of equal length, on all cores. */
  public static Decomposition of(double[][] samples, BatchSettings settings) {
    return new Decomposition(Samples.of(samples), settings, Workers.ALL_CORES);
  }

  /** Splits samples on at most this many threads. The result does not depend on their number. */
  public static Decomposition of(double[][] samples, BatchSettings settings, int threads) {
    return new Decomposition(Samples.of(samples), settings, new Workers(threads));
  }

  /** As {@link #of(double[][], BatchSettings, int)}, for single precision. */
  public static Decomposition of(float[][] samples, BatchSettings settings, int threads) {
    return new Decomposition(Samples.of(samples), settings, new Workers(threads));
  }

  /** The basis, singular values and noise level. Its rank is 0 if nothing stands out of noise. */
  public Subspace subspace() {
    return subspace;
  }

  public Convergence convergence() {
    return solution.convergence();
  }

  /** Residuals larger than this are the sparse part. */
  public double threshold() {
    return solution.threshold();
  }

  /** For each sample, its low-rank part in the subspace's basis. */
  public double[][] coefficients() {
    return coefficients;
  }

  /** For each sample, its low-rank part, with missing values filled in. Computed on each call. */
  public double[][] lowRank() {
    double[][] lowRank = new double[samples.count][];
    workers.forEach(
        (samples.count + BlockKernels.STRIP - 1) / BlockKernels.STRIP,
        (worker, strip) -> {
          int from = strip * BlockKernels.STRIP;
          int to = Math.min(samples.count, from + BlockKernels.STRIP);
          double[][] mixes = Arrays.copyOfRange(coefficients, from, to);
          double[][] part = new double[mixes.length][samples.features];
          BlockKernels.BEST.addMix(
              subspace.basis(), 0, subspace.rank(), mixes, part, samples.features);
          System.arraycopy(part, 0, lowRank, from, part.length);
        });
    return lowRank;
  }

  /** For each sample, its residuals beyond the threshold, and 0 elsewhere. Reads the samples. */
  public double[][] sparse() {
    double[][] sparse = lowRank();
    for (int s = 0; s < sparse.length; s++) {
      double[] sample = samples.read(s, 0, samples.features);
      for (int i = 0; i < sample.length; i++) {
        double residual = sample[i] - sparse[s][i];
        sparse[s][i] = Math.abs(residual) > threshold() ? residual : 0;
      }
    }
    return sparse;
  }
}
