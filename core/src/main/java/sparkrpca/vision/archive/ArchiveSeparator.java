package sparkrpca.vision.archive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.camera.CameraSeparator;
import sparkrpca.vision.camera.Foresight;
import sparkrpca.vision.image.WorkingFrame;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.SceneParts;
import sparkrpca.vision.scene.Stillness;
import sparkrpca.vision.survey.Survey;

/**
 * Separates a stretch of a recording, using its future as well as its past: survey, then track.
 *
 * <p>It first goes through a sparse sample of the hold time before the stretch. That tells it the
 * views that the camera has had and how long each still thing has been there, so its masks hardly
 * depend on where the stretch begins. Every view that it meets is opened from a survey of the
 * frames that follow. It holds a bounded number of frames, however long the recording is.
 *
 * <p>A frame that differs from the last one examined by noise alone is given that frame's result,
 * at next to no cost.
 */
@Internal
public final class ArchiveSeparator {
  /**
   * The frames that are tracked before a stretch, and those that are held ready after the present.
   */
  private static final int CONTEXT_FRAMES = 64;

  /** Working pixels in a stretch: enough that the survey is a small part of the work. */
  private static final long STRETCH_PIXELS = 600_000_000;

  private static final int LONGEST_STRETCH = 2500;

  /** A view is surveyed over this share of the hold time. What stands for all of it is parked. */
  private static final double PARKED_SHARE = 1 / 3.0;

  private static final int SHORTEST_SURVEY = 100;

  /** The most samples in a survey, after the first few frames of its view. */
  private static final int SURVEY_SAMPLES = 19;

  /**
   * At a very large working size they hold at most so many values, but are never fewer than that.
   */
  private static final int SURVEY_VALUES = 8_000_000;

  private static final int FEWEST_SAMPLES = 5;

  /** A view's first few frames are this far apart, if the recording is long enough. */
  private static final int OPENING_STEP = 6;

  private final SeparatorSettings settings;
  private final SceneParts parts;
  private final Surveyor surveyor;
  private final FrameSource source;
  private final SparseSample sample;
  private final List<WorkingFrame> queue = new ArrayList<>();
  private @Nullable Subspace model;
  private @Nullable CameraSeparator camera;
  private Iterator<WorkingFrame> unread = Collections.emptyIterator();
  private long lastNumber;

  /** Fits the model of a view to some of its frames, as {@link Survey#fit} does. */
  public interface Surveyor {
    Optional<Subspace> fit(List<Frame> frames, WorkingSize size);
  }

  public ArchiveSeparator(SeparatorSettings settings, FrameSource source) {
    this(settings, SceneParts.STANDARD, Survey::fit, source);
  }

  /** A separator built from other parts. */
  public ArchiveSeparator(
      SeparatorSettings settings, SceneParts parts, Surveyor surveyor, FrameSource source) {
    this.surveyor = surveyor;
    Trackers.check(settings.tracker());
    this.settings = settings;
    this.parts = parts;
    this.source = source;
    sample = new SparseSample(source, settings);
  }

  /** The frames that one task should take of a long video of this size. */
  public static int stretchFrames(int width, int height) {
    long frames = STRETCH_PIXELS / WorkingSize.of(width, height, true, 0).pixels();
    return (int) Math.min(LONGEST_STRETCH, frames);
  }

  /** The frames that should be given on each side of a stretch. */
  public static int contextFrames() {
    return CONTEXT_FRAMES;
  }

  /** The farthest that the survey reads to either side of a stretch. */
  public static long reach(SeparatorSettings settings) {
    return history(settings) + 2 * CONTEXT_FRAMES + SHORTEST_SURVEY;
  }

  /**
   * Opens the first view from this batch fit of {@link sparkrpca.vision.Separator#sample samples},
   * not a survey. A view of another size or colour is surveyed all the same.
   */
  public void start(Subspace batchModel) {
    model = batchModel;
  }

  /** Separates all of the recording. */
  public void separate(ObjLongConsumer<Separation> sink) {
    separate(0, source.frames(), sink);
  }

  /** Separates frames {@code from} up to {@code to}, reading them from the source too. */
  public void separate(long from, long to, ObjLongConsumer<Separation> sink) {
    long first = Math.max(0, from - CONTEXT_FRAMES);
    Iterator<WorkingFrame> frames =
        LongStream.range(first, source.frames())
            .mapToObj(number -> source.read(number, settings))
            .takeWhile(Objects::nonNull)
            .iterator();
    separate(frames, first, from, to, sink);
  }

  /**
   * Separates frames {@code from} up to {@code to}. Call it once.
   *
   * @param frames the stretch with its context, in order
   * @param first the number of the first of those
   * @param sink takes each result with its frame's number
   */
  public void separate(
      Iterator<WorkingFrame> frames,
      long first,
      long from,
      long to,
      ObjLongConsumer<Separation> sink) {
    if (!frames.hasNext()) {
      return;
    }
    unread = frames;
    WorkingFrame examined = frames.next();
    recall(first, examined.size());
    Supplier<Separation> result = step(examined, first);
    for (long number = first; number < to; number++) {
      if (number > first) {
        if (queue.isEmpty() && !frames.hasNext()) {
          return;
        }
        WorkingFrame frame = queue.isEmpty() ? frames.next() : queue.remove(0);
        // A scene change belongs to one frame, so its result stands for no other.
        if (!isQuiet(frame, number, examined) || result.get().sceneChange()) {
          result = step(frame, number);
          examined = frame;
        }
      }
      if (number >= from) {
        sink.accept(result.get(), number);
      }
    }
  }

  /** Whether the result of the frame last examined stands for this one. */
  private boolean isQuiet(WorkingFrame frame, long number, WorkingFrame examined) {
    boolean standsIn = frame.equals(examined);
    return standsIn
        || (camera != null
            && number - lastNumber < Stillness.PERIOD
            && frame.fits(examined.size())
            && camera
                .stillness()
                .filter(test -> test.holds(examined.frame(), frame.frame()))
                .isPresent());
  }

  /** Frames are decoded ahead only when they are asked for. */
  private void readAhead() {
    while (queue.size() < CONTEXT_FRAMES && unread.hasNext()) {
      queue.add(unread.next());
    }
  }

  /** Whatever came before this has joined the background. */
  private static long history(SeparatorSettings settings) {
    return settings.holdFrames() + 2L * SparseSample.STEP;
  }

  /** Goes through the sample of the history before a frame. */
  private void recall(long first, WorkingSize size) {
    for (long number :
        sample.between(Math.max(0, first - history(settings)), first, size.inputPixels())) {
      sample.read(number).ifPresent(frame -> step(frame, number));
    }
  }

  private Supplier<Separation> step(WorkingFrame frame, long number) {
    sample.dropBefore(number);
    CameraSeparator current = camera;
    boolean resized = current != null && !frame.fits(current.size());
    int elapsed = current == null ? 1 : (int) Math.min(Integer.MAX_VALUE, number - lastNumber);
    if (current == null || resized) {
      current = new CameraSeparator(settings, parts, frame.size());
      camera = current;
    }
    lastNumber = number;
    return current.next(
        frame.frame(), elapsed, new Future(frame.frame(), number, current.size()), resized);
  }

  /**
   * What follows one frame. In the history before a stretch, the stretch's own first frames stand
   * in for the next few, as they are decoded anyway.
   */
  private final class Future implements Foresight {
    private final Frame present;
    private final long number;
    private final WorkingSize size;

    Future(Frame present, long number, WorkingSize size) {
      this.present = present;
      this.number = number;
      this.size = size;
    }

    @Override
    public List<Frame> ahead() {
      readAhead();
      return queue.stream().takeWhile(next -> next.fits(size)).map(WorkingFrame::frame).toList();
    }

    @Override
    public Optional<Opening> survey() {
      readAhead();
      List<Frame> samples = Survey.alike(present, read(surveyed()), size);
      Optional<Subspace> fit =
          model == null || model.features() != size.features()
              ? surveyor.fit(samples, size)
              : Optional.of(model);
      model = null;
      return fit.map(found -> new Opening(found, lessons(samples)));
    }

    /** The first few frames from here, and then evenly spread ones. */
    private List<Long> surveyed() {
      long span = Math.max(SHORTEST_SURVEY, (long) (PARKED_SHARE * settings.holdFrames()));
      long step =
          Math.max(1, Math.min(OPENING_STEP, (source.frames() - number) / SparseSample.STEP));
      List<Long> numbers = new ArrayList<>(List.of(number, number + step, number + 2 * step));
      List<Long> later = sample.between(number + 2 * step + 1, number + span, size.inputPixels());
      int affordable = Math.max(FEWEST_SAMPLES, SURVEY_VALUES / size.features());
      int count = Math.min(Math.min(SURVEY_SAMPLES, affordable), later.size());
      IntStream.rangeClosed(1, count)
          .forEach(k -> numbers.add(later.get(k * later.size() / count - 1)));
      return numbers;
    }

    private List<Frame> read(List<Long> numbers) {
      List<Frame> frames = new ArrayList<>();
      for (long wanted : numbers) {
        if (wanted == number) {
          frames.add(present);
        } else {
          Optional<WorkingFrame> frame =
              wanted - number <= queue.size()
                  ? Optional.of(queue.get((int) (wanted - number - 1)))
                  : sample.read(wanted);
          frame.filter(found -> found.fits(size)).ifPresent(found -> frames.add(found.frame()));
        }
      }
      return frames;
    }

    /** The far samples, and then every frame back to the present. */
    private List<Frame> lessons(List<Frame> samples) {
      List<Frame> near = Survey.alike(present, ahead().stream().distinct().toList(), size);
      List<Frame> lessons = new ArrayList<>(near);
      samples.stream().skip(1).filter(frame -> !near.contains(frame)).forEach(lessons::add);
      Collections.reverse(lessons);
      return lessons;
    }
  }
}
