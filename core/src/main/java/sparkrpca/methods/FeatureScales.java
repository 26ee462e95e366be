package sparkrpca.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Leverages;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;
import sparkrpca.linalg.Tails;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * A running centre, scale and noise level for each feature, all in the feature's own units.
 *
 * <p>The centre and the noise follow every row. The scale should match the noise, but each change
 * to it bends the subspace that the method has learned, so it stays put until it is far off, and
 * the subspace is then carried over to the new scales.
 */
final class FeatureScales {
  private static final String KIND = "feature-scales";

  /** The rows that a settled centre or noise level remembers. */
  private static final int MEMORY = 200;

  /** The rows that a tail remembers; it rests on the few values that lie far out. */
  private static final int TAIL_MEMORY = 300;

  /** The rows remembered while the method warms up and its residuals shrink quickly. */
  private static final int SHORT_MEMORY = 8;

  /** A feature's anomalies count once its noise level rests on this many values. */
  private static final int TRUSTED = 10;

  /** Residuals are clipped at this many deviations, so up to 30% may be anomalies. */
  private static final double CLIP = 2.5;

  /** Noise is at least this share of a feature's first scale, so that exact data has a level. */
  private static final double LEAST_NOISE = 1e-3;

  /** The score given to the first move of a feature that has always been constant. */
  private static final double FIRST_MOVE = 10;

  /** A row moves the centre at most this many times as far as rows usually do. */
  private static final double LONGEST_PULL = 4;

  /** No value reaches the method at more than this many times a row's usual length. */
  private static final double LARGEST = 10;

  /** Residuals at this share of their levels, beyond chance, show that the levels are stale. */
  private static final double STALE = 0.8;

  /** The least share of a feature's noise that its residual is taken to show. */
  private static final double LEAST_FREEDOM = 1e-4;

  private static final int REVIEW_ROWS = 40;

  /** Scales are renewed once one is off by this factor. */
  private static final double FAR_OFF = 2.5;

  /** Scales that are all this far from their noise are brought back; exact data stays nearer. */
  private static final double ADRIFT = 10 / LEAST_NOISE;

  private final double[] centre;

  /** Zero for a feature that has not yet moved. */
  private final double[] scale;

  private final double[] noise;
  private final double[] leastNoise;

  /** How many values each noise level rests on, up to the memory. */
  private final double[] support;

  /** For each feature, the running shoulder of its residuals; see {@link Tails}. */
  private double[] shoulders;

  /** The usual length of a cleaned, standardised row. */
  private double reach;

  private long rows;

  private FeatureScales(
      double[] centre, double[] scale, double[] noise, double[] leastNoise, double[] support) {
    this.centre = centre;
    this.scale = scale;
    this.noise = noise;
    this.leastNoise = leastNoise;
    this.support = support;
    shoulders = filled(centre.length, Tails.GAUSSIAN_SHOULDER);
  }

  private static FeatureScales of(double[] centre, double[] scale, double noise, double[] support) {
    return new FeatureScales(
        centre,
        scale,
        Arrays.stream(scale).map(s -> s * Math.max(noise, LEAST_NOISE)).toArray(),
        Arrays.stream(scale).map(s -> s * noise * LEAST_NOISE).toArray(),
        support);
  }

  static FeatureScales of(RowModel model) {
    Subspace subspace = model.subspace();
    FeatureScales scales =
        of(
            model.centre().clone(),
            model.scale().clone(),
            subspace.noise(),
            Arrays.stream(model.scale()).map(scale -> scale > 0 ? TRUSTED : 0).toArray());
    // Without the length of the model's own rows, the next one would be clipped as corrupt.
    double[] values = subspace.singularValues();
    scales.reach = Math.sqrt(Kernels.BEST.dot(values, values) / Math.max(1, subspace.samples()));
    return scales;
  }

  /**
   * From a few rows: the median, and the deviation of a step from one row to the next, which for a
   * smooth series is its noise rather than its swing.
   */
  static FeatureScales estimate(List<double[]> rows, int features) {
    double[] centre = new double[features];
    double[] scale = new double[features];
    double[] support = new double[features];
    double[] values = new double[rows.size()];
    double[] steps = new double[rows.size()];
    for (int i = 0; i < features; i++) {
      int count = 0;
      int moves = 0;
      for (double[] row : rows) {
        if (!Double.isNaN(row[i])) {
          if (count > 0 && row[i] != values[count - 1]) {
            steps[moves++] = Math.abs(row[i] - values[count - 1]);
          }
          values[count++] = row[i];
        }
      }
      centre[i] = Robust.median(Arrays.copyOf(values, count));
      scale[i] = Robust.deviation(Arrays.copyOf(steps, moves), 0) / Math.sqrt(2);
      support[i] = Math.min(count, TRUSTED);
    }
    return of(centre, scale, 1, support);
  }

  int features() {
    return centre.length;
  }

  /** Gives a centre to a feature at its first value, and a scale at its first move. */
  void admit(double[] row) {
    for (int i = 0; i < row.length; i++) {
      if (scale[i] == 0 && !Double.isNaN(row[i])) {
        centre[i] = support[i] == 0 ? row[i] : centre[i];
        scale[i] = Math.abs(row[i] - centre[i]) / (support[i] < TRUSTED ? 1 : FIRST_MOVE);
        noise[i] = scale[i];
        leastNoise[i] = LEAST_NOISE * scale[i];
        support[i] = scale[i] > 0 ? Math.min(support[i], TRUSTED) : support[i];
      }
    }
  }

  /** The row as the method sees it, within plus or minus the limit and with 0 where missing. */
  float[] standardize(double[] row, double limit) {
    float[] sample = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      if (scale[i] > 0 && !Double.isNaN(row[i])) {
        sample[i] = (float) clip((row[i] - centre[i]) / scale[i], limit);
      }
    }
    return sample;
  }

  /** A bound on standardised values, so that a corrupt row cannot outweigh all those before it. */
  double limit() {
    return LARGEST * Math.max(reach, Math.sqrt(features()));
  }

  double[] toUnits(float[] sample) {
    double[] row = new double[sample.length];
    Arrays.setAll(row, i -> centre[i] + scale[i] * sample[i]);
    return row;
  }

  /** Each value's distance from the expected one, in deviations; 0 where that cannot be told. */
  double[] scores(double[] row, double[] expected) {
    double[] scores = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      if (noise[i] > 0 && support[i] >= TRUSTED && !Double.isNaN(row[i])) {
        double deviation = deviation(i) * stretch(i);
        scores[i] = Math.min(Math.abs(row[i] - expected[i]) / deviation, Float.MAX_VALUE);
      }
    }
    return scores;
  }

  /** The score of an anomaly; it grows with the features, so false ones per row do not. */
  double threshold() {
    return Math.sqrt(2 * Math.log(10_000.0 * features()));
  }

  /**
   * Moves towards the row with its anomalies clipped. All centres move by the same share of the
   * way, which keeps them within the subspace.
   */
  void learn(double[] row, double[] expected, boolean warm) {
    int longest = warm && !levelsAreStale(row, expected) ? MEMORY : TRUSTED;
    double[] pull = new double[row.length];

    for (int i = 0; i < row.length; i++) {
      double residual = 0;
      if (!Double.isNaN(row[i])) {
        double size = Math.abs(row[i] - expected[i]) / deviation(i);
        if (warm && support[i] > 2 * TRUSTED && size <= Tails.NEAR * stretch(i)) {
          shoulders[i] += (Tails.excess(size) - shoulders[i]) / TAIL_MEMORY;
        }
        residual = clip(row[i] - expected[i], CLIP * noise[i]);
        support[i] = Math.min(support[i] + 1, longest);
        double memory = warm ? support[i] : Math.min(support[i], SHORT_MEMORY);
        noise[i] += (Robust.MEAN_TO_SIGMA * Math.abs(residual) - noise[i]) / memory;
        noise[i] = Math.max(noise[i], leastNoise[i]);
      }
      pull[i] = scale[i] > 0 ? (expected[i] + residual - centre[i]) / scale[i] : 0;
    }
    rows++;
    double length = Math.sqrt(Kernels.BEST.dot(pull, pull));
    double allowed = reach > 0 ? Math.min(length, LONGEST_PULL * reach) : length;
    reach += (allowed - reach) / Math.min(rows, SHORT_MEMORY);
    double share = length > 0 ? allowed / length / Math.min(rows + 2 * TRUSTED, MEMORY) : 0;
    for (int i = 0; i < row.length; i++) {
      centre[i] += share * pull[i] * scale[i];
    }
  }

  /** A level that rests on few values may be too low by chance. */
  private double deviation(int feature) {
    return noise[feature] * (1 + 4 / support[feature]);
  }

  /** A running mean is as steady as a plain one of twice its memory. */
  private double stretch(int feature) {
    return Tails.stretch(shoulders[feature], 2 * TAIL_MEMORY);
  }

  /**
   * Whether a row's residuals, taken together, are far smaller than the levels expect. That happens
   * when the method finds a further component after its warm-up, and the levels still hold it.
   */
  private boolean levelsAreStale(double[] row, double[] expected) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < row.length; i++) {
      if (noise[i] > leastNoise[i] && !Double.isNaN(row[i])) {
        sum += Robust.MEAN_TO_SIGMA * Math.min(Math.abs(row[i] - expected[i]) / noise[i], CLIP);
        count++;
      }
    }
    // Each term has a mean of 1 and a deviation of about 0.75; this allows four of the sum's.
    return sum < STALE * count - 3 * Math.sqrt(count);
  }

  boolean dueForReview() {
    return rows % REVIEW_ROWS == 0;
  }

  /** If some scale is far from its feature's noise, renews them all and returns the new model. */
  Optional<Subspace> review(Subspace model) {
    double[] ratio = noiseOverScale(model);
    double[] moving = Arrays.stream(ratio).filter(r -> r > 0).toArray();
    double typical = Robust.median(moving);
    if (Arrays.stream(moving).allMatch(r -> r < FAR_OFF * typical && typical < FAR_OFF * r)) {
      return Optional.empty();
    }
    // Renewals set only the scales' proportions, so together they could wander until they overflow.
    double common = typical > ADRIFT || typical < 1 / ADRIFT ? 1 / typical : 1;
    double[] stretch = Arrays.stream(ratio).map(r -> r > 0 ? common * typical / r : 1).toArray();
    reach *= common;
    Arrays.setAll(scale, i -> scale[i] / stretch[i]);
    return Optional.of(
        RowModel.mapped(model, stretch, new double[features()], common * model.noise()));
  }

  RowModel model(Subspace subspace) {
    return new RowModel(
        subspace, centre.clone(), Arrays.stream(scale).map(s -> s > 0 ? s : 1).toArray());
  }

  SavedState save() {
    return new SavedState(KIND)
        .put("centre", centre)
        .put("scale", scale)
        .put("noise", noise)
        .put("leastNoise", leastNoise)
        .put("support", support)
        .put("shoulders", shoulders)
        .put("reach", reach)
        .put("rows", rows);
  }

  static FeatureScales restore(SavedState state, int features) {
    Finite.require(state.expect(KIND));
    FeatureScales scales =
        new FeatureScales(
            state.getDoubles("centre", features).clone(),
            state.getDoubles("scale", features).clone(),
            state.getDoubles("noise", features).clone(),
            state.getDoubles("leastNoise", features).clone(),
            state.getDoubles("support", features).clone());
    if (state.has("shoulders")) {
      scales.shoulders = state.getDoubles("shoulders", features).clone();
    }
    scales.reach = state.getDouble("reach");
    scales.rows = state.getLong("rows");
    boolean negative =
        Stream.of(scales.scale, scales.noise, scales.leastNoise, scales.support)
            .flatMapToDouble(Arrays::stream)
            .anyMatch(value -> value < 0);
    if (negative || scales.reach < 0 || scales.rows < 0 || scales.rows > Long.MAX_VALUE / 2) {
      throw state.damaged("a scale, a length or a count is out of range");
    }
    return scales;
  }

  /**
   * How badly the other features predict each one, over its scale. A feature's own residual would
   * not do: the more it weighs, the closer the fit follows it, and the more it would weigh.
   */
  private double[] noiseOverScale(Subspace model) {
    double[] leverages = Leverages.of(model).values();
    double[] ratio = new double[features()];
    for (int i = 0; i < ratio.length; i++) {
      if (scale[i] > 0 && noise[i] > leastNoise[i]) {
        ratio[i] = noise[i] / scale[i] / Math.max(1 - leverages[i], LEAST_FREEDOM);
      }
    }
    return ratio;
  }

  private static double clip(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }

  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
