package sparkrpca.ml;

import java.util.Arrays;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.Outputs;
import sparkrpca.ml.support.RowSplitter;
import sparkrpca.streaming.KeyedOperator;

/** The columns that {@link RobustPCA} and its model read and add. */
final class ModelColumns {
  private ModelColumns() {}

  /** The samples, as one column. */
  static Column input(RobustPCAParams stage) {
    return stage.getInputCols().length == 0
        ? Columns.named(stage.getInputCol())
        : functions.array(
            Arrays.stream(stage.getInputCols())
                .map(name -> Columns.named(name).cast(DataTypes.DoubleType))
                .toArray(Column[]::new));
  }

  /** The keys, as text. */
  static Column key(RobustPCAParams stage, StructType schema) {
    return KeyedOperator.text(schema.apply(stage.getKeyCol()), Columns.named(stage.getKeyCol()));
  }

  /** Refuses a schema that lacks an input, and Params that contradict each other. */
  static StructType outputSchema(RobustPCAParams stage, StructType schema) {
    if (stage.getInputCols().length == 0) {
      Columns.requireSamples(schema, stage.getInputCol());
    } else if (stage.isSet(stage.inputCol())) {
      throw new IllegalArgumentException("both inputCol and inputCols are set; set only one");
    }
    for (String name : stage.getInputCols()) {
      Columns.require(
          schema,
          name,
          "numeric",
          type -> type instanceof NumericType || type instanceof BooleanType);
    }
    if (!stage.getKeyCol().isEmpty()) {
      Columns.require(schema, stage.getKeyCol(), "a key", type -> true);
    }
    if (!stage.getRowScoreCol().isEmpty() && !stage.getStandardize()) {
      throw new IllegalArgumentException("rowScoreCol needs a fit with standardize set to true");
    }
    return Columns.append(schema, outputs(stage).schema());
  }

  static Outputs<RowSplitter.Answer> outputs(RobustPCAParams stage) {
    DataType vector = SQLDataTypes.VectorType();
    return new Outputs<RowSplitter.Answer>()
        .add(stage.getLowRankCol(), vector, row -> Vectors.dense(row.split().lowRank()))
        .add(stage.getSparseCol(), vector, row -> Columns.sparseVector(row.split().sparse()))
        .add(stage.getCoefficientsCol(), vector, row -> Vectors.dense(row.split().coefficients()))
        .add(stage.getScoreCol(), DataTypes.DoubleType, row -> row.split().score())
        .add(stage.getCellScoresCol(), vector, row -> Vectors.dense(row.split().scores()))
        .add(stage.getRowScoreCol(), DataTypes.DoubleType, RowSplitter.Answer::rowScore)
        .withProblem(stage.getKeyCol().isEmpty() ? "" : stage.getProblemCol());
  }
}
