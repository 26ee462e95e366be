package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

/** The stream command's throughput, delay, heap and disk, run through the launcher on two cores. */
public final class StreamScale {
  private static final int RATE = 25;
  private static final int STEP_SECONDS = 12;
  private static final int[] CAMERAS = {1, 4, 8, 12, 16, 20, 24, 32, 40, 48, 64};

  /** A stream keeps up if 19 frames in 20 have their masks this soon. */
  private static final double KEEPS_UP_SECONDS = 4;

  /** A frame that was delivered, and when, in milliseconds since 1970. */
  private record Delivery(int camera, int frame, long time) {}

  private StreamScale() {}

  public static void throughput(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = new StreamRig(bench, "backlog", StreamRig.street(320, 240));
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

  /** Adds cameras to one running stream until it falls behind. */
  public static void live(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = new StreamRig(bench, "live", StreamRig.street(320, 240));
    MarkdownTable table =
        new MarkdownTable(
            "Live cameras (320 x 240 JPEG files at 25 frames a second, two cores)",
            "cameras",
            "median delay from arrival to mask, s",
            "95th percentile, s",
            "keeps up (95th percentile under 4 s)");
    int[] sent = new int[CAMERAS[CAMERAS.length - 1]];
    // A backlog first, so that the JVM is as warm as a long-running one.
    sent[0] = 5000;
    rig.deliverAll(1, sent[0]);
    try (StreamRig.Running stream = rig.stream("")) {
      delay(rig, stream, new Delivery(0, sent[0] - 1, 0));
      for (int cameras : CAMERAS) {
        List<Delivery> deliveries = deliver(rig, cameras, sent);
        // The second half, by when any backlog has built up.
        List<Delivery> judged = deliveries.subList(deliveries.size() / 2, deliveries.size());
        double[] delays = new double[judged.size()];
        for (int i = 0; i < delays.length; i++) {
          delays[i] = delay(rig, stream, judged.get(i));
        }
        Arrays.sort(delays);
        double late = delays[delays.length * 95 / 100];
        boolean keepsUp = late < KEEPS_UP_SECONDS;
        table.row(
            cameras, fixed(delays[delays.length / 2], 1), fixed(late, 1), keepsUp ? "yes" : "no");
        if (!keepsUp) {
          break;
        }
      }
    }
    table.print();
  }

  public static void endurance(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = new StreamRig(bench, "endurance", StreamRig.street(160, 120));
    rig.deliverAll(20, 400);
    GcLog log = new GcLog(rig.path("gc.log"));
    long[] heap = new long[4];
    long[] disk = new long[4];
    try (StreamRig.Running stream =
        rig.stream(
            "-Xmx1g " + log.flag(),
            "--once",
            "--max-frames=2",
            "--conf=spark.cleaner.periodicGC.interval=3s")) {
      for (int collections = 0; stream.isAlive(); Thread.sleep(500)) {
        String[] parts = rig.path("out/frames").toFile().list();
        if (parts != null) {
          int quarter = Math.min(3, parts.length / 50);
          disk[quarter] = Math.max(disk[quarter], size(rig.path("checkpoint").toFile()));
          long[] live = log.liveHeaps();
          for (; collections < live.length; collections++) {
            heap[quarter] = Math.max(heap[quarter], live[collections]);
          }
        }
      }
    }
    MarkdownTable table =
        new MarkdownTable(
            "20 cameras for 200 micro-batches (160 x 120)",
            "micro-batches",
            "peak live heap, MB",
            "peak checkpoint, MB");
    for (int quarter = 0; quarter < 4; quarter++) {
      String span = (50 * quarter + 1) + " to " + (50 * quarter + 50);
      table.row(span, heap[quarter], fixed(disk[quarter] / 1e6, 0));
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

  private static List<Delivery> deliver(StreamRig rig, int cameras, int[] sent)
      throws IOException, InterruptedException {
    List<Delivery> deliveries = new ArrayList<>();
    long start = System.currentTimeMillis();
    for (int tick = 0; tick < STEP_SECONDS * RATE; tick++) {
      Thread.sleep(Math.max(0, start + 1000L * tick / RATE - System.currentTimeMillis()));
      for (int camera = 0; camera < cameras; camera++) {
        rig.deliver(camera, sent[camera]);
        deliveries.add(new Delivery(camera, sent[camera]++, System.currentTimeMillis()));
      }
    }
    return deliveries;
  }

  /** Waits for a frame's mask, and returns how many seconds after the frame it was written. */
  private static double delay(StreamRig rig, StreamRig.Running stream, Delivery frame)
      throws IOException, InterruptedException {
    Path mask = rig.mask(frame.camera(), frame.frame());
    while (!Files.exists(mask) && stream.isAlive()) {
      Thread.sleep(100);
    }
    return (Files.getLastModifiedTime(mask).toMillis() - frame.time()) / 1e3;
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
