package sparkrpca.batch;

import java.util.Arrays;

/**
 * One row, split by a {@link BatchModel}.
 *
 * @param lowRank the expected value of every feature, missing ones too, in its own units
 * @param sparse the value less the expected one where its score passes the threshold, else 0
 * @param coefficients of the low-rank part in the model's basis
 * @param scores how far each value is from what the others predict, in deviations; 0 if missing
 */
public record Split(double[] lowRank, double[] sparse, double[] coefficients, double[] scores) {
  /** The largest of the scores. */
  public double score() {
    return Arrays.stream(scores).max().orElse(0);
  }
}
