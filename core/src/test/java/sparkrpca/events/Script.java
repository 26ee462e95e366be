package sparkrpca.events;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.vision.Blob;

/** Blobs as a separator would give them, placed in a picture of 640 x 360 and scaled to another. */
final class Script {
  static final int HOLD_FRAMES = 1800;

  private final List<List<Blob>> blobs = new ArrayList<>();
  private final Random random;
  private final int height;
  private IntFunction<Stamp> stamps;

  Script(int frames, double rate, int height, long seed) {
    this.height = height;
    random = new Random(seed);
    stamps = frame -> Stamp.of(frame, frame / rate);
    for (int frame = 0; frame < frames; frame++) {
      blobs.add(new ArrayList<>());
    }
  }

  /** Photographs with no frame rate, taken at these seconds since 1970, or NaN. */
  Script photographedAt(IntToDoubleFunction clock) {
    stamps = frame -> new Stamp(frame, Double.NaN, clock.applyAsDouble(frame), "", Double.NaN);
    return this;
  }

  /** Frames that keep their rate, and were taken at these seconds since 1970. */
  Script filmedAt(IntToDoubleFunction clock) {
    IntFunction<Stamp> timed = stamps;
    stamps =
        frame ->
            new Stamp(frame, timed.apply(frame).time(), clock.applyAsDouble(frame), "", Double.NaN);
    return this;
  }

  /** A rounded thing with its centre here. */
  Script put(int frame, double x, double y, double width, double tall) {
    double scale = height / 360.0;
    int w = (int) Math.max(1, Math.round(scale * width));
    int h = (int) Math.max(1, Math.round(scale * tall));
    int left = (int) Math.round(scale * x - w / 2.0);
    int top = (int) Math.round(scale * y - h / 2.0);
    if (frame < blobs.size() && x >= 0 && x < 640 && y >= 0 && y < 360) {
      blobs.get(frame).add(new Blob(left, top, w, h, Math.max(1, w * h * 4 / 5)));
    }
    return this;
  }

  /** A person with a wavering outline, from one frame to another, both included. */
  Script walk(int first, int last, double fromX, double toX, double y) {
    for (int frame = first; frame <= last; frame++) {
      double x = fromX + (toX - fromX) * (frame - first) / Math.max(1, last - first);
      put(frame, x, y, 26 + random.nextInt(3), 80 + random.nextInt(3));
    }
    return this;
  }

  /** The digits that differ from those of the background, which shows 23:59:30 as frame 0 does. */
  Script clock(int framesASecond, double y, double digit) {
    for (int frame = 0; frame < blobs.size(); frame++) {
      int second = (86_370 + frame / framesASecond) % 86_400;
      String face = "%02d:%02d:%02d".formatted(second / 3600, second / 60 % 60, second % 60);
      for (int i = 0; i < face.length(); i++) {
        if (face.charAt(i) != "23:59:30".charAt(i)) {
          Random shape = new Random(face.charAt(i) * 7919L);
          put(
              frame,
              100 + digit * (0.8 * i + 0.2 * shape.nextDouble()),
              y,
              digit * (0.3 + 0.3 * shape.nextDouble()),
              digit * (0.6 + 0.4 * shape.nextDouble()));
        }
      }
    }
    return this;
  }

  Script rain(int streaks) {
    for (int frame = 0; frame < blobs.size(); frame++) {
      for (int i = 0; i < streaks; i++) {
        put(frame, random.nextInt(640), random.nextInt(360), 4, 20 + random.nextInt(40));
      }
    }
    return this;
  }

  /** Flakes that flutter down, a new one in every so many frames. */
  Script snow(int every) {
    for (int first = -100; first < blobs.size(); first += every) {
      double x = random.nextInt(640);
      double speed = 3 + 6 * random.nextDouble();
      int size = 3 + random.nextInt(6);
      for (int age = Math.max(0, -first); age * speed < 360; age++) {
        put(first + age, x + age + 5 * Math.sin(age / 5.0), age * speed, size, size);
      }
    }
    return this;
  }

  /** Bright spots that dart about and never fly straight. */
  Script insects(int every) {
    for (int first = 0; first < blobs.size(); first += every) {
      double x = random.nextInt(640);
      double y = random.nextInt(360);
      double heading = 2 * Math.PI * random.nextDouble();
      double speed = 25 + random.nextInt(40);
      int size = 4 + random.nextInt(18);
      for (int age = 0, life = 2 + random.nextInt(15); age < life; age++) {
        put(first + age, x, y, size, size);
        heading += (random.nextBoolean() ? 1 : -1) * (0.3 + random.nextDouble());
        x += speed * Math.cos(heading);
        y += speed * Math.sin(heading);
      }
    }
    return this;
  }

  /** Blocks that an encoder leaves in place for a while. */
  Script compressionNoise() {
    for (int first = 0; first < blobs.size(); first += 2) {
      double x = 16 * random.nextInt(40);
      double y = 16 * random.nextInt(22);
      for (int age = 0, life = 1 + random.nextInt(50); age < life; age++) {
        put(first + age, x + random.nextInt(3), y, 6 + random.nextInt(9), 6 + random.nextInt(9));
      }
    }
    return this;
  }

  List<Observation> frames() {
    List<Observation> frames = new ArrayList<>();
    Picture picture = new Picture(height * 16 / 9, height);
    for (List<Blob> found : blobs) {
      found.sort(Comparator.comparingInt(blob -> -blob.area()));
      frames.add(
          new Observation(stamps.apply(frames.size()), picture, found, Observation.NO_CHANGE));
    }
    return frames;
  }

  /** A tracker that has taken every frame. */
  EventTracker run() {
    EventTracker tracker = new EventTracker(HOLD_FRAMES);
    frames().forEach(tracker::next);
    tracker.finish();
    return tracker;
  }

  /** Each as its kind and its frames, in order of the first. */
  List<String> events() {
    return run().take().events().stream()
        .sorted(Comparator.comparingLong(event -> event.first().frame()))
        .map(e -> e.kind().label() + " " + e.first().frame() + "-" + e.last().frame())
        .toList();
  }
}
