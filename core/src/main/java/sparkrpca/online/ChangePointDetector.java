package sparkrpca.online;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * Finds an abrupt change of subspace from the number of outliers in each sample (Xiao et al.,
 * "Online Robust Principal Component Analysis with Change Point Detection", Algorithm 5). A count
 * is abnormal when few earlier ones reach it, and a change is a queue with enough abnormal counts.
 *
 * <p>Counts are compared with a bounded history, a variation that the paper suggests, so the state
 * stays small however long the stream runs.
 */
@Internal
public final class ChangePointDetector {
  /** Enough counts to resolve a significance of 0.001. */
  private static final int HISTORY = 1000;

  private static final int FEW_FEATURES = 10;
  private static final int LONGEST = 1_000_000;

  private static final Option SETTLE =
      Option.count("changeSettle", 0, LONGEST, "samples ignored while a new model settles");
  private static final Option CALIBRATION =
      Option.count("changeCalibration", 1, HISTORY, "counts collected before any is tested");
  private static final Option CHECK =
      Option.count("changeCheck", 1, HISTORY, "the latest samples that are judged together");
  private static final Option SHARE =
      Option.share("changeShare", "the share of those that must be abnormal");
  private static final Option SIGNIFICANCE =
      Option.share("changeSignificance", "the p-value at or under which a count is abnormal");
  private static final Option RUN =
      Option.count("changeRun", 1, HISTORY, "abnormal samples in a row that mark the beginning");

  /** How many outliers beyond the usual are still no change. */
  public static final Option TOLERANCE =
      Option.count("changeTolerance", 0, Integer.MAX_VALUE, "extra outliers that are still normal");

  /** The options of the test, which every method accepts. */
  public static final List<Option> OPTIONS =
      List.of(SETTLE, CALIBRATION, CHECK, SHARE, SIGNIFICANCE, RUN, TOLERANCE);

  /**
   * The parameters of the test.
   *
   * @param settle samples ignored at the start (n_cp-burnin)
   * @param calibration counts then collected before any is tested (n_test)
   * @param check the length of the queue (N_check)
   * @param share of the queue that must be abnormal (alpha_prop)
   * @param significance the p-value at or under which a count is abnormal (alpha)
   * @param run abnormal counts in a row that mark where the change began (n_positive)
   * @param tolerance subtracted from a count before it is tested (n_tol)
   */
  public record Settings(
      int settle,
      int calibration,
      int check,
      double share,
      double significance,
      int run,
      int tolerance) {

    /**
     * The paper's values, but for a shorter wait and a tolerance: a new subspace makes most entries
     * outliers, while one stuck feature or a slow drift makes few. Among a few features one spike
     * can raise the count as far as a change does, and a changed sample often fits by chance, so
     * there a count need be neither as rare nor as frequent.
     */
    public static Settings forFeatures(int features) {
      return features < FEW_FEATURES
          ? new Settings(20, 100, 40, 0.3, 0.1, 3, 1)
          : new Settings(20, 100, 20, 0.5, 0.01, 3, Math.max(1, features / 20));
    }

    /** The same; but a picture's first model is from few frames, so it gets the paper's wait. */
    public static Settings forShape(SampleShape shape) {
      Settings usual = forFeatures(shape.features());
      return shape.isPicture()
          ? new Settings(
              200,
              usual.calibration,
              usual.check,
              usual.share,
              usual.significance,
              usual.run,
              usual.tolerance)
          : usual;
    }

    /** These values, but for those that the options set. */
    public Settings overriddenBy(TrackerSettings options) {
      return new Settings(
          SETTLE.whole(options, settle),
          CALIBRATION.whole(options, calibration),
          CHECK.whole(options, check),
          SHARE.number(options).orElse(share),
          SIGNIFICANCE.number(options).orElse(significance),
          RUN.whole(options, run),
          TOLERANCE.whole(options, tolerance));
    }
  }

  private final Settings settings;
  private int settled;

  // Each holds its oldest value first.
  private float[] history = {};
  private float[] queue = {};
  private byte[] abnormal = {};

  public ChangePointDetector(Settings settings) {
    this.settings = settings;
  }

  /**
   * Takes the next sample's number of outliers. If that completes a change, returns how many
   * samples before this one it began, and starts afresh.
   */
  public OptionalInt observe(int support) {
    if (settled < settings.settle) {
      settled++;
    } else if (history.length < settings.calibration) {
      history = append(history, support, HISTORY);
    } else {
      enqueue(support);
      if (abnormalCount() >= settings.share * settings.check) {
        int lag = queue.length - 1 - beginning();
        reset();
        return OptionalInt.of(lag);
      }
    }
    return OptionalInt.empty();
  }

  /** Whether the model has settled, and counts are being tested. */
  public boolean calibrated() {
    return history.length >= settings.calibration;
  }

  /** Whether the last count was abnormal. */
  public boolean suspicious() {
    return abnormal.length > 0 && abnormal[abnormal.length - 1] != 0;
  }

  /** Forgets all counts, as when the model is replaced. */
  public void reset() {
    settled = 0;
    history = new float[0];
    queue = new float[0];
    abnormal = new byte[0];
  }

  public SavedState save() {
    return new SavedState("change-point-test")
        .put("settled", settled)
        .put("remembered", history.length)
        .put("history", history)
        .put("queue", queue)
        .put("abnormal", abnormal);
  }

  /** Takes over what {@link #save} gave under the same settings. */
  public void restore(SavedState state) {
    state.expect("change-point-test");
    int savedSettled = state.getInt("settled", 0, settings.settle);
    float[] savedHistory = state.getFloats("history", state.getInt("remembered", 0, HISTORY));
    byte[] savedFlags = state.getBytes("abnormal");
    if (savedFlags.length > settings.check) {
      throw state.damaged("its queue is longer than " + settings.check);
    }
    queue = state.getFloats("queue", savedFlags.length);
    abnormal = savedFlags;
    history = savedHistory;
    settled = savedSettled;
  }

  /** A count joins the history only on leaving the queue, so a change cannot hide itself. */
  private void enqueue(int support) {
    int reached = 0;
    for (float earlier : history) {
      reached += earlier >= support - settings.tolerance ? 1 : 0;
    }
    boolean rare = reached <= settings.significance * history.length;
    int leaving = queue.length == settings.check ? 1 : 0;
    if (leaving == 1) {
      history = append(history, queue[0], HISTORY);
    }
    queue = append(queue, support, settings.check);
    abnormal = Arrays.copyOfRange(abnormal, leaving, leaving + queue.length);
    abnormal[queue.length - 1] = (byte) (rare ? 1 : 0);
  }

  private int abnormalCount() {
    int count = 0;
    for (byte flag : abnormal) {
      count += flag != 0 ? 1 : 0;
    }
    return count;
  }

  /** Where the first run of the set length starts, or failing that the longest run. */
  private int beginning() {
    int start = 0;
    int longest = 0;
    int length = 0;
    for (int i = 0; i < abnormal.length && longest < settings.run; i++) {
      length = abnormal[i] != 0 ? length + 1 : 0;
      if (length > longest) {
        longest = length;
        start = i + 1 - length;
      }
    }
    return start;
  }

  private static float[] append(float[] values, float value, int capacity) {
    int dropped = values.length == capacity ? 1 : 0;
    float[] longer = Arrays.copyOfRange(values, dropped, values.length + 1);
    longer[longer.length - 1] = value;
    return longer;
  }
}
