package sparkrpca.batch;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.scaling.Marginal;
import sparkrpca.linalg.Kernels;

/**
 * One seasonal series, split by folding it into a matrix with a row for each period. The season's
 * shape, a trend and changes of amplitude are then components, and all points share a noise level.
 *
 * @param lowRank for each point, its expected value; NaN if the series has no value at all
 * @param sparse for each point, its value less the expected one if it is an anomaly, else 0
 * @param scores for each point, its distance from what the others predict, in deviations
 * @param model of the periods, less their mean
 */
public record Seasonal(double[] lowRank, double[] sparse, double[] scores, BatchModel model)
    implements Serializable {
  /** With fewer periods, no point has a majority of others to be judged by. */
  private static final int LEAST_PERIODS = 3;

  /** Splits a series whose last period may be incomplete. NaN is a missing value. */
  public static Seasonal of(double[] series, int period, BatchSettings settings) {
    return banded(series, period, settings).parts();
  }

  /** A split series, with the range in which each point is no anomaly. */
  @Internal
  public record Banded(Seasonal parts, Band band) {}

  /** As {@link #of}, with the band. */
  @Internal
  public static Banded banded(double[] series, int period, BatchSettings settings) {
    if (period < 2) {
      throw new IllegalArgumentException("the period is " + period + "; it must be at least 2");
    }
    if (series.length < (long) LEAST_PERIODS * period) {
      throw new InputException(
          "a series of %s points is too short for a period of %s; it needs at least %s"
              .formatted(series.length, period, (long) LEAST_PERIODS * period));
    }
    Samples.checkFinite(i -> "point " + i, series);
    Marginal marginal = Marginal.of(series);
    double[][] periods = new double[(series.length + period - 1) / period][period];
    for (int p = 0; p < periods.length; p++) {
      int first = p * period;
      Arrays.setAll(
          periods[p],
          j -> first + j < series.length ? series[first + j] - marginal.centre() : Double.NaN);
    }
    // With the mean period taken out, the components describe only how periods differ.
    double[] mean = new double[period];
    // A long period is as smooth as a picture, but what recurs in a part of it is structure.
    BatchModel first = BatchModel.fit(periods, settings.withMaxRank(settings.rankBound()), false);
    for (double[] values : periods) {
      Kernels.BEST.axpy(1.0 / periods.length, first.split(values).lowRank(), mean);
    }
    Arrays.stream(periods).forEach(values -> Kernels.BEST.axpy(-1.0, mean, values));
    // Taking the mean out of a few periods makes even their noise look like components.
    int bound =
        settings.maxRank() > 0
            ? settings.maxRank()
            : Math.min(settings.rankBound(), periods.length / LEAST_PERIODS);
    BatchModel model =
        BatchModel.fit(periods, settings.withMaxRank(bound), false)
            .withCommonSpread(periods, series, marginal);
    Split[] splits = Arrays.stream(periods).map(model::split).toArray(Split[]::new);
    Band[] bands = Arrays.stream(periods).map(model::band).toArray(Band[]::new);
    double[] lowRank = unfold(splits, Split::lowRank, series.length);
    Band band =
        new Band(
            unfold(bands, Band::lower, series.length), unfold(bands, Band::upper, series.length));
    boolean absent = model.absentFeatures().length == period;
    for (double[] values : List.of(lowRank, band.lower(), band.upper())) {
      Arrays.setAll(
          values, i -> absent ? Double.NaN : values[i] + marginal.centre() + mean[i % period]);
    }
    return new Banded(
        new Seasonal(
            lowRank,
            unfold(splits, Split::sparse, series.length),
            unfold(splits, Split::scores, series.length),
            model),
        band);
  }

  private static <T> double[] unfold(T[] periods, Function<T, double[]> part, int length) {
    return Arrays.stream(periods).map(part).flatMapToDouble(Arrays::stream).limit(length).toArray();
  }
}
