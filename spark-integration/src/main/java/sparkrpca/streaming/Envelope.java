package sparkrpca.streaming;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.xxhash64;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import sparkrpca.shim.Portable;

/** Any input row in the one shape that the operator works on: key, number, digest, row. */
final class Envelope {
  static final String KEY = "key";
  static final String NUMBER = "number";
  static final String DIGEST = "digest";
  static final String ROW = "row";

  // Where wrap puts each field.
  private static final int KEY_AT = 0;
  private static final int NUMBER_AT = 1;
  private static final int DIGEST_AT = 2;
  private static final int ROW_AT = 3;

  private static final long MICROS_PER_SECOND = 1_000_000;

  private Envelope() {}

  /** Wraps each row. With no key column, all rows have the null key. */
  static Dataset<Row> wrap(
      Dataset<Row> input, @Nullable StructField key, StructField sequence, StructField content) {
    return input
        .select(struct(col("*")).as(ROW))
        .select(
            (key == null ? lit(null).cast(DataTypes.StringType) : text(key, column(key))).as(KEY),
            number(sequence).as(NUMBER),
            xxhash64(column(content)).as(DIGEST),
            col(ROW));
  }

  static @Nullable String key(Row envelope) {
    return envelope.getString(KEY_AT);
  }

  static boolean hasNumber(Row envelope) {
    return !envelope.isNullAt(NUMBER_AT);
  }

  static long number(Row envelope) {
    return envelope.getLong(NUMBER_AT);
  }

  static long digest(Row envelope) {
    return envelope.getLong(DIGEST_AT);
  }

  static Row row(Row envelope) {
    return envelope.getStruct(ROW_AT);
  }

  /** A sequence column as whole numbers in the same order. Refuses one of another type. */
  static Column number(StructField sequence) {
    DataType type = sequence.dataType();
    Column value = column(sequence);
    // Spark 3.5 has try_cast only in SQL.
    String name = "`%s`.`%s`".formatted(ROW, sequence.name().replace("`", "``"));
    if (type instanceof IntegralType || (type instanceof DecimalType d && d.scale() <= 0)) {
      return expr("try_cast(%s AS BIGINT)".formatted(name));
    } else if (type instanceof FractionalType) {
      return expr("try_cast(rint(double(%s) * %s) AS BIGINT)".formatted(name, MICROS_PER_SECOND));
    } else if (type instanceof TimestampType) {
      return unix_micros(value);
    } else if (type instanceof TimestampNTZType) {
      // Read as UTC: the session's zone would fold an hour onto the next once a year.
      return unix_micros(
          concat(value.cast(DataTypes.StringType), lit("Z")).cast(DataTypes.TimestampType));
    } else if (type instanceof DateType) {
      return unix_date(value).cast(DataTypes.LongType);
    }
    throw new IllegalArgumentException(
        "the sequence column %s holds %s; it must hold numbers, timestamps or dates"
            .formatted(sequence.name(), type.simpleString()));
  }

  static Column text(StructField key, Column value) {
    return key.dataType() instanceof BinaryType
        ? coalesce(Portable.utf8(value), hex(value))
        : value.cast(DataTypes.StringType);
  }

  private static Column column(StructField field) {
    return col(ROW).getField(field.name());
  }
}
