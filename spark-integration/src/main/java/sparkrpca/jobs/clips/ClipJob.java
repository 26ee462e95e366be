package sparkrpca.jobs.clips;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.resume.Footprint;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Fingerprint;
import sparkrpca.tasks.Scratch;
import sparkrpca.tasks.Waves;

/** Cuts events out of their recordings, in Spark tasks, so that no footage reaches the driver. */
@Internal
public final class ClipJob {

  /** So many clips are one step, so that the ledger has fewer files than there are clips. */
  private static final int CLIPS_A_STEP = 4;

  private static final double CLIP_MILLIS = 200;

  /** An order with the slice of its recording that it needs. */
  private record Cut(Recording slice, ClipOrder order) implements Serializable {}

  private record Step(long key, List<Cut> cuts) implements Serializable {}

  private record Answer(List<Skipped> failed) implements Serializable {}

  /** Hands over a recording's orders, the same ones each time. */
  @FunctionalInterface
  public interface Orders {
    void of(Recording recording, Consumer<ClipOrder> take);
  }

  private final List<Recording> recordings;
  private final Inputs.Listing listing;
  private final Orders orders;

  public ClipJob(List<Recording> recordings, Inputs.Listing listing, Orders orders) {
    this.recordings = recordings;
    this.listing = listing;
    this.orders = orders;
  }

  /**
   * Writes the clips that an earlier run has not, and returns those that failed. One whose footage
   * has gone since it was read costs only that clip.
   */
  public List<Skipped> run(JavaSparkContext spark, OutputFolder out) {
    Ledger ledger = new Ledger(out, "clips");
    LongPredicate done = ledger.keepOnly(spark, plan -> steps(step -> plan.accept(step.key)));
    List<Skipped> failed = new ArrayList<>();
    Waves<Step, Answer> waves =
        Waves.ofEach(spark, step -> run(step, ledger), answer -> failed.addAll(answer.failed));
    steps(
        step -> {
          if (!done.test(step.key)) {
            waves.add(step, CLIP_MILLIS * step.cuts.size());
          }
        });
    waves.finish();
    return failed;
  }

  private void steps(Consumer<Step> take) {
    for (Recording recording : recordings) {
      List<Cut> cuts = new ArrayList<>();
      orders.of(
          recording,
          order -> {
            cuts.add(new Cut(recording.slice(order.from(recording), order.to(recording)), order));
            if (cuts.size() == CLIPS_A_STEP) {
              take.accept(stepOf(cuts));
              cuts.clear();
            }
          });
      if (!cuts.isEmpty()) {
        take.accept(stepOf(cuts));
      }
    }
  }

  private Step stepOf(List<Cut> cuts) {
    Fingerprint key = new Fingerprint();
    cuts.forEach(cut -> key.add(cut.order, cut.slice.fingerprint(listing).value()));
    return new Step(key.value(), List.copyOf(cuts));
  }

  /** A step with a failure stays unfinished, so that the next run tries again. */
  private static Answer run(Step step, Ledger ledger) {
    Footprint footprint = new Footprint();
    step.cuts.forEach(cut -> footprint.add(cut.order.path()));
    ledger.begin(step.key, footprint);
    List<Skipped> failed =
        step.cuts.stream().flatMap(cut -> write(cut, ledger.out()).stream()).toList();
    if (failed.isEmpty()) {
      ledger.finish(step.key, new SavedState("clips"));
    }
    return new Answer(failed);
  }

  private static Optional<Skipped> write(Cut cut, OutputFolder out) {
    String path = out.path(cut.order.path());
    try (Scratch scratch = Scratch.create()) {
      Path file = scratch.folder().resolve("clip.mp4");
      try {
        if (!new ClipCutter(out.storage(), cut.slice.fetched(out.storage()), cut.order).cut(file)) {
          throw new InputException("none of its frames can be read");
        }
      } catch (InputException | UncheckedIOException e) {
        return Optional.of(
            new Skipped(path, path + " was not cut: " + Skipped.because(path, e).reason()));
      }
      out.storage().write(path, to -> Files.copy(file, to));
      return Optional.empty();
    }
  }
}
