package sparkrpca.methods;

import java.io.Serializable;
import sparkrpca.linalg.Subspace;

/**
 * A low-rank model of rows whose features have their own units.
 *
 * @param subspace the model of (row - centre) / scale
 * @param centre one value for each feature
 * @param scale one positive value for each feature
 */
public record RowModel(Subspace subspace, double[] centre, double[] scale) implements Serializable {

  public RowModel {
    if (centre.length != subspace.features() || scale.length != subspace.features()) {
      throw new IllegalArgumentException(
          "a model of %d features cannot have %d centres and %d scales"
              .formatted(subspace.features(), centre.length, scale.length));
    }
  }
}
