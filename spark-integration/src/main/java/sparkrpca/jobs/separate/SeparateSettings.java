package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clock.Bound;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.frames.recordings.FootageSettings;
import sparkrpca.frames.recordings.FootageSettings.Joining;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Fingerprint;
import sparkrpca.vision.Region;
import sparkrpca.vision.SeparatorSettings;

/**
 * How an archive is separated.
 *
 * @param solver a batch solver's name and parameters, if a recording is to be fitted as one matrix
 * @param causal whether to use only the past, as a stream does
 * @param strict whether an unreadable frame fails the job
 * @param imageRate frames a second of images and of raw video that states none, or 0 if unknown
 * @param scan whether a camera's files are written as one stream, and not as one each
 * @param quick whether to decode only where key frames or the sizes of packets show something
 */
@Internal
public record SeparateSettings(
    SeparatorSettings separator,
    @Nullable TrackerSettings solver,
    boolean causal,
    Set<Product> products,
    boolean strict,
    double imageRate,
    ClockSettings clock,
    boolean scan,
    boolean quick)
    implements Serializable {

  public SeparateSettings {
    if (causal && solver != null) {
      throw new IllegalArgumentException(
          solver.method()
              + " fits the whole clip at once, so it cannot be causal; pick an online method");
    }
    if (quick && (causal || solver != null || !Set.of(Product.CLIPS).containsAll(products))) {
      throw new IllegalArgumentException(
          "--quick leaves frames out, so it cannot go with --causal or a batch solver, and can --write only clips");
    }
    if (solver != null) {
      SolverOptions.settings(solver);
    }
  }

  /** A batch solver holds a whole recording as one matrix, so it is given a file at a time. */
  FootageSettings footage() {
    Joining joining = scan ? Joining.STREAM : solver == null ? Joining.RECORDING : Joining.NONE;
    return new FootageSettings(joining, clock, imageRate, strict);
  }

  /** The value of each flag that a resumed run must share with the first, in words. */
  Map<String, String> flags() {
    Map<String, Object> flags = new LinkedHashMap<>();
    flags.put("the command", scan ? "scan" : "separate");
    flags.put("--method", method().method());
    flags.put("--max-rank", method().maxRank());
    flags.put("--seed", method().seed());
    flags.put("--option", new TreeMap<>(method().options()));
    flags.put("--causal", causal ? "on" : "off");
    flags.put("--quick", quick ? "on" : "off");
    flags.put("--write", products.stream().sorted().toList().toString().toLowerCase(Locale.ROOT));
    flags.put("--strict", strict ? "on" : "off");
    flags.put("--fps", imageRate > 0 ? imageRate : "none");
    flags.put("--sensitivity", separator.sensitivity());
    flags.put("--hold-frames", separator.holdFrames());
    flags.put("--min-object-size", separator.minObjectSize());
    flags.put("--working-size", separator.workingSize());
    flags.put("--roi", separator.region().equals(Region.EVERYWHERE) ? "none" : regionWords());
    flags.put("--no-scene-changes", separator.detectChanges() ? "off" : "on");
    flags.put("--timezone", Objects.toString(clock.zone(), "none"));
    flags.put("--start-time", words(clock.start()));
    flags.put("--from", words(clock.from()));
    flags.put("--to", words(clock.to()));
    Map<String, String> words = new LinkedHashMap<>();
    flags.forEach((flag, value) -> words.put(flag, value.toString()));
    return words;
  }

  /** A region from an image may have thousands of boxes. */
  private String regionWords() {
    byte[] region = StateFormat.encode(separator.save().getChild("region"));
    return "region " + Fingerprint.name(Fingerprint.of(Arrays.toString(region)));
  }

  private static String words(@Nullable ClockReading time) {
    return time == null ? "none" : time.local() + Objects.toString(time.offset(), "");
  }

  private static String words(@Nullable Bound bound) {
    return bound == null || bound.clock() != null
        ? words(bound == null ? null : bound.clock())
        : bound.seconds() + " s";
  }

  /** The method that the user named, with its parameters. */
  public TrackerSettings method() {
    return solver == null ? separator.tracker() : solver;
  }
}
