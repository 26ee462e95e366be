package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.RenderedScene;

/** How the archive job grows with the number of files, when each is a stream of its own. */
public final class ManyFiles {
  private static final int[] COUNTS = {10_000, 100_000};
  private static final int CAMERA_FILES = 1000;
  private static final int FILE_FRAMES = 2;
  private static final DateTimeFormatter NAME =
      DateTimeFormatter.ofPattern("uuuuMMdd_HHmmss'.mp4'", Locale.ROOT);

  /** A time as the shell's {@code times} prints it. */
  private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

  private record Run(double wallSeconds, double cpuSeconds, long heap) {}

  private ManyFiles() {}

  public static void run(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    MarkdownTable table =
        new MarkdownTable(
            "Many files (`separate --write none` in a 1 GB heap; 1,000 files a camera, each of two frames of 32 x 24)",
            "files",
            "seconds",
            "CPU seconds",
            "peak live heap, MB",
            "CPU seconds to resume when all is done");
    for (int files : COUNTS) {
      Path in = record(bench, files);
      Path out = bench.scratch().resolve("out-" + files);
      Run first = separate(bench, in, out, files);
      Run again = separate(bench, in, out, 0);
      table.row(
          files,
          fixed(first.wallSeconds, 0),
          fixed(first.cpuSeconds, 0),
          Math.max(first.heap, again.heap),
          fixed(again.cpuSeconds, 0));
    }
    table.print();
  }

  private static Path record(Bench bench, int files) throws IOException {
    Path one = bench.scratch().resolve("one.mp4");
    RenderedScene scene = new RenderedScene(32, 24, 1);
    try (VideoWriter video = new VideoWriter(one, scene.width(), scene.height(), 20)) {
      for (int t = 0; t < FILE_FRAMES; t++) {
        video.write(new Image(scene.width(), scene.height(), 3, false, false, scene.bgr(t)), t);
      }
      video.finish();
    }
    Path in = bench.scratch().resolve("in-" + files);
    for (int file = 0; file < files; file++) {
      Path camera = Files.createDirectories(in.resolve("cam" + file / CAMERA_FILES));
      LocalDateTime start = LocalDateTime.of(2025, 3, 14, 0, 0).plusMinutes(file % CAMERA_FILES);
      Files.copy(one, camera.resolve(NAME.format(start)));
    }
    return in;
  }

  /** Runs the job, which must have exactly so many files left to separate. */
  private static Run separate(Bench bench, Path in, Path out, int left)
      throws IOException, InterruptedException {
    GcLog log = new GcLog(bench.scratch().resolve("gc.log"));
    List<Object> command = new ArrayList<>(List.of("bash", "-c", "\"$@\" && times", "bash"));
    command.addAll(List.of(bench.root().resolve("rpca"), "separate", in, "--out", out));
    command.addAll(
        List.of("--write=none", "--resume", "--conf=spark.cleaner.periodicGC.interval=1min"));
    long started = System.nanoTime();
    String printed = bench.run(Map.of("RPCA_JAVA_OPTS", "-Xmx1g " + log.flag()), command);
    double wall = (System.nanoTime() - started) / 1e9;
    if (!printed.contains("Separated " + FILE_FRAMES * left + " frames")) {
      throw new IllegalStateException("the job did other work than it should:\n" + printed);
    }
    double cpu =
        TIME.matcher(printed)
            .results()
            .mapToDouble(it -> 60 * Long.parseLong(it.group(1)) + Double.parseDouble(it.group(2)))
            .sum();
    return new Run(wall, cpu, Arrays.stream(log.liveHeaps()).max().orElse(0));
  }
}
