package sparkrpca.report;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.archive.Stamps;
import sparkrpca.datasets.MaskScore;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.recordings.ClockSource;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.report.digest.StreamDigest;

/**
 * A stream as the events file and the report see it.
 *
 * @param camera its row of the timeline, which a recording's streams share
 * @param folder where its files are, within the output folder
 * @param counts how many events it has of a kind
 * @param events gives them in order, as often as it is asked
 * @param details fetches a digest with its details; few streams are asked
 * @param zone of its wall clock; null if the camera's clock is all that is known
 * @param recorded the spans of wall-clock time that it covers, if known
 * @param score against its ground truth; of no frames if it has none
 * @param clips by an event's number, its clip within the output folder, or an empty text
 * @param overlayTimes by one of its times, the second at which an overlay shows that
 */
@Internal
public record ReportedStream(
    String camera,
    String folder,
    String name,
    long frames,
    ToLongFunction<Event.Kind> counts,
    Supplier<Stream<Event>> events,
    Supplier<StreamDigest> details,
    @Nullable ZoneId zone,
    List<Span> recorded,
    MaskScore score,
    LongFunction<String> clips,
    DoubleUnaryOperator overlayTimes) {

  /** A time without a gap. */
  public record Span(Instant start, Instant end) {}

  /** A stream that is a camera of its own, with no clips, overlay or score. */
  public static ReportedStream of(StreamDigest digest, String folder, @Nullable ZoneId zone) {
    return new ReportedStream(
        digest.stream(),
        folder,
        digest.stream(),
        digest.frames(),
        digest::count,
        () -> digest.events().stream(),
        () -> digest,
        zone,
        List.of(),
        MaskScore.EMPTY,
        number -> "",
        time -> Double.NaN);
  }

  String clip(Event event) {
    return event.kind() == Event.Kind.ACTIVITY ? clips.apply(event.number()) : "";
  }

  /** A frame's wall clock in ISO 8601; empty if unknown. */
  String iso(Stamp stamp) {
    return new Timeline(List.of(), ClockSource.NONE, zone).iso(Stamps.clock(stamp));
  }
}
