package sparkrpca.cli.options;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkrpca.Internal;
import sparkrpca.frames.clock.Bound;
import sparkrpca.frames.clock.ClockSettings;

/** When footage was recorded, and which part of it to read. */
@Internal
public final class TimeOptions {
  @Option(
      names = "--from",
      paramLabel = "T",
      description = "Start at a time (2025-03-14T23:58) or an offset (90, 1h30m, 1:30:00).")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "T", description = "Stop at a time or an offset.")
  @Nullable String to;

  @Option(
      names = "--timezone",
      paramLabel = "Z",
      description = "The zone of the cameras' clocks and of the results, such as Europe/Berlin.")
  @Nullable String zone;

  @Option(
      names = "--start-time",
      paramLabel = "T",
      description = "The wall-clock time of the first frame. Default: from the files.")
  @Nullable String start;

  public ClockSettings settings() {
    return new ClockSettings(
        zone == null ? null : ClockSettings.zoneOf("--timezone", zone),
        start == null ? null : ClockSettings.startOf("--start-time", start),
        from == null ? null : Bound.parse("--from", from, false),
        to == null ? null : Bound.parse("--to", to, true));
  }
}
