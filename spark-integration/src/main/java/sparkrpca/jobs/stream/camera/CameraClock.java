package sparkrpca.jobs.stream.camera;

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
  private static final String ZONED = "zoned";

  /** The file that is being read, and the stream's time at its first frame. */
  private String file = "";

  private double fileStart = Double.NaN;

  /** The time in its name, in seconds since 1970; a name without a zone is read as UTC. */
  private double fileClock = Double.NaN;

  /** Whether the first frame of the next file will be seen, as it is not after release 1.0. */
  private boolean inStep;

  private boolean zoned;

  CameraClock(@Nullable SavedState saved) {
    inStep = saved == null || saved.has(FILE);
    if (saved != null && saved.has(FILE)) {
      file = saved.getString(FILE);
      fileStart = saved.getDouble(FILE_START);
      fileClock = saved.getDouble(FILE_CLOCK);
      zoned = saved.getBoolean(ZONED);
    }
  }

  /** For a Kafka record with this timestamp, in milliseconds since 1970. */
  Stamp ofRecord(long frame, @Nullable Double time, long timestamp) {
    zoned = true;
    return new Stamp(frame, orNaN(time), timestamp / 1000.0, "", Double.NaN);
  }

  Stamp ofFile(long frame, @Nullable Double time, String source, boolean video) {
    if (!source.equals(file)) {
      readName(source);
      file = source;
      fileStart = inStep ? orNaN(time) : Double.NaN;
      inStep = true;
    }
    double fileTime = video ? orNaN(time) - fileStart : Double.NaN;
    return new Stamp(frame, orNaN(time), video ? fileClock + fileTime : fileClock, file, fileTime);
  }

  SavedState addTo(SavedState state) {
    return inStep
        ? state
            .put(FILE, file)
            .put(FILE_START, fileStart)
            .put(FILE_CLOCK, fileClock)
            .put(ZONED, zoned)
        : state;
  }

  /** Whether its times are true instants, rather than what the camera's own clock showed. */
  boolean isZoned() {
    return zoned;
  }

  /** One name can mislead, so it is judged with the one before, if that is of the same pattern. */
  private void readName(String path) {
    boolean alike = path.replaceAll("\\d", "0").equals(file.replaceAll("\\d", "0"));
    if (alike && Double.isNaN(fileClock)) {
      return;
    }
    List<ClockReading> readings = NameClocks.ofAll(alike ? List.of(path, file) : List.of(path));
    fileClock = Double.NaN;
    if (!readings.isEmpty() && readings.get(0).certain()) {
      fileClock = readings.get(0).earlier(ZoneOffset.UTC).toEpochMilli() / 1000.0;
      zoned = readings.get(0).offset() != null;
    }
  }

  private static double orNaN(@Nullable Double time) {
    return time == null ? Double.NaN : time;
  }
}
