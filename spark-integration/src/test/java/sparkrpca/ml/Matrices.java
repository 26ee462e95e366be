package sparkrpca.ml;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import sparkrpca.SharedSpark;

/** Arrays of rows to and from DataFrames. */
public final class Matrices {
  static final StructType SCHEMA = new StructType().add("features", SQLDataTypes.VectorType());

  private Matrices() {}

  static Dataset<Row> frame(double[][] rows, int partitions) {
    List<Row> cells =
        Arrays.stream(rows).map(row -> RowFactory.create(Vectors.dense(row))).toList();
    return SharedSpark.session()
        .createDataFrame(SharedSpark.context().parallelize(cells, partitions), SCHEMA);
  }

  static double[][] collect(Dataset<Row> frame, String column) {
    return frame.select(column).collectAsList().stream()
        .map(row -> row.<Vector>getAs(0).toArray())
        .toArray(double[][]::new);
  }

  /** The largest difference between two matrices of one shape. */
  public static double distance(double[][] a, double[][] b) {
    double largest = a.length == b.length ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      for (int j = 0; j < a[i].length; j++) {
        largest = Math.max(largest, Math.abs(a[i][j] - b[i][j]));
      }
    }
    return largest;
  }
}
