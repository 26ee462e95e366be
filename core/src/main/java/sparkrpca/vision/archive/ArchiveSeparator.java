package sparkrpca.vision.archive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.Scene;
import sparkrpca.vision.scene.SceneChanges;
import sparkrpca.vision.scene.SceneParts;
import sparkrpca.vision.scene.SeparationBuilder;

/**
 * Separates recorded video, using its future as well as its past.
 *
 * <p>A backward pass learns each scene, starting from its median. Whatever that wrongly took in
 * leaves a ghost on the way and is removed, so the model reaches the first frame clean, whether
 * someone stood there from the start or stays to the end. A forward pass then makes the masks.
 */
@Internal
public final class ArchiveSeparator {
  /** Working pixels in a stretch; in 8-bit colour they spool to 450 MB. */
  private static final long STRETCH_PIXELS = 300_000_000;

  private static final int LONGEST_STRETCH = 2500;
  private static final int CONTEXT = 100;

  private final SeparatorSettings settings;
  private final SceneParts parts;
  private final @Nullable Subspace model;
  private final Spool spool;

  private final List<Spool.StoredFrame> frames = new ArrayList<>();

  /** Frames from {@code begin} up to {@code end} that have one size. */
  private record Run(WorkingSize grid, int begin, int end) {}

  /** Frames of one scene, and its state at the first of them. */
  private record Shot(WorkingSize grid, int begin, int end, Spool.Entry state) {}

  private ArchiveSeparator(
      SeparatorSettings settings, SceneParts parts, @Nullable Subspace model, Spool spool) {
    this.settings = settings;
    this.parts = parts;
    this.model = model;
    this.spool = spool;
  }

  /** The frames that one task should take of a long video of this size. */
  public static int stretchFrames(int width, int height) {
    long frames = STRETCH_PIXELS / WorkingSize.of(width, height, true, 0).pixels();
    return (int) Math.min(LONGEST_STRETCH, frames / 250 * 250);
  }

  /** The frames to add on each side of a stretch. */
  public static int contextFrames() {
    return CONTEXT;
  }

  /**
   * Reads the frames once and separates {@code count} of them, or as many as there are, after the
   * first {@code leadIn}; the others only teach the model.
   *
   * @param model a batch fit of {@link Separator#sample samples} to start from, if there is one
   * @param scratch a folder for the frames at their working size, which are removed afterwards
   * @param sink takes each result in order, with its place among all the frames read, from 0
   */
  public static void separate(
      SeparatorSettings settings,
      @Nullable Subspace model,
      Iterator<Frame> frames,
      int leadIn,
      int count,
      Path scratch,
      ObjIntConsumer<Separation> sink) {
    separate(settings, SceneParts.STANDARD, model, frames, leadIn, count, scratch, sink);
  }

  /** As above, from other parts. */
  public static void separate(
      SeparatorSettings settings,
      SceneParts parts,
      @Nullable Subspace model,
      Iterator<Frame> frames,
      int leadIn,
      int count,
      Path scratch,
      ObjIntConsumer<Separation> sink) {
    Trackers.check(settings.tracker());
    try (Spool spool = new Spool(scratch)) {
      ArchiveSeparator archive = new ArchiveSeparator(settings, parts, model, spool);
      int end = (int) Math.min(Integer.MAX_VALUE, (long) leadIn + count);
      for (Run run : archive.store(frames)) {
        if (run.end > leadIn && run.begin < end) {
          for (Shot shot : archive.learnBackward(run)) {
            archive.labelForward(shot, leadIn, end, sink);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot keep frames in %s (%s); free some space there, or move spark.local.dir"
              .formatted(scratch, e.getMessage()),
          e);
    }
  }

  private List<Run> store(Iterator<Frame> input) throws IOException {
    List<Run> runs = new ArrayList<>();
    while (input.hasNext()) {
      Frame frame = input.next();
      if (runs.isEmpty() || !runs.get(runs.size() - 1).grid.fits(frame)) {
        WorkingSize grid = WorkingSize.of(frame, settings);
        grid.checkHeap();
        if (model != null && runs.isEmpty()) {
          Separator.checkModel(model, grid);
        }
        runs.add(new Run(grid, frames.size(), frames.size()));
      }
      Run run = runs.get(runs.size() - 1);
      frames.add(spool.add(run.grid.reduce(frame)));
      runs.set(runs.size() - 1, new Run(run.grid, run.begin, frames.size()));
    }
    return runs;
  }

  private Deque<Shot> learnBackward(Run run) throws IOException {
    Deque<Shot> shots = new ArrayDeque<>();
    for (int end = run.end; end > run.begin; end = shots.getFirst().begin) {
      Scene scene = new Scene(settings, parts, run.grid);
      Subspace start =
          model != null && model.features() == run.grid.features()
              ? model
              : MedianBackground.fit(spool, frames.subList(run.begin, end), run.grid);
      if (start.rank() > 0) {
        scene.start(start);
      }
      int begin = learnUntilChange(scene, run.begin, end);
      scene.turn(spool.read(frames.get(begin)));
      shots.addFirst(new Shot(run.grid, begin, end, spool.add(StateFormat.encode(scene.save()))));
    }
    return shots;
  }

  /** Returns the first frame of the scene that ends just before {@code end}. */
  private int learnUntilChange(Scene scene, int begin, int end) throws IOException {
    SceneChanges changes = new SceneChanges(settings);
    for (int t = end - 1; t >= begin; t--) {
      OptionalInt lag = changes.observe(scene.step(spool.read(frames.get(t))));
      if (lag.isPresent()) {
        return Math.min(end - 1, t + lag.getAsInt() + 1);
      }
    }
    return begin;
  }

  private void labelForward(Shot shot, int from, int to, ObjIntConsumer<Separation> sink)
      throws IOException {
    if (shot.end <= from || shot.begin >= to) {
      return;
    }
    Scene scene = new Scene(settings, parts, shot.grid);
    scene.restore(StateFormat.decode(spool.read(shot.state), "the scratch file"));
    SeparationBuilder presenter = new SeparationBuilder(settings, shot.grid);
    for (int t = shot.begin; t < Math.min(shot.end, to); t++) {
      Frame frame = spool.read(frames.get(t));
      Scene.Outcome outcome = scene.step(frame);
      if (t >= from) {
        int lag = t == shot.begin && t > 0 ? 0 : -1;
        sink.accept(presenter.present(scene, outcome, frame.deep(), lag), t);
      }
    }
  }
}
