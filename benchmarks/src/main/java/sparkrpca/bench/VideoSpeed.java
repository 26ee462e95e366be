package sparkrpca.bench;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import sparkrpca.codec.Image;
import sparkrpca.codec.ImageDecoder;
import sparkrpca.codec.MaskPng;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.vision.ArchiveSeparator;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/** Time per frame on one thread, beside OpenCV's subtractors on the same frames. */
final class VideoSpeed {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  /** Timed runs of each of ours, after an untimed one for the JIT. The median counts. */
  private static final int RUNS = 3;

  /** The rendered scene at 1080p is slow to draw and large to hold, so it is thinned. */
  private static final int THINNING = 3;

  private interface Work {
    void run() throws IOException;
  }

  private VideoSpeed() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    List<LabelledSequence> sequences = Footage.sequences(bench);
    // The busiest of the usual 320 x 240 sequences, if it is there.
    LabelledSequence sequence =
        sequences.stream()
            .filter(s -> s.name().equals("highway"))
            .findAny()
            .orElse(sequences.get(0));
    MarkdownTable table =
        new MarkdownTable(
            "Milliseconds a frame on one thread, from decoded frames to masks and blobs",
            "frames",
            "causal",
            "archive",
            "MOG2",
            "KNN",
            "MOG2 / causal",
            "archive / causal");
    compare(bench, Footage.decode(sequence), table);
    compare(bench, Footage.rendered(1920, 1080, THINNING), table);
    table.print();
    fromFiles(bench, sequence);
  }

  private static void compare(Bench bench, Footage footage, MarkdownTable table)
      throws IOException, InterruptedException {
    List<Frame> frames = footage.frames();
    double causal =
        milliseconds(
            frames.size(),
            () -> {
              Separator separator = new Separator(DEFAULTS);
              frames.forEach(frame -> use(separator.next(frame)));
            });
    double archive =
        milliseconds(
            frames.size(),
            () ->
                ArchiveSeparator.separate(
                    DEFAULTS,
                    null,
                    frames.iterator(),
                    0,
                    frames.size(),
                    bench.scratch(),
                    (s, t) -> use(s)));
    Path raw = bench.scratch().resolve("frames.bgr");
    footage.writeBgr(raw);
    double[] peers = peer(bench, "time", raw, footage.width(), footage.height());
    table.row(
        "%s, %dx%d, %d frames"
            .formatted(footage.name(), footage.width(), footage.height(), frames.size()),
        fixed(causal, 2),
        fixed(archive, 2),
        fixed(peers[0], 2),
        fixed(peers[1], 2),
        fixed(peers[0] / causal, 1),
        fixed(archive / causal, 1));
  }

  private static void fromFiles(Bench bench, LabelledSequence sequence)
      throws IOException, InterruptedException {
    Path out = Files.createDirectories(bench.scratch().resolve("masks"));
    double ours =
        milliseconds(
            sequence.inputs().size(),
            () -> {
              Separator separator = new Separator(DEFAULTS);
              try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
                for (Path file : sequence.inputs()) {
                  Frame frame = decoder.decode(Files.readAllBytes(file), file.toString()).toFrame();
                  byte[] png =
                      MaskPng.encode(separator.next(frame).mask(), frame.width(), frame.height());
                  Files.write(out.resolve(file.getFileName() + ".png"), png);
                }
              }
            });
    double theirs = peer(bench, "files", Footage.folder(sequence).resolve("input"), out)[0];
    new MarkdownTable(
            "Milliseconds a frame on one thread, from image files to PNG masks",
            "frames",
            "causal",
            "OpenCV MOG2 script",
            "script / causal")
        .row(sequence.name(), fixed(ours, 2), fixed(theirs, 2), fixed(theirs / ours, 1))
        .print();
  }

  private static void use(Separation separation) {
    if (separation.blobs().size() > separation.mask().length) {
      throw new IllegalStateException("more blobs than pixels");
    }
  }

  private static double[] peer(Bench bench, Object... arguments)
      throws IOException, InterruptedException {
    return Python.run(bench, 1, "subtractors.py", arguments)
        .lines()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double milliseconds(int frames, Work work) throws IOException {
    work.run();
    double[] times = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      work.run();
      times[run] = (System.nanoTime() - start) / 1e6 / frames;
    }
    Arrays.sort(times);
    return times[RUNS / 2];
  }
}
