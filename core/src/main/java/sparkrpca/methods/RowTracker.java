package sparkrpca.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.online.ChangePointDetector;
import sparkrpca.online.Fit;
import sparkrpca.online.RestartingTracker;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Splits a sequence of rows, such as metrics over time, with any online method. Every row is
 * answered at once, from a cold start, and NaN is a missing value.
 *
 * <p>The methods assume one noise level for all features, so unless told otherwise it feeds them
 * standardised rows. The first rows, which set the scales, are answered with their running medians
 * and reach the method together afterwards. Among a few features a further component passes for
 * noise for long, so there a batch fit of the early rows replaces the first model. It is
 * deterministic and belongs to one thread.
 */
public final class RowTracker {
  private static final String KIND = "row-tracker";

  /** Enough rows for scales good to a factor of two, which later rows refine. */
  private static final int OPENING_ROWS = 20;

  /** Rows of 3 to this many features are fitted afresh, once, when this many were seen. */
  private static final int FEW_FEATURES = 9;

  private static final int REFIT_ROWS = 200;

  /** With no model yet to resist an outlier, opening rows are clipped at this many scales. */
  private static final double LARGEST_OPENING = 12;

  /** The score past which a value counts towards a change of subspace. */
  private static final double SURPRISE = 3;

  /** Past this a value's square overflows a method's single precision. */
  private static final double LARGEST_RAW = 1e17;

  /** The heap for each standardised feature: the opening rows, the scales and one answer. */
  private static final long BYTES_PER_FEATURE = Double.BYTES * (OPENING_ROWS + 12L);

  private final RowSettings settings;
  private final int features;
  private final SampleShape shape;
  private final ChangePointDetector changes;
  private final RelationTest relations;

  /** The rows since the start, for as long as they are needed. */
  private final List<double[]> opening = new ArrayList<>();

  private Tracker tracker;

  /** Null while the opening rows are collected, and if rows are not standardised. */
  private @Nullable FeatureScales scales;

  /** A tracker that has seen nothing, for rows of this length. */
  public RowTracker(RowSettings settings, int length) {
    this.settings = settings;
    shape = Trackers.shapeOf(settings.tracker(), length);
    features = shape.features();
    if (standardizes()) {
      Limits.checkHeap("standardising " + features + " features", BYTES_PER_FEATURE * features);
    }
    changes =
        new ChangePointDetector(
            ChangePointDetector.Settings.forFeatures(features).overriddenBy(settings.tracker()));
    relations = new RelationTest(features);
    tracker =
        settings.detectChanges() && !standardizes()
            ? Trackers.createRestarting(settings.tracker(), shape)
            : Trackers.create(settings.tracker(), shape);
  }

  /** Replaces the model with one fitted before, which skips the warm-up. */
  public void start(RowModel model) {
    if (model.subspace().features() != features) {
      throw new InputException(
          "the model has %s features but the rows have %s; fit it on rows like these"
              .formatted(model.subspace().features(), features));
    }
    relations.reset();
    adopt(model);
  }

  private void adopt(RowModel model) {
    opening.clear();
    changes.reset();
    scales = standardizes() ? FeatureScales.of(model) : null;
    tracker.start(standardizes() ? model.subspace() : model.inUnits());
  }

  /**
   * Splits a row, then learns from it. A row of another length or with an infinite value is refused
   * with an {@link InputException} and leaves the model as it was.
   */
  public RowFit next(double[] row) {
    check(row);
    if (!standardizes()) {
      return splitRaw(row);
    }
    return scales == null ? open(row) : splitStandardized(scales, row);
  }

  /** A copy of the current model. */
  public RowModel model() {
    FeatureScales current = scales == null ? FeatureScales.estimate(opening, features) : scales;
    return current.model(tracker.subspace());
  }

  @Internal
  public SavedState save() {
    SavedState state =
        new SavedState(KIND)
            .put("settings", settings.save())
            .put("features", features)
            .put("tracker", tracker.save())
            .put("changes", changes.save())
            .put("opening", opening.stream().flatMapToDouble(Arrays::stream).toArray());
    if (testsRelations()) {
      state.put("blocks", relations.save());
    }
    return scales == null ? state : state.put("scales", scales.save());
  }

  /** The tracker that {@link #save} described. */
  @Internal
  public static RowTracker restore(SavedState state) {
    RowSettings settings = RowSettings.restore(state.expect(KIND).getChild("settings"));
    int length = state.getInt("features", 1, Limits.FEATURES);
    FeatureScales scales =
        state.has("scales") ? FeatureScales.restore(state.getChild("scales"), length) : null;
    double[] opening =
        scales == null || state.has("opening") ? state.getDoubles("opening") : new double[0];
    if (opening.length % length != 0
        || opening.length / length >= (scales == null ? OPENING_ROWS : REFIT_ROWS)
        || Arrays.stream(opening).anyMatch(Double::isInfinite)) {
      throw state.damaged("its opening rows do not have " + length + " finite values each");
    }
    RowTracker restored;
    try {
      restored = new RowTracker(settings, length);
    } catch (IllegalArgumentException e) {
      throw state.damaged(String.valueOf(e.getMessage()));
    }
    restored.scales = scales;
    for (int from = 0; from < opening.length; from += length) {
      restored.opening.add(Arrays.copyOfRange(opening, from, from + length));
    }
    restored.tracker.restore(state.getChild("tracker"));
    restored.changes.restore(Finite.require(state.getChild("changes")));
    if (state.has("blocks") && restored.testsRelations()) {
      restored.relations.restore(state.getChild("blocks"));
    }
    return restored;
  }

  private boolean standardizes() {
    return settings.standardize() && !takesMeasurements();
  }

  /** Compressive measurements must reach their method unchanged, and it checks their number. */
  private boolean takesMeasurements() {
    return settings.tracker().options().containsKey("features");
  }

  private void check(double[] row) {
    if (row.length != features && !takesMeasurements()) {
      throw new InputException(
          "a row has %s values where its model has %s".formatted(row.length, features));
    }
    double largest = standardizes() ? Double.MAX_VALUE / 16 : LARGEST_RAW;
    for (int i = 0; i < row.length; i++) {
      if (Math.abs(row[i]) > largest) {
        throw new InputException(
            "a row has %s at index %s; give NaN for a value that is missing".formatted(row[i], i));
      }
    }
  }

  private RowFit open(double[] row) {
    opening.add(row.clone());
    FeatureScales estimate = FeatureScales.estimate(opening, features);
    double[] medians = estimate.model(tracker.subspace()).centre();
    if (opening.size() == OPENING_ROWS) {
      for (double[] earlier : opening) {
        tracker.update(estimate.standardize(earlier, LARGEST_OPENING), weights(earlier));
      }
      if (features < 3 || features > FEW_FEATURES) {
        opening.clear();
      }
      scales = estimate;
    }
    return new RowFit(
        medians, new double[features], new double[features], 0, false, OptionalInt.empty());
  }

  private RowFit splitStandardized(FeatureScales current, double[] given) {
    boolean warm = tracker.warm();
    current.admit(given);
    float[] standardized = current.standardize(given, current.limit());
    float[] sample = tracker.recover(standardized, weights(given));
    double[] row = sample == standardized ? given : current.toUnits(sample);
    float[] weights = weights(row);
    float[] lowRank = tracker.fit(sample, weights).lowRank().clone();
    tracker.learn(sample, weights);

    double[] expected = current.toUnits(lowRank);
    double[] scores = current.scores(row, expected);
    double[] sparse = new double[features];
    for (int i = 0; warm && i < features; i++) {
      sparse[i] = scores[i] > current.threshold() ? row[i] - expected[i] : 0;
    }
    current.learn(row, expected, warm);
    if (!opening.isEmpty()) {
      opening.add(row.clone());
    }
    OptionalInt changeLag = warm ? testForChange(row, scores) : OptionalInt.empty();
    if (changeLag.isPresent()) {
      tracker = Trackers.create(settings.tracker(), shape);
      scales = null;
      opening.clear();
    } else if (opening.size() == REFIT_ROWS) {
      int bound = settings.tracker().maxRank() > 0 ? settings.tracker().maxRank() : features / 2;
      adopt(RowModel.fit(opening.toArray(double[][]::new), bound, settings.tracker().seed()));
    } else if (warm && current.dueForReview()) {
      current.review(tracker.subspace()).ifPresent(tracker::start);
    }
    return new RowFit(expected, sparse, scores, tracker.rank(), warm, changeLag);
  }

  /**
   * Counts against the features' own noise levels. A method's level rises within a few rows of a
   * change and hides it, and the scales must start afresh too.
   */
  private OptionalInt testForChange(double[] row, double[] scores) {
    long observed = Arrays.stream(row).filter(value -> !Double.isNaN(value)).count();
    if (!settings.detectChanges() || observed == 0) {
      return OptionalInt.empty();
    }
    long surprises = Arrays.stream(scores).filter(score -> score > SURPRISE).count();
    OptionalInt lag = changes.observe((int) (surprises * features / observed));
    if (lag.isEmpty() && testsRelations()) {
      OptionalInt turned = relations.observe(row);
      lag = changes.calibrated() ? turned : lag;
    }
    if (lag.isPresent()) {
      changes.reset();
      relations.reset();
    }
    return lag;
  }

  /** A user who sets the tolerance has said how many features a change must disturb. */
  private boolean testsRelations() {
    return standardizes()
        && features > 2
        && features <= RelationTest.MOST_FEATURES
        && !settings.tracker().options().containsKey(ChangePointDetector.TOLERANCE.name());
  }

  private RowFit splitRaw(double[] row) {
    boolean warm = tracker.warm();
    float[] given = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      given[i] = Double.isNaN(row[i]) ? 0 : (float) row[i];
    }
    float[] sample = tracker.recover(given, weights(row));
    float[] weights = sample == given ? weights(row) : null;
    Fit fit = tracker.fit(sample, weights);
    double[] expected = new double[features];
    double[] sparse = new double[features];
    double[] scores = new double[features];
    for (int i = 0; i < features; i++) {
      expected[i] = fit.lowRank()[i];
      double residual = weights == null || weights[i] > 0 ? sample[i] - expected[i] : 0;
      scores[i] = Math.abs(residual) / Math.max(fit.noise(), Float.MIN_NORMAL);
      sparse[i] = Math.abs(residual) > fit.threshold() ? residual : 0;
    }
    tracker.learn(sample, weights);
    OptionalInt changeLag =
        tracker instanceof RestartingTracker restarting
            ? restarting.changeLag()
            : OptionalInt.empty();
    return new RowFit(expected, sparse, scores, tracker.rank(), warm, changeLag);
  }

  /** Null if nothing is missing, which lets a method take its faster path. */
  private static float @Nullable [] weights(double[] row) {
    float[] weights = null;
    for (int i = 0; i < row.length; i++) {
      if (Double.isNaN(row[i])) {
        if (weights == null) {
          weights = new float[row.length];
          Arrays.fill(weights, 1);
        }
        weights[i] = 0;
      }
    }
    return weights;
  }
}
