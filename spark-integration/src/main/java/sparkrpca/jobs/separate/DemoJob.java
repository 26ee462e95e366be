package sparkrpca.jobs.separate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.layouts.ClockReading;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.SeparatorSettings;

/** Renders a street as a video with exact masks, then scans and scores it like any other. */
@Internal
public final class DemoJob {
  private static final double FRAME_RATE = 25;

  private static final String STREAM = "street";
  private static final String VIDEO = "scene/" + STREAM + ".mp4";
  private static final String TRUTH = "scene/groundtruth";

  /** The street is made up, and so is its time. */
  private static final ClockReading START = ClockReading.parse("2025-06-01T08:00").orElseThrow();

  /** Fine enough that the sensor noise survives. */
  private static final int QUANTISER = 20;

  private DemoJob() {}

  /** Runs the demo and returns its outcome in words. */
  public static List<String> run(Supplier<JavaSparkContext> spark, OutputFolder out, int frames) {
    if (frames < 1) {
      throw new IllegalArgumentException("--frames is " + frames + "; it must be at least 1");
    }
    out.clear(List.of());
    out.declare(List.of(VIDEO, TRUTH + "/*.png"));
    // Spark starts while the scene is drawn.
    CompletableFuture<Void> rendering =
        CompletableFuture.runAsync(
            () ->
                render(
                    new RenderedScene(320, 240, 1),
                    frames,
                    out.storage(),
                    out.path(VIDEO),
                    out.path(TRUTH)));
    JavaSparkContext context = spark.get();
    rendering.join();
    SeparateSettings settings =
        new SeparateSettings(
            SeparatorSettings.DEFAULTS,
            null,
            false,
            Set.of(Product.CLIPS, Product.MASKS, Product.OVERLAY),
            true,
            0,
            new ClockSettings(null, START, null, null),
            true,
            false);
    Input input = new Input(STREAM, out.path(VIDEO), List.of(), out.path(TRUTH));
    SeparateJob job =
        new SeparateJob(context, new Inputs.Listing(List.of(input), List.of()), out, settings);
    return job.separate(job.open());
  }

  /** Writes a scene as an MP4 file, and its masks into a folder. */
  public static void render(
      RenderedScene scene, int frames, Storage storage, String video, String truth) {
    int width = scene.width();
    int height = scene.height();
    try (Scratch scratch = Scratch.create()) {
      Path file = scratch.folder().resolve("scene.mp4");
      try (VideoWriter writer = new VideoWriter(file, width, height, QUANTISER)) {
        for (int frame = 0; frame < frames; frame++) {
          writer.write(
              new Image(width, height, 3, false, false, scene.bgr(frame)), frame / FRAME_RATE);
          String name = "gt" + DecodedFrame.nameOf(frame) + ".png";
          storage.write(
              Storage.child(truth, name), MaskPng.encode(scene.mask(frame), width, height));
        }
        writer.finish();
      }
      storage.write(video, out -> Files.copy(file, out));
    }
  }
}
