package sparkrpca.report.digest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongPredicate;
import org.junit.jupiter.api.Test;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.ReportedStream;
import sparkrpca.report.VideoReport;
import sparkrpca.state.StateFormat;

class StreamDigestTest {
  private static final Picture PICTURE = new Picture(320, 240);
  private static final Box BOX = new Box(10, 5, 23, 6);

  @Test
  void theEventsFileHasTheReleasedColumnsFirstAndKeepsNamesAsText() {
    double summer = Instant.parse("2025-06-30T22:30:00Z").getEpochSecond();
    Stamp first = new Stamp(10, 1, summer, "=a,b.mp4", 0.5);
    Stamp last = new Stamp(29, 2.9, summer + 1.9, "c.mp4", 0.4);
    StreamDigest digest =
        new StreamDigest("=cam", 1, 1).addEvents(List.of(activity(7, first, last)));

    byte[] lines = EventsCsv.lines(ReportedStream.of(digest, "cam", ZoneId.of("Europe/Berlin")));

    assertThat(new String(EventsCsv.header(), UTF_8))
        .isEqualTo(
            "stream,kind,first_frame,last_frame,start_time,end_time,x,y,width,height,"
                + "event,start,end,file,file_time,objects,clip\n");
    assertThat(new String(lines, UTF_8))
        .isEqualTo(
            "'=cam,activity,10,29,1,2.9,10,5,23,6,7,2025-07-01T00:30:00.000+02:00,"
                + "2025-07-01T00:30:01.900+02:00,\"'=a,b.mp4\",0.5,1,\n");
  }

  @Test
  void linesOfTheReleaseGainEmptyCellsEvenWhereANameHoldsALineEnd() {
    byte[] narrow = "\"a\n\"\"b\",activity,1\nc,activity,2\n".getBytes(UTF_8);
    assertThat(new String(EventsCsv.widened(narrow), UTF_8))
        .isEqualTo("\"a\n\"\"b\",activity,1,,,,,,,\nc,activity,2,,,,,,,\n");
  }

  @Test
  void partsMergedInAnyOrderAndThroughSavingEqualOnePass() {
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
      assertThat(merged.events()).isNotEmpty().isEqualTo(whole.events());
      assertThat(merged.frames()).isEqualTo(3000);
      assertThat(merged.timeline()).isEqualTo(whole.timeline());
      assertThat(merged.places().heat()).isNotEmpty().isEqualTo(whole.places().heat());
    }
  }

  @Test
  void theReportsPicturesStayUnderTwentyMegabytesHoweverManyThereAre() {
    Moment.Pictures heavy = new Moment.Pictures(new byte[90_000], new byte[90_000], new byte[9000]);
    for (int count : new int[] {1, 10, 250}) {
      List<ReportedStream> streams = new ArrayList<>();
      for (int s = 0; s < count; s++) {
        StreamDigest digest = new StreamDigest("camera " + s, count, 1);
        for (long t = 0; t < 3000.0 / count; t++) {
          Point point = new Point(1000 * t, 1000 * t / 29.97, 1.0 / (t + 3), 3);
          digest.add(point);
          digest.addPictures(new Moment(point, heavy));
          Stamp at = Stamp.of(point.frame(), point.time());
          digest.addEvents(List.of(activity(t + 1, at, at)));
        }
        streams.add(ReportedStream.of(digest, digest.stream(), null));
      }
      VideoReport report =
          new VideoReport(
              streams, Map.of(), List.of(), List.of(), "", (stream, frame) -> heavy.frame());
      assertThat(report.render().length).isBetween(500_000, 20_000_000);
    }
  }

  private static Event activity(long number, Stamp first, Stamp last) {
    return new Event(
        number,
        Event.Kind.ACTIVITY,
        first,
        last,
        PICTURE,
        BOX,
        1,
        0.1,
        first.frame(),
        List.of(List.of(BOX)));
  }

  private static StreamDigest record(long from, long to, LongPredicate active) {
    DigestRecorder recorder = new DigestRecorder(new StreamDigest("cam", 1, 1));
    for (long t = from; t < to; t++) {
      double share = active.test(t) ? 0.1 : 0;
      recorder.add(new FrameRecord("cam", t, t / 10.0, share, List.of(), 2, false, 0), () -> null);
      if (active.test(t) && t % 7 == 0) {
        Stamp at = Stamp.of(t, t / 10.0);
        recorder.digest().addEvents(List.of(activity(t + 1, at, at)));
        recorder.digest().places().visit(PICTURE, new Box((int) t % 300, 5, 20, 20));
      }
    }
    return recorder.finish();
  }
}
