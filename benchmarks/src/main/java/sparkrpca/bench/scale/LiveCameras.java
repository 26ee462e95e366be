package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;

/** Adds cameras to one running stream on two cores until it falls behind. */
public final class LiveCameras {
  private static final int STEP_SECONDS = 12;

  /** A stream keeps up if 19 files in 20 have their masks this soon. */
  private static final double KEEPS_UP_SECONDS = 4;

  /** A file that was delivered, and when, in milliseconds since 1970. */
  private record Delivery(int camera, int file, long time) {}

  private LiveCameras() {}

  public static void images(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig = StreamRig.ofImages(bench, "live", 320, 240).dated(Duration.ofDays(1));
    run(rig, "320 x 240 JPEG files", 5000, 20, 30, 40, 50);
  }

  public static void segments(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    StreamRig rig =
        StreamRig.ofSegments(bench, "segments", 1920, 1080, 2 * StreamRig.RATE)
            .dated(Duration.ofDays(-1));
    run(rig, "1080p H.264 in segments of 2 s", 20, 2, 3, 4);
  }

  private static void run(StreamRig rig, String footage, int backlog, int... steps)
      throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            "Live cameras (" + footage + " at 25 frames a second, two cores)",
            "cameras",
            "median delay from a file's arrival to its last mask, s",
            "95th percentile, s",
            "keeps up (95th percentile under 4 s)");
    int[] sent = new int[steps[steps.length - 1]];
    for (int camera = 0; camera < sent.length; camera++) {
      rig.addCamera(camera);
    }
    // A backlog first, in short micro-batches, so that the JVM is about as warm as in a long run.
    sent[0] = backlog;
    rig.deliverAll(1, backlog);
    try (StreamRig.Running stream = rig.stream("", "--max-frames=200")) {
      delay(rig, stream, new Delivery(0, backlog - 1, 0));
      for (int cameras : steps) {
        List<Delivery> deliveries = deliver(rig, cameras, sent);
        // The second half, by when any backlog has built up.
        List<Delivery> judged = deliveries.subList(deliveries.size() / 2, deliveries.size());
        double[] delays = new double[judged.size()];
        for (int i = 0; i < delays.length; i++) {
          delays[i] = delay(rig, stream, judged.get(i));
        }
        Arrays.sort(delays);
        double late = delays[delays.length * 95 / 100];
        table.row(
            cameras,
            fixed(delays[delays.length / 2], 1),
            fixed(late, 1),
            late < KEEPS_UP_SECONDS ? "yes" : "no");
        // A near miss, or a miss in the first step, may be the compiler's doing.
        if (cameras > steps[0] && late > 2 * KEEPS_UP_SECONDS) {
          break;
        }
      }
    }
    table.print();
  }

  private static List<Delivery> deliver(StreamRig rig, int cameras, int[] sent)
      throws IOException, InterruptedException {
    List<Delivery> deliveries = new ArrayList<>();
    long start = System.currentTimeMillis();
    for (int frame = 0; frame < STEP_SECONDS * StreamRig.RATE; frame += rig.framesPerFile()) {
      Thread.sleep(
          Math.max(0, start + 1000L * frame / StreamRig.RATE - System.currentTimeMillis()));
      for (int camera = 0; camera < cameras; camera++) {
        rig.deliver(camera, sent[camera]);
        deliveries.add(new Delivery(camera, sent[camera]++, System.currentTimeMillis()));
      }
    }
    return deliveries;
  }

  /** Waits for a file's last mask, and returns how many seconds after the file it was written. */
  private static double delay(StreamRig rig, StreamRig.Running stream, Delivery file)
      throws IOException, InterruptedException {
    Path mask = rig.mask(file.camera(), file.file());
    while (!Files.exists(mask) && stream.isAlive()) {
      Thread.sleep(100);
    }
    return (Files.getLastModifiedTime(mask).toMillis() - file.time()) / 1e3;
  }
}
