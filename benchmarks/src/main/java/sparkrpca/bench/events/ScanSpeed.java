package sparkrpca.bench.events;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.bench.Python;
import sparkrpca.cli.Main;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.report.EventsCsv;
import sparkrpca.shim.SparkInternals;
import sparkrpca.storage.Storage;

/**
 * The CPU time of a scan, beside decoding alone and DVR-Scan. The commands run in this JVM, one
 * task at a time, after a run that starts Spark and warms the JIT; all of the JVM's threads count.
 */
public final class ScanSpeed {
  /** Linux counts CPU time in these. */
  private static final double TICK_MILLISECONDS = 10;

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final Bench bench;
  private final List<Path> files;

  private ScanSpeed(Bench bench, List<Path> files) {
    this.bench = bench;
    this.files = files;
  }

  /** On the videos in the folder that {@code -Dfootage} names, or else the recorder's. */
  public static void run(Bench bench) throws IOException, InterruptedException {
    String folder = System.getProperty("footage");
    if (folder != null) {
      try (Stream<Path> files = Files.list(Path.of(folder))) {
        new ScanSpeed(bench, files.sorted().toList()).print();
      }
      return;
    }
    Optional<Recorder> recorder = Recorder.of(bench);
    if (recorder.isPresent()) {
      new ScanSpeed(bench, recorder.get().wholeVisits(1080, bench.scratch()).files()).print();
    }
  }

  private void print() throws IOException, InterruptedException {
    Path folder = files.get(0).resolveSibling(".").normalize();
    long frames = files.stream().mapToLong(ScanSpeed::frames).sum();
    command("warm", "scan", files.get(0), "--write", "masks");
    command("warm-quick", "scan", folder, "--write", "none", "--quick");
    double decoding = milliseconds(this::decode) / frames;
    MarkdownTable table =
        new MarkdownTable(
            "CPU time on " + frames + " frames", "", "ms a frame", "times decoding", "activities");
    table.row("`ffmpeg -threads 1 -f null`", fixed(decoding, 2), fixed(1, 2), "");
    for (String line : List.of("scan --write none", "scan --write none --quick", "separate")) {
      String out = line.replace(" ", "");
      Object[] arguments =
          Stream.concat(Arrays.stream(line.split(" ")), Stream.of(folder)).toArray();
      double time = milliseconds(() -> command(out, arguments)) / frames;
      table.row("`" + line + "`", fixed(time, 2), fixed(time / decoding, 2), activities(out));
    }
    // It is slow, so it is given one file, and its start-up is taken off.
    Work start = () -> Python.runIn("requirements-dvr-scan", bench, 1, "motion_scan.py");
    start.run();
    Work peer =
        () -> Python.runIn("requirements-dvr-scan", bench, 1, "motion_scan.py", files.get(0));
    double time = (milliseconds(peer) - milliseconds(start)) / frames(files.get(0));
    table.row("DVR-Scan", fixed(time, 2), fixed(time / decoding, 2), "").print();
    SparkInternals.activeContext().ifPresent(SparkContext::stop);
  }

  private void command(String out, Object... arguments) throws IOException {
    List<String> line = new ArrayList<>(Arrays.stream(arguments).map(Object::toString).toList());
    line.addAll(List.of("--master", "local[1]", "--out", bench.scratch().resolve(out).toString()));
    if (Main.commandLine().execute(line.toArray(String[]::new)) != 0) {
      throw new IOException(line + " failed");
    }
  }

  private void decode() throws IOException, InterruptedException {
    for (Path file : files) {
      bench.run(
          Map.of(),
          List.of(
              "ffmpeg", "-v", "error", "-nostdin", "-threads", 1, "-i", file, "-f", "null", "-"));
    }
  }

  private long activities(String out) throws IOException {
    return Files.readAllLines(bench.scratch().resolve(out).resolve(EventsCsv.NAME)).stream()
        .filter(line -> line.contains(",activity,"))
        .count();
  }

  private static long frames(Path file) {
    return VideoIndex.scan(new Storage(new Configuration(false)), file.toString(), 0).frames();
  }

  private static double milliseconds(Work work) throws IOException, InterruptedException {
    long before = ticks();
    work.run();
    return (ticks() - before) * TICK_MILLISECONDS;
  }

  /** The user and system time of this process and of its finished children. */
  private static long ticks() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return Arrays.stream(fields, 11, 15).mapToLong(Long::parseLong).sum();
  }
}
