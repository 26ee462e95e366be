package sparkrpca.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Blob;

class StreamDigestTest {
  @Test
  void eventsHaveTheirFramesTimesAndBoxesAndAShortPauseJoinsThem() throws IOException {
    LongPredicate active = t -> (t >= 10 && t < 20) || (t >= 25 && t < 30) || (t >= 60 && t < 62);
    assertThat(csv(record(0, 100, active)).lines())
        .containsExactly(
            "stream,kind,first_frame,last_frame,start_time,end_time,x,y,width,height",
            "'=cam,activity,10,29,1,2.9,10,5,23,6",
            "'=cam,activity,60,61,6,6.1,60,5,5,6",
            "'=cam,scene_change,77,80,7.7,8,,,,");
  }

  @Test
  void partsMergedInAnyOrderAndThroughSavingEqualOnePass() throws IOException {
    Random random = new Random(9);
    for (int trial = 0; trial < 20; trial++) {
      long salt = random.nextLong();
      LongPredicate active = t -> new Random(salt + t / 7 * 7919).nextInt(3) == 0;
      long a = 100L + random.nextInt(1000);
      long b = a + 1 + random.nextInt(1000);
      StreamDigest whole = record(0, 3000, active);
      StreamDigest saved =
          StreamDigest.restore(
              StateFormat.decode(StateFormat.encode(record(0, a, active).save()), "digest"));
      StreamDigest merged = record(b, 3000, active).merge(saved).merge(record(a, b, active));
      assertThat(csv(merged)).isEqualTo(csv(whole));
      assertThat(merged.frames()).isEqualTo(3000);
      assertThat(merged.timeline().moments()).containsExactlyElementsOf(whole.timeline().moments());
    }
  }

  @Test
  void theReportStaysUnderTwentyMegabytesHoweverMuchThereIs() {
    Moment.Pictures heavy = new Moment.Pictures(new byte[90_000], new byte[90_000], new byte[9000]);
    for (int streams : new int[] {1, 10, 250}) {
      List<StreamDigest> digests = new ArrayList<>();
      for (int s = 0; s < streams; s++) {
        StreamDigest digest = new StreamDigest("camera " + s, streams, 1);
        for (long t = 0; t < 3000 / Math.sqrt(streams); t++) {
          Point point = new Point(1000 * t, 1000 * t / 29.97, 1.0 / (t + 3), 3);
          digest.add(point);
          digest.gallery().add(new Moment(point, heavy));
          digest.add(
              Event.activity(point, List.of(new Blob(1, 2, 3, 4, 5)))
                  .withPeak(new Moment(point, heavy)));
        }
        digests.add(digest);
      }
      assertThat(VideoReport.render(digests, Map.of(), Map.of(), List.of(), null).length)
          .isBetween(500_000, 20_000_000);
    }
  }

  private static StreamDigest record(long from, long to, LongPredicate active) {
    DigestRecorder recorder = new DigestRecorder(new StreamDigest("=cam", 1, 1));
    for (long t = from; t < to; t++) {
      List<Blob> blobs = active.test(t) ? List.of(new Blob((int) t, 5, 4, 6, 24)) : List.of();
      recorder.add(
          new FrameRecord(
              "=cam", t, t / 10.0, blobs.size() / 10.0, blobs, 2, t == 80, t == 80 ? 3 : 0),
          () -> null);
    }
    return recorder.finish();
  }

  private static String csv(StreamDigest digest) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    EventsCsv.write(List.of(digest), out);
    return out.toString(UTF_8);
  }
}
