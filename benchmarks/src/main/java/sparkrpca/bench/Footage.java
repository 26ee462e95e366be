package sparkrpca.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Interleaved;

/**
 * Decoded frames in memory.
 *
 * @param labels by frame, for those that have any
 */
public record Footage(String name, List<Frame> frames, Map<Integer, byte[]> labels) {

  /** The labelled sequences under --data, or without it the rendered scene, written as one. */
  public static List<LabelledSequence> sequences(Bench bench) throws IOException {
    if (bench.data().isPresent()) {
      return LabelledSequence.allIn(bench.data().get());
    }
    Path folder = bench.scratch().resolve("rendered");
    Path input = Files.createDirectories(folder.resolve("input"));
    Path truth = Files.createDirectories(folder.resolve("groundtruth"));
    RenderedScene scene = new RenderedScene(320, 240, 1);
    for (int t = 0; t < RenderedScene.CYCLE; t++) {
      Files.write(
          input.resolve(DecodedFrame.nameOf(t) + ".jpg"), ImageEncoder.jpeg(render(scene, t)));
      Files.write(
          truth.resolve(DecodedFrame.nameOf(t) + ".png"), MaskPng.encode(scene.mask(t), 320, 240));
    }
    return List.of(LabelledSequence.open(folder));
  }

  /** The folder that holds a sequence's input/ and groundtruth/. */
  public static Path folder(LabelledSequence sequence) {
    return sequence.inputs().get(0).resolveSibling("..").normalize();
  }

  public static Footage decode(LabelledSequence sequence) throws IOException {
    Footage footage = new Footage(sequence.name(), new ArrayList<>(), new HashMap<>());
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (Path file : sequence.inputs()) {
        int t = footage.frames.size();
        footage.frames.add(decoder.decode(Files.readAllBytes(file), file.toString()).toFrame());
        sequence.labels(t).ifPresent(image -> footage.labels.put(t, image.labels()));
      }
    }
    return footage;
  }

  /** Every {@code step}-th frame of the rendered scene, without labels. */
  static Footage rendered(int width, int height, int step) {
    RenderedScene scene = new RenderedScene(width, height, 1);
    List<Frame> frames = new ArrayList<>();
    for (int t = 0; t < RenderedScene.CYCLE; t += step) {
      frames.add(render(scene, t));
    }
    return new Footage("rendered", frames, Map.of());
  }

  public int width() {
    return frames.get(0).width();
  }

  public int height() {
    return frames.get(0).height();
  }

  /** Writes the frames one after another as OpenCV lays out colour. */
  void writeBgr(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (Frame frame : frames) {
        out.write(Interleaved.toPixels(frame));
      }
    }
  }

  private static Frame render(RenderedScene scene, int t) {
    return Interleaved.toFrame(scene.width(), scene.height(), 3, false, scene.bgr(t));
  }
}
