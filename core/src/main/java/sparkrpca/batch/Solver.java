package sparkrpca.batch;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The batch methods. */
public enum Solver {
  /** Reweighted least squares with a reweighted l1 sparse part, which leaves outliers no pull. */
  RAIRLS,
  /** Reweighted least squares with an l1 sparse part. */
  IRLS,
  /** Principal component pursuit, the convex formulation. */
  PCP,
  /** Weighted nuclear norm minimisation: PCP that hardly shrinks the large singular values. */
  WNNM,
  /** (S+L)1/2: the square roots of the singular values and of the outliers' sizes are summed. */
  SL_HALF,
  /** (S+L)2/3: the same with powers of 2/3. */
  SL_TWO_THIRDS;

  /** What users call this solver. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What users call the solvers, the default first. */
  public static List<String> labels() {
    return Arrays.stream(values()).map(Solver::label).toList();
  }

  /** The solver that users call so. */
  public static Solver named(String label) {
    int index = labels().indexOf(label);
    if (index < 0) {
      throw new IllegalArgumentException(
          "there is no solver '%s'; choose one of %s"
              .formatted(label, String.join(", ", labels())));
    }
    return values()[index];
  }
}
