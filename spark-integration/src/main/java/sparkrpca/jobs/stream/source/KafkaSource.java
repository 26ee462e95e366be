package sparkrpca.jobs.stream.source;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.format_string;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.unix_millis;
import static org.apache.spark.sql.functions.when;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import sparkrpca.InputException;
import sparkrpca.frames.ImageStruct;
import sparkrpca.shim.Portable;
import sparkrpca.shim.Sparks;

/**
 * A Kafka topic of frames. A record's key is its camera, its value an image file, and its optional
 * header {@code frame} its number in decimal digits. Without the header, offsets give the order.
 */
record KafkaSource(String brokers, String topic, StreamSource.Options options)
    implements StreamSource {
  static final String SCHEME = "kafka:";

  private static final String BROKER = "[^/,\\s]+:\\d{1,5}";
  private static final Pattern ADDRESS =
      Pattern.compile("kafka://(" + BROKER + "(?:," + BROKER + ")*)/([\\w.-]+)/?");
  private static final String CONNECTOR = "org.apache.spark.sql.kafka010.KafkaSourceProvider";
  private static final String BOUND = "maxOffsetsPerTrigger";
  private static final int CONNECT_MILLIS = 10_000;

  /**
   * Kafka bounds a micro-batch as a whole, so it gets the allowance of at least this many cameras.
   */
  private static final int FEWEST_CAMERAS = 4;

  static KafkaSource of(String address, StreamSource.Options options) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException(address + " is not of the form kafka://host:port/topic");
    } else if (options.imageRate() != 0) {
      throw new IllegalArgumentException("--fps is for image files; Kafka's records have times");
    }
    try {
      Class.forName(CONNECTOR, false, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      throw new InputException(
          "Spark's Kafka connector is missing; give spark-submit --packages "
              + Sparks.coordinates("spark-sql-kafka-0-10"),
          e);
    }
    checkReachable(parts.group(1));
    return new KafkaSource(parts.group(1), parts.group(2), options);
  }

  /** Brokers come and go, so only the topic. */
  @Override
  public String identity() {
    return "Kafka topic " + topic;
  }

  @Override
  public Optional<String> folder() {
    return Optional.empty();
  }

  @Override
  public Dataset<Row> read(SparkSession spark, int cameras) {
    Column header = expr("try_element_at(filter(headers, h -> h.key = 'frame'), -1)");
    Column digits = header.getField("value").cast(DataTypes.StringType);
    Column number = when(digits.rlike("^[0-9]{1,18}\\z"), digits.cast(DataTypes.LongType));
    Column camera = Portable.utf8(col("key"));
    Column source = format_string("%s-%s@%s", col("topic"), col("partition"), col("offset"));
    Column badHeader = header.isNotNull().and(number.isNull());
    return spark
        .readStream()
        .format("kafka")
        .option("kafka.bootstrap.servers", brokers)
        .option("subscribe", topic)
        .option("startingOffsets", "earliest")
        .option(BOUND, records(cameras))
        .option("kafka.allow.auto.create.topics", false)
        .options(options.kafka())
        .option("includeHeaders", true)
        .load()
        .select(
            coalesce(camera, hex(col("key")), col("topic")).as("stream"),
            when(header.isNull(), col("offset")).otherwise(number).as("frame"),
            lit(null).cast(DataTypes.DoubleType).as("time"),
            source.as("source"),
            when(number.isNotNull(), format_string("%06d", number)).as("name"),
            lit(null).cast(ImageStruct.TYPE).as("image"),
            col("value").as("encoded"),
            unix_millis(col("timestamp")).as("arrival"),
            lit(null).cast(DataTypes.StringType).as("fault"),
            when(badHeader, format_string("%s has a frame header that is not digits", source))
                .as("problem"));
  }

  @Override
  public Optional<String> advice(int planned, int seen) {
    return records(seen) <= 2 * records(planned) || options.kafka().containsKey(BOUND)
        ? Optional.empty()
        : Optional.of(
            "%s cameras share micro-batches of %s records; to make them larger, start again with --cameras"
                .formatted(seen, records(planned)));
  }

  long records(int cameras) {
    return (long) Math.max(FEWEST_CAMERAS, cameras) * options.maxFrames();
  }

  @Override
  public Optional<String> explain(Throwable cause) {
    String kind = cause.getClass().getName();
    if (kind.endsWith("UnknownTopicOrPartitionException")) {
      return Optional.of(brokers + " has no topic " + topic + "; create it or check its name");
    } else if (kind.equals("org.apache.kafka.common.errors.TimeoutException")) {
      return Optional.of(
          "Kafka at %s did not answer in time; check the broker, and pass any security settings with --kafka"
              .formatted(brokers));
    } else if (String.valueOf(cause.getMessage()).contains("failOnDataLoss")) {
      return Optional.of(
          "frames of %s were deleted before they were read; pass --kafka failOnDataLoss=false to go on without them"
              .formatted(topic));
    }
    return Optional.empty();
  }

  /** Kafka's client would try in silence for minutes. */
  private static void checkReachable(String brokers) {
    IOException failure = new IOException();
    for (String broker : brokers.split(",", -1)) {
      int colon = broker.lastIndexOf(':');
      try (Socket socket = new Socket()) {
        int port = Integer.parseInt(broker.substring(colon + 1));
        socket.connect(new InetSocketAddress(broker.substring(0, colon), port), CONNECT_MILLIS);
        return;
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new InputException(
        "cannot reach Kafka at " + brokers + "; check the address and that the broker is up",
        failure);
  }
}
