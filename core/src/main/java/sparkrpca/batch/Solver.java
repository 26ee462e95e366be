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
  PCP;

  /** What users call this solver. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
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
