package sparkrpca.sql.video;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.archive.StretchRun;
import sparkrpca.frames.FramesOptions;
import sparkrpca.frames.clock.Bound;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.query.Remembered;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.FootageSettings;
import sparkrpca.frames.recordings.FootageSettings.Joining;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.methods.Trackers;
import sparkrpca.ml.support.FrameProcessor;
import sparkrpca.ml.support.MethodOptions;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.vision.Region;
import sparkrpca.vision.SeparatorSettings;

/**
 * The source's options: what to read, and how to separate it.
 *
 * @param given all of them but the table, to tell whether two reads are of the same thing
 */
record Archive(
    Map<String, String> given, FramesOptions reading, FootageSettings footage, StretchRun run) {
  private static final Logger LOG = LoggerFactory.getLogger(Archive.class);

  private static final Set<String> OPTIONS =
      Set.of(
          "table",
          "start",
          "end",
          "timezone",
          "startTime",
          "joinFiles",
          "causal",
          "quick",
          "pixels",
          "fps",
          "strict",
          "method",
          "maxRank",
          "seed",
          "methodOptions",
          "sensitivity",
          "holdFrames",
          "minObjectSize",
          "workingSize",
          "region",
          "detectChanges");

  private static final Remembered<Footage> OPENED = new Remembered<>();

  /** Refuses an option that is unknown or out of range. Nothing is read yet. */
  static Archive of(CaseInsensitiveStringMap options) {
    FramesOptions.unknown(options, OPTIONS)
        .ifPresent(
            complaint -> {
              throw new IllegalArgumentException(complaint);
            });
    FramesOptions reading = FramesOptions.of(options);
    ClockSettings clock =
        new ClockSettings(
            value(options, "timezone", text -> ClockSettings.zoneOf("timezone", text)),
            value(options, "startTime", text -> ClockSettings.startOf("startTime", text)),
            value(options, "start", text -> Bound.parse("start", text, false)),
            value(options, "end", text -> Bound.parse("end", text, true)));
    Joining joining = flag(options, "joinFiles", false) ? Joining.STREAM : Joining.RECORDING;
    boolean causal = flag(options, "causal", false);
    boolean quick = flag(options, "quick", false);
    if (quick && causal) {
      throw new IllegalArgumentException("quick leaves frames out, so it cannot go with causal");
    }
    Map<String, String> given = new HashMap<>(options);
    given.remove("table");
    return new Archive(
        given,
        reading,
        new FootageSettings(joining, clock, reading.imageRate(), reading.strict()),
        new StretchRun(
            FramesOptions.storage(options), separator(options), causal, reading.strict(), quick));
  }

  /** The footage as it is now. While its files stay the same, so does the object. */
  Footage open(JavaSparkContext spark) {
    Storage storage = run.storage();
    Inputs.Listing listing = Inputs.list(storage, reading.paths(), CameraFiles.RESERVED);
    return OPENED.get(
        List.of(Remembered.asTheyAre(storage, listing.inputs()), footage),
        () -> {
          Footage opened =
              Footage.open(() -> spark, storage, listing, CameraFiles.RESERVED, footage);
          opened.skipped().forEach(skipped -> LOG.warn("Skipped: {}", skipped.reason()));
          opened.passedOver().stream()
              .findFirst()
              .ifPresent(
                  file -> LOG.warn("Passed over files that are no footage, such as {}", file));
          opened.notes().forEach(LOG::warn);
          return opened;
        });
  }

  private static SeparatorSettings separator(CaseInsensitiveStringMap options) {
    SeparatorSettings usual = SeparatorSettings.DEFAULTS;
    TrackerSettings tracker =
        new TrackerSettings(
            options.getOrDefault("method", usual.tracker().method()),
            number(options, "maxRank", Integer::valueOf, 0),
            number(options, "seed", Long::valueOf, 0L),
            MethodOptions.parse(list(options.getOrDefault("methodOptions", ""))));
    Trackers.check(tracker);
    return usual
        .withTracker(tracker)
        .withSensitivity(number(options, "sensitivity", Double::valueOf, usual.sensitivity()))
        .withHoldFrames(number(options, "holdFrames", Integer::valueOf, usual.holdFrames()))
        .withMinObjectSize(number(options, "minObjectSize", Integer::valueOf, 0))
        .withWorkingSize(number(options, "workingSize", Integer::valueOf, 0))
        .withRegion(number(options, "region", Archive::region, usual.region()))
        .withDetectChanges(flag(options, "detectChanges", true));
  }

  private static Region region(String text) {
    return FrameProcessor.region(Arrays.stream(list(text)).mapToInt(Integer::parseInt).toArray());
  }

  private static String[] list(String text) {
    return text.isBlank() ? new String[0] : text.strip().split("\\s*,\\s*", -1);
  }

  private static boolean flag(CaseInsensitiveStringMap options, String name, boolean usual) {
    if (!options.getOrDefault(name, "true").matches("(?i)true|false")) {
      throw new IllegalArgumentException(
          "%s is '%s'; it takes true or false".formatted(name, options.get(name)));
    }
    return options.getBoolean(name, usual);
  }

  private static <T> T number(
      CaseInsensitiveStringMap options, String name, Function<String, T> parser, T usual) {
    try {
      return options.containsKey(name) ? parser.apply(options.get(name).strip()) : usual;
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "%s is '%s'; it takes %s"
              .formatted(
                  name, options.get(name), usual instanceof Double ? "a number" : "whole numbers"),
          e);
    }
  }

  private static <T> @Nullable T value(
      CaseInsensitiveStringMap options, String name, Function<String, T> parser) {
    return options.containsKey(name) ? parser.apply(options.get(name)) : null;
  }
}
