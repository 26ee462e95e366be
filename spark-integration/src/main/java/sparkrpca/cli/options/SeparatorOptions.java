package sparkrpca.cli.options;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Option;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.methods.Trackers;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.vision.Region;
import sparkrpca.vision.SeparatorSettings;

/** How frames become masks, for {@code separate} and {@code stream} alike. */
@Internal
public final class SeparatorOptions {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  @Option(
      names = "--sensitivity",
      paramLabel = "S",
      description = "From 0.1 to 10; higher finds fainter things. Default: ${DEFAULT-VALUE}.")
  double sensitivity = DEFAULTS.sensitivity();

  @Option(
      names = "--hold-frames",
      paramLabel = "N",
      description = "How long a thing that stops stays foreground. Default: ${DEFAULT-VALUE}.")
  int holdFrames = DEFAULTS.holdFrames();

  @Option(
      names = "--min-object-size",
      paramLabel = "PIXELS",
      description = "The least area reported. Default: left to the evidence.")
  int minObjectSize = DEFAULTS.minObjectSize();

  @Option(
      names = "--working-size",
      paramLabel = "PIXELS",
      description = "Reduce frames until their longest side is at most this. Default: automatic.")
  int workingSize = DEFAULTS.workingSize();

  @Option(
      names = "--roi",
      paramLabel = "X,Y,W,H|IMAGE",
      description = "Where to look: rectangles (repeat the flag), or an image that is white there.")
  List<String> regions = new ArrayList<>();

  @Option(names = "--no-scene-changes", description = "Never restart the model at a cut.")
  boolean ignoreChanges;

  public SeparatorSettings settings(TrackerSettings tracker, Storage storage) {
    Trackers.check(tracker);
    return DEFAULTS
        .withTracker(tracker)
        .withSensitivity(sensitivity)
        .withHoldFrames(holdFrames)
        .withMinObjectSize(minObjectSize)
        .withWorkingSize(workingSize)
        .withRegion(region(storage))
        .withDetectChanges(!ignoreChanges);
  }

  private Region region(Storage storage) {
    if (regions.isEmpty()) {
      return Region.EVERYWHERE;
    }
    if (regions.size() == 1 && FrameFiles.isImage(Storage.name(regions.get(0)))) {
      try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
        return Region.of(
            decoder
                .decode(storage.read(storage.qualify(regions.get(0))), regions.get(0))
                .toFrame());
      }
    }
    return Region.of(regions.stream().map(SeparatorOptions::box).toList());
  }

  private static Region.Box box(String text) {
    if (!text.matches("\\d{1,9}(,\\d{1,9}){3}")) {
      throw new IllegalArgumentException(
          "--roi is '" + text + "'; give rectangles as X,Y,W,H, or one image");
    }
    int[] values = Arrays.stream(text.split(",", -1)).mapToInt(Integer::parseInt).toArray();
    return new Region.Box(values[0], values[1], values[2], values[3]);
  }
}
