package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.Track;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

class ForegroundSeparatorTest {
  private final SparkSession spark = SharedSpark.session();

  @Test
  void shuffledImageFilesGetTheSeparatorsMasksAndTheirBlobs() {
    List<Row> rows = new ArrayList<>();
    IntStream.range(0, 90).forEach(n -> rows.add(RowFactory.create("a", n, Cameras.jpeg(n))));
    Collections.shuffle(rows, new Random(1));
    Dataset<Row> input =
        spark.createDataFrame(rows, StructType.fromDDL("stream string, frame int, image binary"));

    List<Row> output =
        new ForegroundSeparator().setBackgroundCol("background").transform(input).collectAsList();

    Separator separator = new Separator(SeparatorSettings.DEFAULTS);
    int foreground = 0;
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (int n = 0; n < 90; n++) {
        byte[] mask = separator.next(decoder.decode(Cameras.jpeg(n), "").toFrame()).mask();
        int area = (int) IntStream.range(0, mask.length).filter(i -> mask[i] != 0).count();
        Row row = output.get(n);
        assertThat(pixels(row, "mask")).isEqualTo(mask);
        assertThat(pixels(row, "background")).hasSize(3 * mask.length);
        List<Row> blobs = row.getList(row.fieldIndex("blobs"));
        assertThat(blobs.stream().mapToInt(blob -> blob.<Integer>getAs("area")).sum())
            .isEqualTo(area);
        foreground += area;
      }
    }
    assertThat(foreground).isPositive();
  }

  @Test
  void itsEventsAreThoseOfTheTrackerAndItsNewColumnsComeLast() {
    List<Row> rows = new ArrayList<>();
    Separator separator = new Separator(SeparatorSettings.DEFAULTS);
    EventTracker tracker = new EventTracker(SeparatorSettings.DEFAULTS.holdFrames());
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (int n = 0; n < 90; n++) {
        rows.add(RowFactory.create("a", 1000 + n, n / 25.0, Cameras.jpeg(n)));
        Stamp stamp = Stamp.of(1000 + n, n / 25.0);
        tracker.next(
            Observation.of(stamp, separator.next(decoder.decode(Cameras.jpeg(n), "").toFrame())));
      }
    }
    int moving = (int) tracker.visible().stream().filter(Track::counts).count();
    tracker.finish();
    StructType schema = StructType.fromDDL("stream string, frame int, time double, image binary");

    Dataset<Row> output =
        new ForegroundSeparator()
            .setProblemCol("problem")
            .setEventsCol("events")
            .transform(spark.createDataFrame(rows, schema));

    assertThat(output.columns()).endsWith("changeLag", "problem", "tracks", "events");
    List<Row> events =
        output
            .selectExpr("frame", "size(tracks) things", "inline(events)")
            .where("ended or frame = 1089")
            .collectAsList();
    assertThat(events)
        .isNotEmpty()
        .map(
            row ->
                List.<Object>of(row.getAs("kind"), row.getAs("firstFrame"), row.getAs("endTime")))
        .isEqualTo(
            tracker.take().events().stream()
                .map(e -> List.<Object>of(e.kind().label(), e.first().frame(), e.last().time()))
                .toList());
    assertThat(events.get(events.size() - 1).<Integer>getAs("things"))
        .isPositive()
        .isEqualTo(moving);
  }

  @Test
  void aTimeColumnThatIsNamedMustBeThereAndHoldTimes() {
    StructType schema =
        StructType.fromDDL("stream string, frame int, time string, at date, image binary");

    assertThat(new ForegroundSeparator().transformSchema(schema).fieldNames()).contains("mask");
    assertThat(new ForegroundSeparator().setTimeCol("").transformSchema(schema).fieldNames())
        .contains("mask");
    assertThatThrownBy(() -> new ForegroundSeparator().setTimeCol("taken").transformSchema(schema))
        .hasMessageContaining("there is no column 'taken'");
    assertThatThrownBy(() -> new ForegroundSeparator().setTimeCol("at").transformSchema(schema))
        .hasMessageContaining("column 'at' is date; it must be seconds or timestamps");
  }

  @Test
  void eventsHaveTheirTimesFromAColumnOfAnyTypeThatHoldsThem() {
    List<Row> rows = new ArrayList<>();
    IntStream.range(0, 60).forEach(n -> rows.add(RowFactory.create("a", n, Cameras.jpeg(n))));
    Dataset<Row> input =
        spark.createDataFrame(rows, StructType.fromDDL("stream string, frame int, image binary"));
    ForegroundSeparator stage = new ForegroundSeparator().setTimeCol("at").setEventsCol("events");

    for (String time :
        List.of(
            "timestampadd(SECOND, frame, timestamp_ntz'1970-01-01 00:00:00')",
            "cast(frame as decimal(9, 3))",
            "bigint(frame)")) {
      Row event =
          stage
              .transform(input.selectExpr("*", time + " as at"))
              .selectExpr("inline(events)")
              .head();
      assertThat(event.<Double>getAs("endTime"))
          .as(time)
          .isEqualTo((double) event.<Long>getAs("lastFrame"));
    }
  }

  @Test
  void aWatchedFolderGivesTheBatchMasksPastABadFrameAndItsModelStartsAnotherStage(
      @TempDir Path folder) throws Exception {
    Path cameras = folder.resolve("cameras");
    Cameras.writeImages(cameras.resolve("gate"), 0, 70);
    Cameras.writeVideo(cameras.resolve("yard.mp4"), 20, 80);
    Path bad = cameras.resolve("gate/frame33.jpg");
    Cameras.age(Cameras.write(bad, Arrays.copyOf(Cameras.jpeg(33), 700)), Duration.ofMinutes(1));
    String checkpoint = folder.resolve("checkpoint").toString();
    ForegroundSeparator stage = new ForegroundSeparator();

    List<Row> streamed = new ArrayList<>();
    StreamingQuery query =
        stage
            .transform(
                spark
                    .readStream()
                    .format("frames")
                    .option("maxFramesPerTrigger", 40)
                    .load(cameras.toString()))
            .writeStream()
            .option("checkpointLocation", checkpoint)
            .trigger(Trigger.AvailableNow())
            .foreachBatch(
                (VoidFunction2<Dataset<Row>, Long>) (b, id) -> streamed.addAll(b.collectAsList()))
            .start();
    query.awaitTermination();

    Dataset<Row> frames = spark.read().format("frames").load(cameras.toString());
    assertThat(query.recentProgress()[0].numInputRows()).isEqualTo(79);
    assertThat(describe(streamed))
        .hasSize(129)
        .isEqualTo(describe(stage.transform(frames).collectAsList()));

    String model = folder.resolve("model").toString();
    ForegroundSeparator.readModel(spark, checkpoint, "gate").save(model);
    Dataset<Row> first = frames.where("stream = 'gate' and frame = 60");
    Row started = stage.setInitialModelPath(model).transform(first).head();
    assertThat(started.<Double>getAs("foregroundShare")).isBetween(0.001, 0.3);
    assertThatThrownBy(() -> stage.setWorkingSize(48).transform(first).head())
        .rootCause()
        .hasMessageContaining("fit it on frames of that size");
  }

  private static List<String> describe(List<Row> rows) {
    return rows.stream()
        .map(
            row ->
                Arrays.<Object>asList(
                        row.getAs("stream"),
                        row.getAs("frame"),
                        row.getAs("time"),
                        row.getAs("source"),
                        Arrays.hashCode(pixels(row, "mask")))
                    .toString())
        .sorted()
        .toList();
  }

  private static byte[] pixels(Row row, String column) {
    return row.<Row>getAs(column).getAs("data");
  }
}
