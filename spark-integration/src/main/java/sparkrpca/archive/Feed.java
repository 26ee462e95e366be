package sparkrpca.archive;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingFrame;

/**
 * A run of a reader's frames, for a separator. An unreadable frame is stood in for by the one
 * before it, so that counting frames gives their numbers; unreadable frames at the start are left
 * out.
 */
@Internal
public final class Feed implements Iterator<WorkingFrame> {
  /** Where a frame that was handed out belongs. */
  public record Label(long number, @Nullable Double time, String name, boolean readable) {}

  private final FrameReader reader;
  private final SeparatorSettings settings;
  private final long end;
  private final Consumer<DecodedFrame> onRead;
  private final Deque<Label> labels = new ArrayDeque<>();
  private long number;
  private @Nullable DecodedFrame upcoming;
  private @Nullable WorkingFrame last;

  /** Frames {@code begin} to {@code end}, the latter excluded. Each is shown to {@code onRead}. */
  Feed(
      FrameReader reader,
      SeparatorSettings settings,
      long begin,
      long end,
      Consumer<DecodedFrame> onRead) {
    this.reader = reader;
    this.settings = settings;
    this.end = end;
    this.onRead = onRead;
    number = begin;
    do {
      upcoming = read();
    } while (upcoming != null && upcoming.image() == null);
  }

  /** The number of the frame that comes next. */
  long position() {
    return upcoming == null ? number : upcoming.number();
  }

  /** The label of a frame that was handed out. Ask in order. */
  Label label(long frame) {
    while (labels.getFirst().number() < frame) {
      labels.removeFirst();
    }
    return labels.getFirst();
  }

  @Override
  public boolean hasNext() {
    return upcoming != null;
  }

  @Override
  public WorkingFrame next() {
    DecodedFrame slot = upcoming;
    last = slot == null || slot.image() == null ? last : slot.image().toWorking(settings);
    WorkingFrame frame = last;
    if (slot == null || frame == null) {
      throw new NoSuchElementException();
    }
    labels.addLast(new Label(slot.number(), slot.time(), slot.name(), slot.image() != null));
    upcoming = read();
    return frame;
  }

  private @Nullable DecodedFrame read() {
    stopIfKilled();
    DecodedFrame slot = number < end ? reader.read(number) : null;
    if (slot != null) {
      number++;
      onRead.accept(slot);
    }
    return slot;
  }

  /** Spark only raises a flag to end a cancelled task, or the slower of two attempts. */
  public static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.killTaskIfInterrupted();
    }
  }
}
