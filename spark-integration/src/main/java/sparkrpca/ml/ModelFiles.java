package sparkrpca.ml;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import sparkrpca.InputException;
import sparkrpca.detection.FittedRows;
import sparkrpca.ml.keyed.KeyedModels;
import sparkrpca.ml.support.ModelTables;
import sparkrpca.shim.Portable;
import sparkrpca.shim.SparkInternals;
import sparkrpca.state.StateFormat;

/**
 * A saved model: Spark's usual {@code metadata}, and {@code data}, a Parquet table of {@code
 * formatVersion}, {@code part} and {@code bytes}. The parts in order are one saved state. A model
 * for each key has {@code keys} in its place; see {@link KeyedModels}.
 */
final class ModelFiles {
  /** Keeps each Parquet value, and the task that writes it, of ordinary size. */
  private static final int PART_BYTES = 1 << 22;

  private static final StructType SCHEMA =
      new StructType()
          .add("formatVersion", DataTypes.IntegerType)
          .add("part", DataTypes.IntegerType)
          .add("bytes", DataTypes.BinaryType);

  private ModelFiles() {}

  /** Writes a fit under a stage's folder. */
  private static void write(SparkSession spark, String stage, FittedRows model) {
    byte[] bytes = StateFormat.encode(model.save());
    List<Row> parts = new ArrayList<>();
    for (int from = 0; from < bytes.length; from += PART_BYTES) {
      byte[] part = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + PART_BYTES));
      parts.add(RowFactory.create(StateFormat.VERSION, parts.size(), part));
    }
    ModelTables.write(spark.createDataFrame(parts, SCHEMA), data(stage));
  }

  /** Reads the fit under a stage's folder. */
  private static FittedRows read(SparkSession spark, String stage) {
    List<Row> parts = new ArrayList<>(ModelTables.read(spark, SCHEMA, data(stage)).collectAsList());
    if (parts.isEmpty() || parts.stream().anyMatch(Row::anyNull)) {
      throw new InputException(data(stage) + " holds no whole model; save it again");
    }
    parts.sort(Comparator.comparingInt(part -> part.getInt(1)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    parts.forEach(part -> bytes.writeBytes((byte[]) part.get(2)));
    return FittedRows.restore(StateFormat.decode(bytes.toByteArray(), data(stage)));
  }

  private static String data(String stage) {
    return new Path(stage, "data").toString();
  }

  private static String keys(String stage) {
    return new Path(stage, "keys").toString();
  }

  static final class Writer extends MLWriter {
    private final RobustPCAModel model;

    Writer(RobustPCAModel model) {
      this.model = model;
    }

    /** Checks before an older model at the path is deleted. */
    @Override
    public void save(String path) throws IOException {
      model.checkKeyCol();
      super.save(path);
    }

    /** The metadata goes last, so that a save that was cut short cannot be loaded. */
    @Override
    public void saveImpl(String path) {
      if (model.getKeyCol().isEmpty()) {
        write(sparkSession(), path, model.fitted());
      } else {
        model.keyed().write(keys(path));
      }
      SparkInternals.saveParams(model, path, sparkSession());
    }
  }

  static final class Reader extends MLReader<RobustPCAModel> {
    @Override
    public RobustPCAModel load(String path) {
      Object stage = Portable.paramsReader().session(sparkSession()).load(path);
      if (!(stage instanceof RobustPCAModel params)) {
        throw new InputException(
            path + " holds a " + stage.getClass().getName() + ", not a RobustPCAModel");
      }
      return params.getKeyCol().isEmpty()
          ? params.with(read(sparkSession(), path), null)
          : params.with(null, KeyedModels.read(sparkSession(), keys(path)));
    }
  }
}
