package sparkrpca.jobs.stream;

import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.layouts.NameClocks;
import sparkrpca.state.SavedState;

/** Tells when a live camera's frames were taken, and where they are in their files. */
final class CameraClock {
  private static final String FILE = "file";
  private static final String FILE_START = "fileStart";
  private static final String FILE_CLOCK = "fileClock";

  /** The file that is being read, and the stream's time at its first frame. */
  private String file = "";

  private double fileStart = Double.NaN;

  /** The time in its name, in seconds since 1970 as if the camera's clock showed UTC. */
  private double fileClock = Double.NaN;

  /** Whether the first frame of the next file will be seen, as it is not after release 1.0. */
  private boolean inStep;

  CameraClock(@Nullable SavedState saved) {
    inStep = saved == null || saved.has(FILE);
    if (saved != null && saved.has(FILE)) {
      file = saved.getString(FILE);
      fileStart = saved.getDouble(FILE_START);
      fileClock = saved.getDouble(FILE_CLOCK);
    }
  }

  /** For a Kafka record with this timestamp, in milliseconds since 1970. */
  static Stamp ofRecord(long frame, @Nullable Double time, long timestamp) {
    return new Stamp(frame, orNaN(time), timestamp / 1000.0, "", Double.NaN);
  }

  Stamp ofFile(long frame, @Nullable Double time, String source, boolean video) {
    if (!source.equals(file)) {
      fileClock = clockInName(source);
      file = source;
      fileStart = inStep ? orNaN(time) : Double.NaN;
      inStep = true;
    }
    double fileTime = video ? orNaN(time) - fileStart : Double.NaN;
    return new Stamp(frame, orNaN(time), video ? fileClock + fileTime : fileClock, file, fileTime);
  }

  SavedState addTo(SavedState state) {
    return inStep
        ? state.put(FILE, file).put(FILE_START, fileStart).put(FILE_CLOCK, fileClock)
        : state;
  }

  /** Files that are named like one that had no time, as counters after a date are, have none. */
  private double clockInName(String path) {
    if (Double.isNaN(fileClock)
        && path.replaceAll("\\d", "0").equals(file.replaceAll("\\d", "0"))) {
      return Double.NaN;
    }
    return NameClocks.ofAll(List.of(path)).stream()
        .filter(ClockReading::certain)
        .mapToDouble(reading -> reading.local().toInstant(ZoneOffset.UTC).toEpochMilli() / 1000.0)
        .findAny()
        .orElse(Double.NaN);
  }

  private static double orNaN(@Nullable Double time) {
    return time == null ? Double.NaN : time;
  }
}
