package sparkrpca.methods;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;

/**
 * A low-rank model of rows whose features have their own units.
 *
 * @param subspace the model of (row - centre) / scale
 * @param centre one value for each feature
 * @param scale for each feature, a positive value, or 0 if it has not yet varied
 */
public record RowModel(Subspace subspace, double[] centre, double[] scale) implements Serializable {

  public RowModel {
    if (centre.length != subspace.features() || scale.length != subspace.features()) {
      throw new IllegalArgumentException(
          "a model of %s features cannot have %s centres and %s scales"
              .formatted(subspace.features(), centre.length, scale.length));
    }
  }

  /** A batch fit of some rows, from which to track those that follow. */
  @Internal
  public static RowModel fit(double[][] rows, int maxRank, long seed) {
    BatchModel batch =
        BatchModel.fit(rows, BatchSettings.DEFAULTS.withMaxRank(maxRank).withSeed(seed), true);
    double[] scale = new double[batch.scale().length];
    Arrays.setAll(
        scale,
        j ->
            Arrays.stream(rows).anyMatch(row -> Math.abs(row[j] - batch.centre()[j]) > 0)
                ? batch.scale()[j]
                : 0);
    return new RowModel(batch.subspace(), batch.centre(), scale);
  }

  /** The model of the rows as they are. A centre other than zero takes a direction of its own. */
  public Subspace inUnits() {
    return mapped(subspace, scale, centre, Robust.median(scale) * subspace.noise());
  }

  /** The model of factor x + offset, entry by entry, where x follows the given one. */
  static Subspace mapped(Subspace model, double[] factor, double[] offset, double noise) {
    boolean moved = Arrays.stream(offset).anyMatch(value -> value != 0);
    Matrix root = new Matrix(model.features(), model.rank() + (moved ? 1 : 0));
    for (int i = 0; i < factor.length; i++) {
      for (int j = 0; j < model.rank(); j++) {
        root.set(i, j, factor[i] * model.basis()[j][i] * model.singularValues()[j]);
      }
      if (moved) {
        root.set(i, model.rank(), offset[i] * Math.sqrt(model.samples()));
      }
    }
    Matrix.Svd svd = root.svd();
    double[][] basis = new double[svd.values().length][];
    Arrays.setAll(basis, svd.u()::column);
    return new Subspace(model.features(), basis, svd.values(), model.samples(), noise);
  }
}
