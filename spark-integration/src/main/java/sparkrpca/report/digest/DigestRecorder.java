package sparkrpca.report.digest;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * Fills a {@link StreamDigest}'s timeline and gallery from frames in order. Only pictures that are
 * kept are encoded.
 */
@Internal
public final class DigestRecorder {
  /** A frame replaces the one held only if it is this much busier, which bounds the copying. */
  private static final double BUSIER = 1.15;

  private record Held(Point point, @Nullable Shot shot) {}

  private final StreamDigest digest;
  private @Nullable Held held;

  public DigestRecorder(StreamDigest digest) {
    this.digest = digest;
  }

  /** The digest as far as it has been filled. */
  public StreamDigest digest() {
    return digest;
  }

  /** Adds a frame. The supplier is asked for its pictures only now and then, and may have none. */
  public void add(FrameRecord record, Supplier<@Nullable Shot> shot) {
    Point point = Point.of(record);
    digest.add(point);
    if (held != null
        && digest.galleryPlace(held.point.frame()) != digest.galleryPlace(point.frame())) {
      keepHeld();
    }
    if (held == null || point.share() > BUSIER * held.point.share()) {
      held = new Held(point, shot.get());
    }
  }

  /** The digest, with all that was added. */
  public StreamDigest finish() {
    keepHeld();
    return digest;
  }

  private void keepHeld() {
    if (held != null && held.shot != null) {
      digest.places().compare(held.shot);
      digest.addPictures(new Moment(held.point, held.shot.encode()));
    }
    held = null;
  }
}
