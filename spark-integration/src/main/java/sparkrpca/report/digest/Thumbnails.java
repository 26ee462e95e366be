package sparkrpca.report.digest;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import sparkrpca.Internal;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.tracks.Box;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;

/**
 * Takes a picture of each event at its peak, with a box around each thing. A picture is held until
 * its event ends or a better one comes, so few are encoded.
 */
@Internal
public final class Thumbnails {
  private static final Color OUTLINE = new Color(0xffd23f);
  private static final int OUTLINE_WIDTH = 2;

  /** Between a thing and its outline, so that a speck can still be seen. */
  private static final int PADDING = 3;

  private record Held(Frame preview, int inputWidth, List<Box> boxes) {}

  private final Map<Long, Held> held = new TreeMap<>();
  private final BiConsumer<Long, byte[]> write;

  /** Hands each JPEG to {@code write}, with the number of its frame. */
  public Thumbnails(BiConsumer<Long, byte[]> write) {
    this.write = write;
  }

  /** Looks at a frame that the tracker has just taken, in which these events ended. */
  public void add(long frame, Separation found, EventTracker tracker, List<Event> ended) {
    if (tracker.isAtPeak()) {
      List<Box> boxes = tracker.visible().stream().map(track -> track.patch().box()).toList();
      held.put(frame, new Held(found.preview(), found.width(), boxes));
    }
    if (held.isEmpty()) {
      return;
    }
    for (Event event : ended) {
      Held picture = held.remove(event.peak());
      if (picture != null) {
        write.accept(event.peak(), encode(picture));
      }
    }
    held.keySet().retainAll(tracker.openPeaks());
  }

  /** Writes the pictures of the events that are still under way. */
  public void finish() {
    held.forEach((frame, picture) -> write.accept(frame, encode(picture)));
    held.clear();
  }

  private static byte[] encode(Held picture) {
    BufferedImage small = Shot.reduced(picture.preview, BufferedImage.TYPE_3BYTE_BGR);
    double scale = (double) small.getWidth() / picture.inputWidth;
    Graphics2D g = small.createGraphics();
    g.setColor(OUTLINE);
    g.setStroke(new BasicStroke(OUTLINE_WIDTH));
    for (Box box : picture.boxes) {
      g.drawRect(
          (int) (scale * box.x()) - PADDING,
          (int) (scale * box.y()) - PADDING,
          (int) (scale * box.width()) + 2 * PADDING,
          (int) (scale * box.height()) + 2 * PADDING);
    }
    g.dispose();
    return ImageEncoder.encode(small, "jpeg");
  }
}
