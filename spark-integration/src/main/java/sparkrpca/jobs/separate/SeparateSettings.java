package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.online.TrackerSettings;
import sparkrpca.vision.SeparatorSettings;

/**
 * How an archive is separated.
 *
 * @param solver a batch solver's name and parameters, if the clip is to be fitted as one matrix
 * @param causal whether to use only the past, as a stream does
 * @param strict whether an unreadable frame fails the job
 * @param imageRate frames a second of image folders, or 0 if unknown
 */
@Internal
public record SeparateSettings(
    SeparatorSettings separator,
    @Nullable TrackerSettings solver,
    boolean causal,
    Set<Product> products,
    boolean strict,
    double imageRate)
    implements Serializable {

  public SeparateSettings {
    if (causal && solver != null) {
      throw new IllegalArgumentException(
          solver.method()
              + " fits the whole clip at once, so it cannot be causal; pick an online method");
    }
    if (solver != null) {
      SolverOptions.settings(solver);
    }
  }

  /** The method that the user named, with its parameters. */
  TrackerSettings method() {
    return solver == null ? separator.tracker() : solver;
  }
}
