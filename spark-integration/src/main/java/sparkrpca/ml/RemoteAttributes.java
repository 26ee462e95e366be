package sparkrpca.ml;

import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.apache.spark.sql.types.DataTypes.createArrayType;

import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import sparkrpca.batch.Convergence;
import sparkrpca.state.StateFormat;

/**
 * A model's attributes for a Spark Connect client, which may call nothing of a model but {@code
 * transform}. It asks by transforming one row whose only column is {@code sparkrpca:NAME} and holds
 * the argument, if any. The answer is one row with one column, but for {@code keys}.
 */
final class RemoteAttributes {
  private static final String PREFIX = "sparkrpca:";

  private static final StructType SUMMARY =
      new StructType()
          .add("iterations", IntegerType)
          .add("converged", BooleanType)
          .add("objective", DoubleType)
          .add("lambda", DoubleType)
          .add("mu", DoubleType);

  private record Value(DataType type, Object value) {}

  private RemoteAttributes() {}

  static boolean isRequest(Dataset<?> rows) {
    String[] columns = rows.columns();
    return columns.length == 1 && columns[0].startsWith(PREFIX);
  }

  static Dataset<Row> answer(RobustPCAModel model, Dataset<?> request) {
    String name = request.columns()[0].substring(PREFIX.length());
    if (name.equals("keys")) {
      return model.keys();
    }
    Value answer = value(model, name, request);
    List<Row> row = List.of(RowFactory.create(answer.value()));
    return request.sparkSession().createDataFrame(row, new StructType().add(name, answer.type()));
  }

  private static Value value(RobustPCAModel model, String name, Dataset<?> request) {
    return switch (name) {
      case "numFeatures" -> new Value(IntegerType, model.numFeatures());
      case "rank" -> new Value(IntegerType, model.rank());
      case "basis" -> new Value(SQLDataTypes.MatrixType(), model.basis());
      case "singularValues" -> new Value(SQLDataTypes.VectorType(), model.singularValues());
      case "centre" -> new Value(SQLDataTypes.VectorType(), model.centre());
      case "scale" -> new Value(SQLDataTypes.VectorType(), model.scale());
      case "noise" -> new Value(DoubleType, model.noise());
      case "threshold" -> new Value(DoubleType, model.threshold());
      case "absentFeatures" -> new Value(createArrayType(IntegerType), model.absentFeatures());
      case "warnings" -> new Value(createArrayType(StringType), model.warnings());
      case "summary" -> new Value(SUMMARY, row(model.summary()));
      case "forKey" -> {
        RobustPCAModel one = model.forKey(request.toDF().first().getString(0));
        yield new Value(BinaryType, StateFormat.encode(one.fitted().save()));
      }
      default ->
          throw new IllegalArgumentException(
              "the server's spark-rpca knows no attribute %s; give it the jar of this sparkrpca"
                  .formatted(name));
    };
  }

  private static Row row(Convergence end) {
    return RowFactory.create(
        end.iterations(), end.converged(), end.objective(), end.lambda(), end.mu());
  }
}
