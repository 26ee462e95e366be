package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/** The stream command's throughput, heap and disk, run through the launcher on two cores. */
public final class StreamScale {
  private static final int BATCHES = 2000;
  private static final int SPANS = 8;
  private static final int CAMERAS = 4;
  private static final int BATCH_FRAMES = 2;

  private StreamScale() {}

  public static void throughput(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = StreamRig.ofImages(bench, "backlog", 320, 240);
    rig.deliverAll(8, 2500);
    double archive = rate(bench, rig, "archive", "separate");
    double causal = rate(bench, rig, "causal", "separate", "--causal");
    double stream =
        rate(bench, rig, "out", "stream", "--once", "--checkpoint", rig.path("checkpoint"));
    new MarkdownTable(
            "Streaming throughput (8 cameras x 2,500 JPEG frames of 320 x 240 to PNG masks, two cores)",
            "command",
            "frames a second",
            "stream's rate as a share of it")
        .row("`stream --once`", fixed(stream, 0), "")
        .row("`separate`", fixed(archive, 0), fixed(100 * stream / archive, 0) + "%")
        .row("`separate --causal`", fixed(causal, 0), fixed(100 * stream / causal, 0) + "%")
        .print();
  }

  public static void endurance(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = StreamRig.ofImages(bench, "endurance", 80, 60);
    rig.deliverAll(CAMERAS, BATCHES * BATCH_FRAMES);
    GcLog log = new GcLog(rig.path("gc.log"));
    long[] heap = new long[SPANS];
    long[] disk = new long[SPANS];
    int length = BATCHES / SPANS;
    // One partition, since most of the cost of so small a micro-batch is that of its tasks.
    try (StreamRig.Running stream =
        rig.stream(
            "-Xmx1g " + log.flag(),
            "--once",
            "--max-frames=" + BATCH_FRAMES,
            "--conf=spark.sql.shuffle.partitions=1",
            "--conf=spark.cleaner.periodicGC.interval=20s")) {
      for (int collections = 0; stream.isAlive(); Thread.sleep(500)) {
        String[] parts = rig.path("out/frames").toFile().list();
        if (parts != null) {
          int span = Math.min(SPANS - 1, parts.length / length);
          disk[span] = Math.max(disk[span], size(rig.path("checkpoint").toFile()));
          long[] live = log.liveHeaps();
          for (; collections < live.length; collections++) {
            heap[span] = Math.max(heap[span], live[collections]);
          }
        }
      }
    }
    MarkdownTable table =
        new MarkdownTable(
            CAMERAS + " cameras for " + BATCHES + " micro-batches (80 x 60)",
            "micro-batches",
            "peak live heap, MB",
            "peak checkpoint, MB");
    for (int span = 0; span < SPANS; span++) {
      String name = (length * span + 1) + " to " + length * (span + 1);
      table.row(name, heap[span], fixed(disk[span] / 1e6, 0));
    }
    table.print();
    new MarkdownTable("State of a 320 x 240 colour camera", "measure", "MB")
        .row("largest over 1,200 frames", fixed(largestState() / 1e6, 2))
        .print();
  }

  private static double rate(Bench bench, StreamRig rig, String out, Object... command)
      throws IOException, InterruptedException {
    List<Object> arguments = new ArrayList<>(List.of(command));
    arguments.addAll(List.of(rig.in(), "--out", rig.path(out), "--master", "local[2]"));
    bench.rpca(StreamRig.LOOPBACK, arguments.toArray());
    File summary = rig.path(out).resolve("summary.json").toFile();
    return new ObjectMapper().readTree(summary).at("/timings/frames_per_second").asDouble();
  }

  private static long largestState() {
    List<byte[]> street = StreamRig.street(320, 240);
    Separator separator = new Separator(SeparatorSettings.DEFAULTS);
    long largest = 0;
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (int t = 0; t < 1200; t++) {
        separator.next(decoder.decode(street.get(t % street.size()), "a frame").toFrame());
        largest = Math.max(largest, StateFormat.encode(separator.save()).length);
      }
    }
    return largest;
  }

  /** Files come and go meanwhile, which this bears. */
  private static long size(File file) {
    File[] children = file.listFiles();
    return children == null
        ? file.length()
        : Arrays.stream(children).mapToLong(StreamScale::size).sum();
  }
}
