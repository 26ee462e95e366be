package sparkrpca.methods;

import java.util.Arrays;
import java.util.OptionalInt;

/**
 * One row, split by a {@link RowTracker}. The arrays are the caller's to keep.
 *
 * @param lowRank the expected value of every feature, missing ones too, in its own units
 * @param sparse the value less the expected one where that is an anomaly, else 0
 * @param scores each feature's distance from its expected value, in deviations of its noise
 * @param rank of the model
 * @param warm whether the model had seen enough rows to be trusted
 * @param changeLag if the model restarted at this row, how many rows earlier the change began
 */
public record RowFit(
    double[] lowRank,
    double[] sparse,
    double[] scores,
    int rank,
    boolean warm,
    OptionalInt changeLag) {

  /** The largest of the scores. */
  public double score() {
    return Arrays.stream(scores).max().orElse(0);
  }
}
