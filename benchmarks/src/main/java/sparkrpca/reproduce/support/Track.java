package sparkrpca.reproduce.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.online.Fit;
import sparkrpca.online.RestartingTracker;
import sparkrpca.online.Tracker;

/**
 * How a tracker did on a simulation, with a value for each sample.
 *
 * @param lowRankError the squared error over the truth's squared norm
 * @param sparseError the same for the sparse part
 * @param wrongSupport the share of the entries wrongly taken, or not taken, for outliers
 * @param rank after the sample
 * @param changes the samples at which changes were said to begin
 * @param seconds of processor time
 */
public record Track(
    double[] lowRankError,
    double[] sparseError,
    double[] wrongSupport,
    double[] rank,
    List<Integer> changes,
    double seconds) {

  public static List<Sample> draw(Supplier<Sample> simulation, int count) {
    return Stream.generate(simulation).limit(count).toList();
  }

  public static Track of(Tracker tracker, List<Sample> samples) {
    int count = samples.size();
    double[] lowRankError = new double[count];
    double[] sparseError = new double[count];
    double[] wrongSupport = new double[count];
    double[] rank = new double[count];
    List<Integer> changes = new ArrayList<>();
    float[] sparse = new float[samples.get(0).observed().length];
    double seconds = 0;
    for (int t = 0; t < count; t++) {
      Sample sample = samples.get(t);
      double start = Run.clock();
      float[] seen = tracker.recover(sample.observed(), null);
      Fit fit = tracker.update(seen, null);
      seconds += Run.clock() - start;
      fit.sparse(seen, null, sparse);
      lowRankError[t] = sample.lowRankError(fit.lowRank());
      double error = sample.sparseError(sparse);
      sparseError[t] = Double.isFinite(error) ? error : 0;
      for (int i = 0; i < sparse.length; i++) {
        wrongSupport[t] += (sparse[i] != 0) == (sample.sparse()[i] != 0) ? 0 : 1.0 / sparse.length;
      }
      rank[t] = tracker.rank();
      if (tracker instanceof RestartingTracker restarting && restarting.changeLag().isPresent()) {
        changes.add(t - restarting.changeLag().getAsInt());
      }
    }
    return new Track(lowRankError, sparseError, wrongSupport, rank, changes, seconds);
  }

  /** One of the series, averaged over trials. */
  public static double[] average(List<Track> trials, Function<Track, double[]> series) {
    double[] average = new double[trials.get(0).rank.length];
    Arrays.setAll(average, t -> Run.mean(trials, trial -> series.apply(trial)[t]));
    return average;
  }

  public static double mean(double[] series, int from, int to) {
    return Arrays.stream(series, from, to).average().orElseThrow();
  }
}
