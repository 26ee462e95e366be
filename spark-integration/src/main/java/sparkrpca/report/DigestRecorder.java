package sparkrpca.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Fills a {@link StreamDigest} from frames in order. Only pictures that are kept are encoded. */
@Internal
public final class DigestRecorder {
  /** A frame replaces the one held only if it is this much busier, which bounds the copying. */
  private static final double BUSIER = 1.15;

  /** How far back the start of a scene change can be timed. */
  private static final int RECENT_FRAMES = 256;

  private record Held(Point point, @Nullable Shot shot) {
    Moment encode() {
      return new Moment(point, shot == null ? null : shot.encode());
    }
  }

  private final StreamDigest digest;
  private final Deque<Point> recent = new ArrayDeque<>();
  private @Nullable Held inStretch;
  private @Nullable Event event;
  private @Nullable Held inEvent;

  public DigestRecorder(StreamDigest digest) {
    this.digest = digest;
  }

  /** Adds a frame. The supplier is asked for its pictures only now and then, and may have none. */
  public void add(FrameRecord record, Supplier<@Nullable Shot> shot) {
    Point point = Point.of(record);
    digest.add(point);
    recent.addLast(point);
    if (recent.size() > RECENT_FRAMES) {
      recent.removeFirst();
    }
    Peaks gallery = digest.gallery();
    if (inStretch != null
        && gallery.stretchOf(inStretch.point.frame()) != gallery.stretchOf(point.frame())) {
      closeStretch();
    }
    inStretch = busier(inStretch, point, shot);
    if (record.sceneChange()) {
      Point began =
          recent.stream()
              .skip(Math.max(0, recent.size() - 1 - record.changeLag()))
              .findFirst()
              .orElse(point);
      digest.add(new Event(true, began, point, new long[0], new Held(point, shot.get()).encode()));
    }
    if (!record.blobs().isEmpty()) {
      if (event != null && !event.reaches(point)) {
        closeEvent();
      }
      Event now = Event.activity(point, record.blobs());
      event = event == null ? now : event.join(now);
      inEvent = busier(inEvent, point, shot);
    }
  }

  /** The digest, with all that was added. */
  public StreamDigest finish() {
    closeStretch();
    closeEvent();
    return digest;
  }

  private static Held busier(@Nullable Held held, Point point, Supplier<@Nullable Shot> shot) {
    return held == null || point.share() > BUSIER * held.point.share()
        ? new Held(point, shot.get())
        : held;
  }

  private void closeStretch() {
    if (inStretch != null && inStretch.shot != null) {
      digest.gallery().add(inStretch.encode());
    }
    inStretch = null;
  }

  private void closeEvent() {
    if (event != null && inEvent != null) {
      digest.add(event.withPeak(inEvent.encode()));
    }
    event = null;
    inEvent = null;
  }
}
