package sparkrpca.shim;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.util.DefaultParamsReadable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.Internal;

/** What Spark has only privately or from version 4 on, made of calls that all versions publish. */
@Internal
public final class Portable {
  private Portable() {}

  /** Reads a stage that has nothing but Params. */
  public static <S> MLReader<S> paramsReader() {
    return new DefaultParamsReadable<S>() {}.read();
  }

  /** The context's Hadoop settings with the session's own on top, as Spark's sources get them. */
  public static Configuration hadoopSettings(SparkSession spark) {
    Configuration settings = new Configuration(spark.sparkContext().hadoopConfiguration());
    scala.collection.Iterator<Tuple2<String, String>> each = spark.conf().getAll().iterator();
    while (each.hasNext()) {
      Tuple2<String, String> setting = each.next();
      if (setting._2() != null) {
        settings.set(setting._1(), setting._2());
      }
    }
    return settings;
  }

  /** The schema with null allowed at every depth. */
  public static StructType nullable(StructType schema) {
    return new StructType(
        Arrays.stream(schema.fields())
            .map(f -> new StructField(f.name(), nullable(f.dataType()), true, f.metadata()))
            .toArray(StructField[]::new));
  }

  private static DataType nullable(DataType type) {
    if (type instanceof ArrayType array) {
      return new ArrayType(nullable(array.elementType()), true);
    } else if (type instanceof MapType map) {
      return new MapType(nullable(map.keyType()), nullable(map.valueType()), true);
    }
    return type instanceof StructType struct ? nullable(struct) : type;
  }

  /** Bytes as text, or null where they are not UTF-8. */
  public static Column utf8(Column bytes) {
    return functions.udf(new Utf8(), DataTypes.StringType).apply(bytes);
  }

  private static final class Utf8 implements UDF1<byte @Nullable [], @Nullable String> {
    private static final long serialVersionUID = 1;

    @Override
    public @Nullable String call(byte @Nullable [] bytes) {
      try {
        return bytes == null
            ? null
            : StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        return null;
      }
    }
  }
}
