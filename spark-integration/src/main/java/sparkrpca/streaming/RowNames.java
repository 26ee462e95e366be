package sparkrpca.streaming;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * How messages name a row: by its key, and by its {@link Envelope#number} as the user wrote it.
 *
 * @param keyed whether there is a key column
 */
record RowNames(DataType sequence, boolean keyed) implements Serializable {
  private static final int MICRO_DIGITS = 6;

  String of(@Nullable String key, long number) {
    return key == null ? row(number) : row(number) + " of " + key;
  }

  private String row(long number) {
    if (sequence instanceof TimestampType || sequence instanceof TimestampNTZType) {
      Instant time = Instant.EPOCH.plus(number, ChronoUnit.MICROS);
      boolean zoned = sequence instanceof TimestampType;
      return "the row at " + (zoned ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC));
    } else if (sequence instanceof DateType) {
      return "the row at " + LocalDate.ofEpochDay(number);
    }
    boolean whole = sequence instanceof DecimalType decimal && decimal.scale() <= 0;
    return sequence instanceof FractionalType && !whole
        ? "row " + BigDecimal.valueOf(number, MICRO_DIGITS).stripTrailingZeros().toPlainString()
        : "row " + number;
  }
}
