package sparkrpca.jobs.separate.findings;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.resume.Footprint;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.jobs.separate.stretches.OverlayTimes;
import sparkrpca.jobs.separate.stretches.StretchKeys;
import sparkrpca.jobs.separate.stretches.StretchResult;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Fingerprint;
import sparkrpca.tasks.Scratch;
import sparkrpca.tasks.Waves;

/**
 * Joins the parts that stretches made of each stream's overlay. The parts stay, to be joined to
 * later ones.
 */
@Internal
public final class Overlays {
  private static final double PART_MILLIS = 100;

  private record Step(long key, RecordedStream stream, OverlayTimes times, long[] stretches)
      implements Serializable {}

  private Overlays() {}

  public static void join(
      JavaSparkContext spark,
      OutputFolder out,
      List<Recording> recordings,
      List<StretchKeys> stretches) {
    List<Step> steps = new ArrayList<>();
    for (Recording recording : recordings) {
      for (RecordedStream stream : recording.streams()) {
        long[] keys = stretches.get(recording.position()).of(stream);
        long key = Fingerprint.of(stream.name(), Arrays.toString(keys));
        steps.add(new Step(key, stream, new OverlayTimes(recording, stream), keys));
      }
    }
    Ledger ledger = new Ledger(out, "overlays");
    LongPredicate done = ledger.keepOnly(spark, plan -> steps.forEach(it -> plan.accept(it.key)));
    Waves<Step, Long> waves = Waves.ofEach(spark, step -> join(ledger, step), key -> {});
    steps.stream()
        .filter(step -> !done.test(step.key))
        .forEach(step -> waves.add(step, PART_MILLIS * step.stretches.length));
    waves.finish();
  }

  private static long join(Ledger ledger, Step step) {
    OutputFolder out = ledger.out();
    String overlay = step.stream.name() + "/" + CameraFiles.OVERLAY;
    ledger.begin(step.key, new Footprint().add(overlay));
    SortedMap<Double, String> parts = new TreeMap<>();
    for (long key : step.stretches) {
      StretchResult.read(out, key)
          .shareOf(step.stream)
          .filter(share -> !Double.isNaN(share.overlayStart()))
          .ifPresent(
              share ->
                  parts.put(
                      step.times.at(share.overlayStart()),
                      StretchResult.overlay(out, key, step.stream)));
    }
    if (!parts.isEmpty()) {
      try (Scratch scratch = Scratch.create()) {
        Path joined = scratch.folder().resolve(CameraFiles.OVERLAY);
        VideoWriter.join(out.storage(), parts, joined);
        out.storage().write(out.path(overlay), file -> Files.copy(joined, file));
      }
    }
    ledger.finish(step.key, new SavedState("overlay"));
    return step.key;
  }
}
