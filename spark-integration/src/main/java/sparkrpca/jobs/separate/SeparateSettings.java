package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.recordings.FootageSettings;
import sparkrpca.frames.recordings.FootageSettings.Joining;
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
 * @param imageRate frames a second of images and of raw video that states none, or 0 if unknown
 * @param scan whether a camera's files are written as one stream, and not as one each
 */
@Internal
public record SeparateSettings(
    SeparatorSettings separator,
    @Nullable TrackerSettings solver,
    boolean causal,
    Set<Product> products,
    boolean strict,
    double imageRate,
    ClockSettings clock,
    boolean scan)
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

  /** Settings that read all of the inputs, and write a stream for each file. */
  public SeparateSettings(
      SeparatorSettings separator,
      @Nullable TrackerSettings solver,
      boolean causal,
      Set<Product> products,
      boolean strict,
      double imageRate) {
    this(separator, solver, causal, products, strict, imageRate, ClockSettings.NONE, false);
  }

  /** A batch solver holds a whole recording as one matrix, so it is given a file at a time. */
  FootageSettings footage() {
    Joining joining = scan ? Joining.STREAM : solver == null ? Joining.RECORDING : Joining.NONE;
    return new FootageSettings(joining, clock, imageRate, strict);
  }

  /** The method that the user named, with its parameters. */
  TrackerSettings method() {
    return solver == null ? separator.tracker() : solver;
  }
}
