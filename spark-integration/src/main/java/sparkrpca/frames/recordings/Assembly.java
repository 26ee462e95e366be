package sparkrpca.frames.recordings;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clock.Bound;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.clock.Dated;
import sparkrpca.frames.clock.Schedule;
import sparkrpca.frames.clock.Schedule.Slot;
import sparkrpca.frames.clock.Seconds;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.recordings.Recording.Part;
import sparkrpca.frames.recordings.Timeline.Segment;
import sparkrpca.storage.Storage;

/** Lays one camera's files end to end, and keeps the frames that are in the user's range. */
final class Assembly {

  /** Times are shown to the millisecond, so a frame this close to a bound is on it. */
  private static final double ROUNDING_SECONDS = 5e-4;

  /** A file with the times of its photographs, or of its start. */
  private record Placed(Input input, Clip clip, List<Slot> slots) {

    Instant start() {
      return slots.get(0).start();
    }

    boolean isPhotographs() {
      return !input.images().isEmpty();
    }
  }

  private final Storage storage;
  private final FootageSettings settings;
  private final OpenedCamera camera;
  private final Schedule schedule;
  private final List<Placed> placed = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>();
  private final List<Input> inputs = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private long nextFrame;
  private long framesBefore;

  Assembly(Storage storage, FootageSettings settings, OpenedCamera camera) {
    this.storage = storage;
    this.settings = settings;
    this.camera = camera;
    List<Dated> dated = camera.files().stream().flatMap(file -> dated(file).stream()).toList();
    schedule = Schedule.of(dated, camera.first(), settings.clock(), this::written);
    int next = 0;
    for (OpenedCamera.File file : camera.files()) {
      int count = file.opened().readings().size();
      List<Slot> slots = schedule.slots().subList(next, next + count);
      placed.add(new Placed(file.member().input(), file.opened().clip(), slots));
      next += count;
    }
    // Names sort wrongly across a change of the clocks; numbers never do.
    if (camera.files().stream().allMatch(file -> file.opened().source() == ClockSource.NAME)) {
      placed.sort(Comparator.comparing(Placed::start));
    }
  }

  /** Why the user's range cannot be applied to this camera, if it cannot. */
  Optional<String> obstacle() {
    boolean clocked = schedule.slots().stream().anyMatch(Slot::known);
    boolean timed =
        placed.stream().allMatch(file -> file.clip.seconds() > 0)
            || camera.files().stream()
                .allMatch(
                    f ->
                        f.opened().source() != ClockSource.NONE
                            && !f.member().input().images().isEmpty());
    for (Bound bound : settings.clock().bounds()) {
      if (!timed) {
        return Optional.of("has no times for " + bound.words() + "; give --fps");
      } else if (bound.clock() != null && !clocked) {
        return Optional.of(
            "has no wall-clock times for " + bound.words() + "; give --start-time, or an offset");
      }
    }
    return Optional.empty();
  }

  /** What the user should know, each as the end of a sentence about the camera. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>(schedule.doubts());
    if (camera.files().stream().anyMatch(file -> file.opened().rateIsGuessed())) {
      doubts.add(
          "states no frame rate, so 25 frames a second is assumed; give --fps if that is wrong");
    }
    if (settings.clock().start() != null && ownSource() == ClockSource.NONE) {
      if (schedule.slots().stream().anyMatch(slot -> !slot.known())) {
        doubts.add(
            "has wall-clock times only as far as its frames are known to follow one another; images need --fps");
      } else if (placed.size() > 1) {
        doubts.add(
            "has files without times of their own, which are taken to follow one another without gaps");
      }
    }
    firstStepBack()
        .ifPresent(
            file ->
                doubts.add(
                    "has photographs that are read in the order of their names, though their times go back, first at "
                        + file));
    return doubts;
  }

  /** The first photograph that was taken before the one that it follows. */
  private Optional<String> firstStepBack() {
    Instant last = Instant.MIN;
    for (Segment segment : segments) {
      Instant clock = segment.clock();
      if (clock != null) {
        if (segment.seconds() == 0 && clock.isBefore(last)) {
          return Optional.of(segment.file());
        }
        last = clock;
      }
    }
    return Optional.empty();
  }

  /** When its footage starts and ends, in words. */
  String extent() {
    Placed last = placed.get(placed.size() - 1);
    Instant end =
        last.isPhotographs()
            ? last.slots.get(last.slots.size() - 1).start()
            : Seconds.after(last.start(), last.clip.seconds());
    Timeline shown = new Timeline(List.of(), ClockSource.NONE, schedule.zone());
    return schedule.slots().get(0).known()
        ? "starts at " + shown.iso(schedule.origin())
        : String.format(Locale.ROOT, "lasts %.1f s", Seconds.between(schedule.origin(), end));
  }

  /**
   * The recording; empty if it has no frame in the range. Call it once.
   *
   * @param position of the recording
   * @param firstStream the position of its first stream
   */
  Optional<Recording> build(String name, int position, int firstStream) {
    ClockSettings clock = settings.clock();
    Instant from = clock.from() == null ? Instant.MIN : schedule.at(clock.from(), false);
    Instant to = clock.to() == null ? Instant.MAX : schedule.at(clock.to(), true);
    Instant ended = schedule.origin();
    double time = 0;
    for (Placed file : placed) {
      double gap = Seconds.between(ended, file.start());
      time += gap >= Seconds.SLACK && !file.isPhotographs() ? gap : 0;
      if (file.isPhotographs()) {
        addPhotographs(file, time, from, to);
      } else {
        addVideo(file, time, from, to);
      }
      framesBefore += parts.isEmpty() ? file.clip.frames() : 0;
      time += file.clip.seconds();
      ended = Seconds.after(file.start(), file.clip.seconds());
    }
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    Clip first = parts.get(0).clip();
    return Optional.of(
        new Recording(
            position,
            name,
            commonPath(),
            nextFrame,
            time,
            first.width(),
            first.height(),
            List.copyOf(parts),
            streams(name, firstStream),
            new Timeline(List.copyOf(segments), source(), schedule.zone())));
  }

  private void addVideo(Placed file, double start, Instant from, Instant to) {
    Clip clip = file.clip;
    Instant end = Seconds.after(file.start(), clip.seconds());
    if (!to.isAfter(file.start()) || (clip.seconds() > 0 && !from.isBefore(end))) {
      return;
    }
    double begin = from.isAfter(file.start()) ? Seconds.between(file.start(), from) : 0;
    double finish = to.isBefore(end) ? Seconds.between(file.start(), to) : clip.seconds();
    long first = begin > 0 ? frameAt(clip, begin) : 0;
    long count = (to.isBefore(end) ? frameAt(clip, finish) : clip.frames()) - first;
    if (count > 0) {
      Instant clock = file.slots.get(0).known() ? Seconds.after(file.start(), begin) : null;
      segments.add(
          new Segment(clip.path(), nextFrame, count, start + begin, finish - begin, begin, clock));
      addPart(file, first, count, start);
    }
  }

  private void addPhotographs(Placed file, double start, Instant from, Instant to) {
    IntSummaryStatistics within =
        IntStream.range(0, file.slots.size())
            .filter(i -> isWithin(file.slots.get(i).start(), from, to))
            .summaryStatistics();
    if (within.getCount() == 0) {
      return;
    }
    double interval = file.clip.seconds() / file.clip.frames();
    for (int i = within.getMin(); i <= within.getMax(); i++) {
      Slot slot = file.slots.get(i);
      String path = Storage.child(file.input.path(), file.input.images().get(i));
      segments.add(
          Segment.ofPhotograph(
              path,
              nextFrame + i - within.getMin(),
              start + i * interval,
              slot.known() ? slot.start() : null));
    }
    addPart(file, within.getMin(), within.getMax() + 1L - within.getMin(), start);
  }

  private static boolean isWithin(Instant time, Instant from, Instant to) {
    Instant rounded = Seconds.after(time, ROUNDING_SECONDS);
    return !rounded.isBefore(from) && rounded.isBefore(to);
  }

  private void addPart(Placed file, long skipped, long count, double start) {
    parts.add(new Part(file.clip, nextFrame, count, skipped, start));
    inputs.add(file.input);
    nextFrame += count;
  }

  /** The first frame that is shown at or after a time. */
  private long frameAt(Clip file, double seconds) {
    Clip clip = new ShelvedClip.Fetcher(storage).apply(file);
    long number = clip.keyFrameBefore(seconds);
    try (FrameReader reader = clip.reader(storage, Image.Layout.PLANES)) {
      for (DecodedFrame frame; (frame = reader.read(number)) != null; number++) {
        if (frame.time() == null || frame.time() > seconds - ROUNDING_SECONDS) {
          break;
        }
      }
    }
    return number;
  }

  private List<RecordedStream> streams(String name, int firstPosition) {
    List<RecordedStream> streams = new ArrayList<>();
    boolean one = settings.joining() == FootageSettings.Joining.STREAM;
    for (Part part : one ? parts.subList(0, 1) : parts) {
      Input input = inputs.get(streams.size());
      streams.add(
          new RecordedStream(
              firstPosition + streams.size(),
              one ? name : input.stream(),
              one ? commonPath() : input.path(),
              input.truth(),
              part.clip().width(),
              part.clip().height(),
              part.first(),
              one ? nextFrame : part.first() + part.frames(),
              part.skipped() + (one ? framesBefore : 0),
              one ? 0 : part.start()));
    }
    return streams;
  }

  private ClockSource source() {
    if (segments.stream().allMatch(segment -> segment.clock() == null)) {
      return ClockSource.NONE;
    }
    return settings.clock().start() == null ? ownSource() : ClockSource.START_TIME;
  }

  private ClockSource ownSource() {
    return camera.files().stream()
        .map(file -> file.opened().source())
        .min(Comparator.naturalOrder())
        .orElseThrow();
  }

  private String commonPath() {
    String path = inputs.get(0).path();
    for (Input input : inputs) {
      while (!Storage.within(input.path(), path) && path.lastIndexOf('/') > 0) {
        path = Storage.parent(path);
      }
    }
    return path;
  }

  private Optional<Instant> written(String file) {
    return storage.stat(file).map(entry -> Instant.ofEpochMilli(entry.modified()));
  }

  private static List<Dated> dated(OpenedCamera.File file) {
    Clip clip = file.opened().clip();
    List<@Nullable ClockReading> readings = file.opened().readings();
    List<String> images = file.member().input().imagePaths();
    if (images.isEmpty()) {
      return List.of(new Dated(clip.path(), clip.seconds(), readings.get(0), file.member().part()));
    }
    return IntStream.range(0, images.size())
        .mapToObj(
            i -> new Dated(images.get(i), clip.seconds() / clip.frames(), readings.get(i), -1))
        .toList();
  }
}
