package sparkrpca.online.irls;

import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.RobustProjection;

/**
 * What {@link OnlineIrls} does differently for video, for a few metrics and for other vectors.
 *
 * @param probes the columns beyond the rank
 * @param rows on which coefficients are fitted
 * @param period the samples from one rebalancing to the next
 * @param warmUp the samples before the fit is trusted
 */
record IrlsTuning(
    int maxRank, int probes, double forgetting, int passes, int rows, int period, int warmUp) {

  static IrlsTuning of(TrackerSettings settings, SampleShape shape) {
    int m = shape.features();
    // A few features say little each time, so they need a longer memory.
    double memory = m <= RobustProjection.FEW_FEATURES ? 0.998 : 0.99;
    double forgetting = OnlineIrls.FORGETTING.number(settings).orElse(memory);
    if (shape.isPicture()) {
      // Light has few modes, and each column is one more pass over every frame.
      int rank = Math.min(settings.maxRank() > 0 ? settings.maxRank() : 3, m);
      int passes = OnlineIrls.PASSES.whole(settings, 4);
      return new IrlsTuning(rank, 1, forgetting, passes, Math.max(1024, 50 * rank), 8, 8);
    }
    // At full rank every sample would fit, outliers and all.
    int rank = Math.min(settings.maxRank() > 0 ? settings.maxRank() : Math.min(20, m / 2), m - 1);
    int passes = OnlineIrls.PASSES.whole(settings, 5);
    return new IrlsTuning(rank, 2, forgetting, passes, Math.max(4096, 50 * rank), 10, 50);
  }
}
