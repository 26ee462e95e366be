package sparkrpca.ml.keyed;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.detection.FittedRows;
import sparkrpca.ml.support.ModelTables;
import sparkrpca.ml.support.RowSplitter;
import sparkrpca.state.StateFormat;

/**
 * A table of models, cached on the executors until nothing refers to it, and saved as Parquet:
 * {@code key}, {@code rows}, {@code rank}, {@code warning} and {@code bytes}, a saved state.
 */
@Internal
public final class KeyedModels implements Serializable {
  private static final long serialVersionUID = 1;

  private static final String KEY = "key";
  private static final String ROWS = "rows";
  private static final String WARNING = "warning";
  private static final String BYTES = "bytes";
  private static final StructType SCHEMA =
      new StructType()
          .add(KEY, DataTypes.StringType)
          .add(ROWS, DataTypes.LongType)
          .add("rank", DataTypes.IntegerType)
          .add(WARNING, DataTypes.StringType)
          .add(BYTES, DataTypes.BinaryType);

  private final transient Dataset<Row> table;

  private KeyedModels(Dataset<Row> table) {
    this.table = table;
  }

  /** Computes and caches the table's rows now, so that a fault shows here and a file may go. */
  static KeyedModels of(SparkSession spark, JavaRDD<Row> rows) {
    rows.setName("robust PCA models").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      if (rows.count() == 0) {
        throw new InputException("there are no samples to fit");
      }
    } catch (Exception e) {
      rows.unpersist(false);
      InputException refusal = ExceptionUtils.throwableOfType(e, InputException.class);
      if (refusal != null) {
        throw refusal;
      }
      throw e;
    }
    return new KeyedModels(spark.createDataFrame(rows, SCHEMA));
  }

  static Row row(@Nullable String key, long rows, FittedRows model, @Nullable String warning) {
    return RowFactory.create(
        key, rows, model.cells().subspace().rank(), warning, StateFormat.encode(model.save()));
  }

  static String name(@Nullable String key) {
    return key == null ? "the null key" : "key '" + key + "'";
  }

  public static KeyedModels read(SparkSession spark, String path) {
    Dataset<Row> stored = ModelTables.read(spark, SCHEMA, path);
    if (stored.isEmpty() || !stored.where(col(BYTES).isNull()).isEmpty()) {
      throw new InputException(path + " holds no whole models; save them again");
    }
    return of(spark, stored.javaRDD());
  }

  public void write(String path) {
    ModelTables.write(table, path);
  }

  /** Each key, with its number of rows and its rank. */
  public Dataset<Row> summary() {
    return table.drop(WARNING, BYTES);
  }

  /** That of the first key that has one, and one for the keys that had fewer rows than this. */
  public List<String> warnings(int leastRows) {
    List<String> warnings = new ArrayList<>();
    for (Row row : table.where(col(WARNING).isNotNull()).select(KEY, WARNING).takeAsList(1)) {
      warnings.add(name(row.getString(0)) + ": " + row.getString(1));
    }
    for (Row row : table.where(col(ROWS).lt(leastRows)).select(KEY).takeAsList(1)) {
      warnings.add(
          "%s has under %s rows, too few to tell what is normal for it; keys() gives each key's rows"
              .formatted(name(row.getString(0)), leastRows));
    }
    return warnings;
  }

  public FittedRows get(@Nullable String key) {
    List<Row> found = table.where(col(KEY).eqNullSafe(key)).select(BYTES).takeAsList(1);
    if (found.isEmpty()) {
      throw new InputException(unseen(key));
    }
    return decode(key, (byte[]) found.get(0).get(0));
  }

  /** The rows, batch or streaming, each with its key's outputs as a struct in a new column. */
  public Dataset<Row> answer(
      Dataset<?> rows, Column key, Column samples, RowSplitter splitter, String column) {
    String ownKey = column + KEY;
    String ownBytes = column + BYTES;
    Column answers =
        functions
            .udf(new Answers(splitter), splitter.outputs().schema())
            .apply(key, col(ownBytes), samples);
    return rows.join(
            table.select(col(KEY).as(ownKey), col(BYTES).as(ownBytes)),
            key.eqNullSafe(col(ownKey)),
            "left")
        .withColumn(column, answers)
        .drop(ownKey, ownBytes);
  }

  private static String unseen(@Nullable String key) {
    return "no model was fitted for " + name(key);
  }

  private static FittedRows decode(@Nullable String key, byte[] bytes) {
    return FittedRows.restore(StateFormat.decode(bytes, "the model of " + name(key)));
  }

  /** A task's copy keeps the models that it has decoded, up to a bound. */
  private static final class Answers
      implements UDF3<@Nullable String, byte @Nullable [], @Nullable Object, @Nullable Row> {
    private static final long serialVersionUID = 1;
    private static final long KEPT_BYTES = 1 << 25;

    private final RowSplitter splitter;
    private final HashMap<@Nullable String, FittedRows> decoded = new HashMap<>();
    private long kept;

    Answers(RowSplitter splitter) {
      this.splitter = splitter;
    }

    @Override
    public synchronized @Nullable Row call(
        @Nullable String key, byte @Nullable [] bytes, @Nullable Object cell) {
      if (bytes == null) {
        return splitter.outputs().failed(unseen(key));
      }
      FittedRows model = decoded.get(key);
      if (model == null) {
        kept += bytes.length;
        if (kept > KEPT_BYTES) {
          decoded.clear();
          kept = bytes.length;
        }
        model = decode(key, bytes);
        decoded.put(key, model);
      }
      return splitter.answer(model, cell);
    }
  }
}
