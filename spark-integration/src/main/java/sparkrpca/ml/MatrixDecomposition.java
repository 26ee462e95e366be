package sparkrpca.ml;

import java.io.Serializable;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Split;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.tasks.BroadcastValue;

/**
 * One of MLlib's distributed matrices, split with a row for each sample. The parts are of the
 * input's type and shape, and are computed from it when they are read. NaN is a missing value.
 *
 * @param <M> the type of matrix
 */
public final class MatrixDecomposition<M> {
  private final BatchModel model;
  private final Function<Part, M> maker;
  private final BroadcastValue<BatchModel> shared;

  private record Part(BroadcastValue<BatchModel> model, boolean sparse) implements Serializable {
    Vector of(Vector row) {
      Split split = model.get().split(row.toArray());
      return sparse ? Vectors.dense(split.sparse()).toSparse() : Vectors.dense(split.lowRank());
    }
  }

  private MatrixDecomposition(
      JavaRDD<Vector> rows, BatchSettings settings, Function<Part, M> maker) {
    model = DistributedFit.of(rows.map(Vector::toArray), settings, false);
    shared = new BroadcastValue<>(JavaSparkContext.fromSparkContext(rows.context()), model);
    this.maker = maker;
  }

  public static MatrixDecomposition<RowMatrix> of(RowMatrix matrix, BatchSettings settings) {
    JavaRDD<Vector> rows = matrix.rows().toJavaRDD();
    return new MatrixDecomposition<>(
        rows, settings, part -> new RowMatrix(rows.map(part::of).rdd()));
  }

  public static MatrixDecomposition<IndexedRowMatrix> of(
      IndexedRowMatrix matrix, BatchSettings settings) {
    return new MatrixDecomposition<>(vectors(matrix), settings, part -> apply(part, matrix));
  }

  public static MatrixDecomposition<BlockMatrix> of(BlockMatrix matrix, BatchSettings settings) {
    IndexedRowMatrix rows = matrix.toIndexedRowMatrix();
    // The conversion forgets rows after the last block that is stored.
    IndexedRowMatrix whole =
        new IndexedRowMatrix(rows.rows(), matrix.numRows(), (int) matrix.numCols());
    return new MatrixDecomposition<>(
        vectors(whole),
        settings,
        part -> apply(part, whole).toBlockMatrix(matrix.rowsPerBlock(), matrix.colsPerBlock()));
  }

  /** The subspace and the convergence summary. */
  public BatchModel model() {
    return model;
  }

  /** The low-rank part, with missing values filled in. */
  public M lowRank() {
    return maker.apply(new Part(shared, false));
  }

  /** The outliers, less their expected values. */
  public M sparse() {
    return maker.apply(new Part(shared, true));
  }

  private static JavaRDD<Vector> vectors(IndexedRowMatrix matrix) {
    return matrix.rows().toJavaRDD().map(IndexedRow::vector);
  }

  private static IndexedRowMatrix apply(Part part, IndexedRowMatrix matrix) {
    JavaRDD<IndexedRow> rows =
        matrix.rows().toJavaRDD().map(row -> new IndexedRow(row.index(), part.of(row.vector())));
    return new IndexedRowMatrix(rows.rdd(), matrix.numRows(), (int) matrix.numCols());
  }
}
