package sparkrpca.methods;

import java.util.Arrays;
import java.util.OptionalInt;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import sparkrpca.state.SavedState;

/**
 * Finds a change that shows in one feature alone, as most do among very few. Counting outliers
 * cannot tell that from a fault of the feature; but a faulty feature is offset, noisy or stuck,
 * while a changed one moves with the others in a new proportion.
 */
final class RelationTest {
  /** With more features than this, a change disturbs several of them. */
  static final int MOST_FEATURES = 5;

  /** The latest rows that are judged together. */
  private static final int ROWS = 40;

  /** So many of them must be surprising in the same feature. */
  private static final int LEAST_SURPRISES = 20;

  /** A slope is new if it is this far from 1, and as many standard errors as the next says. */
  private static final double LEAST_TURN = 0.5;

  private static final double SIGNIFICANT = 5;

  /** Three features get a model of rank 1, so a second cause can pass for noise and then swell. */
  private static final double DOUBT_AMONG_THREE = 2;

  /** For each row, oldest first: the most surprising feature or -1, its value and the expected. */
  private double[] recent = {};

  /** Takes a row. If that completes a change, returns how many rows before it the change began. */
  OptionalInt observe(double[] row, double[] expected, double[] scores, double surprise) {
    int worst = 0;
    for (int i = 0; i < scores.length; i++) {
      worst = scores[i] > scores[worst] ? i : worst;
    }
    double doubt = row.length == 3 ? DOUBT_AMONG_THREE : 1;
    boolean surprising = scores[worst] > doubt * surprise;
    recent = Arrays.copyOfRange(recent, recent.length == 3 * ROWS ? 3 : 0, recent.length + 3);
    recent[recent.length - 3] = surprising ? worst : -1;
    recent[recent.length - 2] = surprising ? row[worst] : 0;
    recent[recent.length - 1] = surprising ? expected[worst] : 0;
    if (!surprising) {
      return OptionalInt.empty();
    }
    double noise = Math.abs(row[worst] - expected[worst]) / scores[worst];
    SimpleRegression line = new SimpleRegression();
    int first = -1;
    for (int at = 0; at < recent.length; at += 3) {
      if (recent[at] == worst) {
        line.addData(
            (recent[at + 2] - expected[worst]) / noise, (recent[at + 1] - row[worst]) / noise);
        first = first < 0 ? at : first;
      }
    }
    boolean moves = line.getTotalSumSquares() > line.getN();
    double turn = Math.abs(line.getSlope() - 1);
    return line.getN() >= LEAST_SURPRISES
            && moves
            && turn > doubt * Math.max(LEAST_TURN, SIGNIFICANT * line.getSlopeStdErr())
        ? OptionalInt.of((recent.length - first) / 3 - 1)
        : OptionalInt.empty();
  }

  void reset() {
    recent = new double[0];
  }

  SavedState save() {
    return new SavedState("relation-test").put("rows", recent.length / 3).put("recent", recent);
  }

  void restore(SavedState state) {
    recent = state.expect("relation-test").getDoubles("recent", 3L * state.getInt("rows", 0, ROWS));
  }
}
