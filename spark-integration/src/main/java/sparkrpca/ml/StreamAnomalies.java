package sparkrpca.ml;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.udf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF4;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkrpca.ml.support.Columns;
import sparkrpca.sql.tables.TableQuery;

/**
 * An online stage's vectors as a row for each anomaly. The stage sees only the columns that it
 * needs, so the stream may gain others between two runs on one checkpoint.
 */
final class StreamAnomalies {
  private StreamAnomalies() {}

  /** The labels are the key columns, and then the time. */
  static Dataset<Row> of(
      Dataset<?> stream, List<String> labels, List<String> metrics, OnlineRobustPCA stage) {
    int keys = labels.size() - 1;
    Column[] named = labels.stream().map(Columns::named).toArray(Column[]::new);
    Column[] values =
        metrics.stream()
            .map(name -> Columns.named(name).cast(DataTypes.DoubleType))
            .toArray(Column[]::new);
    // A checkpoint remembers the names of these columns, and so refuses other metrics and keys.
    String key = keys == 0 ? "" : "keys " + String.join(", ", labels.subList(0, keys));
    String input = "metrics " + String.join(", ", metrics);
    Dataset<Row> rows =
        stream.select(
            struct(Arrays.copyOf(named, keys)).as("keys"),
            named[keys].as("time"),
            array(values).as(input));
    Dataset<Row> answered =
        stage
            .setInputCol(input)
            .setKeyCol(key)
            .setCellScoresCol("scores")
            .setRowScoreCol("")
            .setIncidentCol("")
            .transform(keys == 0 ? rows.drop("keys") : rows.withColumn(key, to_json(col("keys"))));

    StructType schema = TableQuery.anomalySchema(stream.schema(), labels);
    StructType cell =
        new StructType(Arrays.copyOfRange(schema.fields(), labels.size(), schema.size()));
    UDF4<Object, Vector, Vector, Vector, Row[]> cells =
        (given, expected, sparse, scores) -> {
          double[] seen = Columns.values(given);
          return IntStream.of(sparse.toSparse().indices())
              .mapToObj(
                  j ->
                      RowFactory.create(
                          metrics.get(j), seen[j], expected.apply(j), scores.apply(j)))
              .toArray(Row[]::new);
        };
    Column found =
        udf(cells, DataTypes.createArrayType(cell))
            .apply(Columns.named(input), col("lowRank"), col("sparse"), col("scores"));
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j <= keys; j++) {
      StructField field = schema.fields()[j];
      columns.add(
          (j < keys ? col("keys").getField(labels.get(j)) : col("time"))
              .cast(field.dataType())
              .as(field.name()));
    }
    columns.add(col("cell.*"));
    return answered.withColumn("cell", explode(found)).select(columns.toArray(Column[]::new));
  }
}
