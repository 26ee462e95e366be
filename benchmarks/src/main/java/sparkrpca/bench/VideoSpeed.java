package sparkrpca.bench;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;

/** Time per frame on one thread, beside OpenCV's subtractors on the same frames. */
final class VideoSpeed {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  /** Timed rounds, after an untimed run of ours for the JIT. Each side's median counts. */
  private static final int ROUNDS = 3;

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
    Work causalRun =
        () -> {
          Separator separator = new Separator(DEFAULTS);
          frames.forEach(frame -> use(separator.next(frame)));
        };
    Work archiveRun =
        () -> new ArchiveSeparator(DEFAULTS, FrameSource.of(frames)).separate((s, t) -> use(s));
    Path raw = bench.scratch().resolve("frames.bgr");
    footage.writeBgr(raw);
    double[] times =
        inTurns(
            bench,
            frames.size(),
            List.of(archiveRun, causalRun),
            "time",
            raw,
            footage.width(),
            footage.height());
    double archive = times[0];
    double causal = times[1];
    double mog2 = times[2];
    table.row(
        "%s, %sx%s, %s frames"
            .formatted(footage.name(), footage.width(), footage.height(), frames.size()),
        fixed(causal, 2),
        fixed(archive, 2),
        fixed(mog2, 2),
        fixed(times[3], 2),
        fixed(mog2 / causal, 1),
        fixed(archive / causal, 1));
  }

  private static void fromFiles(Bench bench, LabelledSequence sequence)
      throws IOException, InterruptedException {
    Path out = Files.createDirectories(bench.scratch().resolve("masks"));
    Work run =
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
        };
    Path input = Footage.folder(sequence).resolve("input");
    double[] times = inTurns(bench, sequence.inputs().size(), List.of(run), "files", input, out);
    new MarkdownTable(
            "Milliseconds a frame on one thread, from image files to PNG masks",
            "frames",
            "causal",
            "OpenCV MOG2 script",
            "script / causal")
        .row(sequence.name(), fixed(times[0], 2), fixed(times[1], 2), fixed(times[1] / times[0], 1))
        .print();
  }

  private static void use(Separation separation) {
    if (separation.blobs().size() > separation.mask().length) {
      throw new IllegalStateException("more blobs than pixels");
    }
  }

  /**
   * Milliseconds a frame of ours, then of the peers. Taking turns evens out the machine's moods.
   */
  private static double[] inTurns(Bench bench, int frames, List<Work> ours, Object... peers)
      throws IOException, InterruptedException {
    for (Work work : ours) {
      work.run();
    }
    List<double[]> rounds = new ArrayList<>();
    while (rounds.size() < ROUNDS) {
      DoubleStream.Builder times = DoubleStream.builder();
      for (Work work : ours) {
        long start = System.nanoTime();
        work.run();
        times.add((System.nanoTime() - start) / 1e6 / frames);
      }
      Python.run(bench, 1, "subtractors.py", peers)
          .lines()
          .map(Double::valueOf)
          .forEach(times::add);
      rounds.add(times.build().toArray());
    }
    return IntStream.range(0, rounds.get(0).length)
        .mapToDouble(
            k -> rounds.stream().mapToDouble(round -> round[k]).sorted().toArray()[ROUNDS / 2])
        .toArray();
  }
}
