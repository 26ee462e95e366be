package sparkrpca.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/**
 * Finds a change among very few features, where a robust fit takes it for one feature's outliers or
 * absorbs it. A feature's relation is its regression on the others. At a change the old relation
 * fails on the new rows, and the new relation fails on the old rows. After a fault, or when the
 * load grows, the best new relation still fits the past.
 *
 * <p>Relations come from the {@link Scatter} of blocks of rows, each about its own mean. So a shift
 * or drift of level is no change, and the test does not depend on the tracker's rank.
 */
final class RelationTest {
  /** With more features than this, a change makes outliers of several at once. */
  static final int MOST_FEATURES = 5;

  private static final String KIND = "relation-test";
  private static final int BLOCK_ROWS = 30;

  /** The latest blocks, all of which must break the old relation. */
  private static final int JUDGED = 3;

  /** Those and the block before them, in which a change may have begun. */
  private static final int RECENT = JUDGED + 1;

  /** The blocks before those are the past, within these bounds. */
  private static final int LEAST_PAST = 6;

  private static final int MOST_PAST = 24;

  /** A relation fails where its residual has this many times the variance: twice the size. */
  private static final double FAILS = 4;

  private final int features;

  /** The rows of the recent blocks, the last of which may be unfinished. */
  private final List<double[]> rows = new ArrayList<>();

  private final List<Scatter> blocks = new ArrayList<>();

  RelationTest(int features) {
    this.features = features;
  }

  /** Takes a row. If that completes a change, returns how many rows before it the change began. */
  OptionalInt observe(double[] row) {
    rows.add(row.clone());
    if (rows.size() % BLOCK_ROWS != 0) {
      return OptionalInt.empty();
    }
    Scatter.of(rows.subList(rows.size() - BLOCK_ROWS, rows.size())).ifPresent(blocks::add);
    if (blocks.size() > MOST_PAST + RECENT) {
      blocks.remove(0);
    }
    OptionalInt lag = blocks.size() < LEAST_PAST + RECENT ? OptionalInt.empty() : judge();
    if (rows.size() == RECENT * BLOCK_ROWS) {
      rows.subList(0, BLOCK_ROWS).clear();
    }
    return lag;
  }

  private OptionalInt judge() {
    List<Scatter> past = blocks.subList(0, blocks.size() - RECENT);
    List<Scatter> latest = blocks.subList(blocks.size() - JUDGED, blocks.size());
    Scatter before = Scatter.mean(past);
    Scatter now = Scatter.mean(latest);
    double[][] oldRelations = before.relations();
    OptionalInt lag = OptionalInt.empty();
    for (int j = 0; j < features; j++) {
      int feature = j;
      double[] old = oldRelations[j];
      double usual = before.misfit(old);
      if (usual == 0 || !latest.stream().allMatch(block -> block.misfit(old) > FAILS * usual)) {
        continue;
      }
      // A feature that is stuck obeys a new relation too.
      if (latest.stream().anyMatch(block -> block.variance(feature) <= usual)) {
        return OptionalInt.empty();
      }
      double[] fresh = now.relations()[j];
      double own = heldOutMisfit(latest, j);
      double earlier = Robust.median(past.stream().mapToDouble(b -> b.misfit(fresh)).toArray());
      if (lag.isEmpty() && Math.min(now.misfit(old), earlier) > FAILS * own) {
        lag = OptionalInt.of(heldSince(fresh, own));
      }
    }
    return lag;
  }

  /** Each block's misfit under the others' relation, as two slow series always seem related. */
  private static double heldOutMisfit(List<Scatter> latest, int feature) {
    double sum = 0;
    for (int k = 0; k < latest.size(); k++) {
      List<Scatter> others = new ArrayList<>(latest);
      sum += others.remove(k).misfit(Scatter.mean(others).relations()[feature]);
    }
    return sum / latest.size();
  }

  /** The lag of the first row of the last stretch that mostly obeys a relation. */
  private int heldSince(double[] relation, double variance) {
    double[] values = rows.stream().mapToDouble(row -> apply(relation, row)).toArray();
    double level = Robust.median(values);
    int first = values.length - 1;
    double support = 0;
    double most = 0;
    for (int t = values.length - 1; t >= 0; t--) {
      double misfit = (values[t] - level) * (values[t] - level) / variance;
      support += Double.isNaN(misfit) ? 0 : FAILS - Math.min(misfit, FAILS * FAILS);
      if (support > most) {
        most = support;
        first = t;
      }
    }
    return values.length - 1 - first;
  }

  private static double apply(double[] relation, double[] row) {
    return IntStream.range(0, row.length)
        .filter(i -> relation[i] != 0)
        .mapToDouble(i -> relation[i] * row[i])
        .sum();
  }

  void reset() {
    rows.clear();
    blocks.clear();
  }

  SavedState save() {
    return new SavedState(KIND)
        .put("rows", rows.size())
        .put("values", rows.stream().flatMapToDouble(Arrays::stream).toArray())
        .put("blocks", blocks.size())
        .put(
            "covariances",
            blocks.stream().flatMapToDouble(b -> Arrays.stream(b.covariance().values())).toArray());
  }

  void restore(SavedState state) {
    int rowCount = state.expect(KIND).getInt("rows", 0, RECENT * BLOCK_ROWS - 1);
    int blockCount = state.getInt("blocks", 0, MOST_PAST + RECENT);
    int size = features * features;
    double[] values = state.getDoubles("values", (long) rowCount * features);
    double[] covariances = state.getDoubles("covariances", (long) blockCount * size);
    if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw state.damaged("a row has an infinite value");
    }
    for (int from = 0; from < values.length; from += features) {
      rows.add(Arrays.copyOfRange(values, from, from + features));
    }
    for (int from = 0; from < covariances.length; from += size) {
      Scatter block =
          new Scatter(
              new Matrix(features, features, Arrays.copyOfRange(covariances, from, from + size)));
      if (!block.isSound()) {
        throw state.damaged("one of its blocks is no covariance");
      }
      blocks.add(block);
    }
  }
}
