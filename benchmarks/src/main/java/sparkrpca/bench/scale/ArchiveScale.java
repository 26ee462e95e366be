package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.MaskScore;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.jobs.ScoreJob;
import sparkrpca.jobs.separate.DemoJob;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Storage;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.image.WorkingFrame;

/** How the archive job grows with cores, length and resolution, run through the launcher. */
public final class ArchiveScale {
  private static final int LONG = 20_000;
  private static final Storage FILES = new Storage(new Configuration(false));

  private record Run(double wallSeconds, double jobSeconds, Path out) {}

  private ArchiveScale() {}

  public static void longVideo(Bench bench) throws IOException, InterruptedException {
    RenderedScene scene = new RenderedScene(320, 240, 1);
    bench.rpca(Map.of(), "--version");
    Path video = render(bench, scene, LONG, "long");
    Path tenth = render(bench, scene, LONG / 10, "tenth");
    // In this order, a drift in the machine's speed falls on both alike.
    Run one = onCores(bench, "0", video, "one");
    Run two = onCores(bench, "0,1", video, "two");
    double onTwo = (two.wallSeconds + onCores(bench, "0,1", video, "two-again").wallSeconds) / 2;
    double onOne = (one.wallSeconds + onCores(bench, "0", video, "one-again").wallSeconds) / 2;
    String truth = bench.scratch().resolve("long").toString();
    long started = System.nanoTime();
    bench.rpca(Map.of(), "demo", "--out", bench.scratch().resolve("demo"));
    double demo = (System.nanoTime() - started) / 1e9;
    new MarkdownTable(
            "One long video (20,000 frames of the rendered street, 320 x 240, H.264 to PNG masks)",
            "measure",
            "value")
        .row("seconds on one core, start-up included", fixed(onOne, 1))
        .row("seconds on two cores, start-up included", fixed(onTwo, 1))
        .row("speed-up", fixed(onOne / onTwo, 2))
        .row("masks that differ between the two", differing(one.out, two.out))
        .row("F in stretches", ScoreJob.run(FILES, two.out.toString(), truth).score().f())
        .row("F unsplit", unsplit(scene, video).f())
        .row("peak live heap at 2,000 frames, MB", peakHeap(bench, tenth, "short-heap"))
        .row("peak live heap at 20,000 frames, MB", peakHeap(bench, video, "long-heap"))
        .row("seconds to plan a folder of 100,000 images", fixed(planningSeconds(bench), 1))
        .row("seconds for `./rpca demo`", fixed(demo, 1))
        .print();
  }

  public static void resolutions(Bench bench) throws IOException, InterruptedException {
    bench.rpca(Map.of(), "--version");
    MarkdownTable table =
        new MarkdownTable(
            "Cost by resolution (one task in a 1 GB heap, H.264 to PNG masks, JIT warm-up included)",
            "size",
            "frames",
            "archive, ms a frame",
            "causal, ms a frame",
            "state of a camera, MB");
    for (int[] size :
        new int[][] {{320, 240, 2400}, {640, 480, 1200}, {1280, 720, 900}, {1920, 1080, 900}}) {
      RenderedScene scene = new RenderedScene(size[0], size[1], 1);
      String name = size[0] + "x" + size[1];
      Path video = render(bench, scene, size[2], name);
      Run archive =
          separate(bench, List.of(), "-Xmx1g", video, name + "-archive", "--master", "local[1]");
      Run causal =
          separate(
              bench,
              List.of(),
              "-Xmx1g",
              video,
              name + "-causal",
              "--master",
              "local[1]",
              "--causal");
      Separator separator = new Separator(SeparatorSettings.DEFAULTS);
      try (FrameReader reader = open(video).reader(FILES, Image.Layout.PLANES)) {
        LongStream.range(0, RenderedScene.CYCLE).forEach(t -> separator.next(frame(reader, t)));
      }
      table.row(
          size[0] + " x " + size[1],
          size[2],
          fixed(1000 * archive.jobSeconds / size[2], 1),
          fixed(1000 * causal.jobSeconds / size[2], 1),
          fixed(StateFormat.encode(separator.save()).length / 1e6, 1));
    }
    table.print();
  }

  private static Path render(Bench bench, RenderedScene scene, int frames, String name) {
    Path video = bench.scratch().resolve(name + ".mp4");
    DemoJob.render(
        scene, frames, FILES, video.toString(), bench.scratch().resolve(name).toString());
    return video;
  }

  private static Run onCores(Bench bench, String cores, Path video, String name)
      throws IOException, InterruptedException {
    return separate(bench, List.of("taskset", "-c", cores), "", video, name);
  }

  private static Run separate(
      Bench bench,
      List<String> prefix,
      String javaOptions,
      Path video,
      String name,
      String... flags)
      throws IOException, InterruptedException {
    Path out = bench.scratch().resolve(name);
    List<Object> command = new ArrayList<>(prefix);
    command.addAll(List.of(bench.root().resolve("rpca"), "separate", video, "--out", out));
    command.addAll(List.of(flags));
    long started = System.nanoTime();
    bench.run(Map.of("RPCA_JAVA_OPTS", javaOptions), command);
    double wall = (System.nanoTime() - started) / 1e9;
    JsonNode summary = new ObjectMapper().readTree(out.resolve("summary.json").toFile());
    return new Run(wall, summary.at("/timings/separate_seconds").asDouble(), out);
  }

  /**
   * One task at a time, so that length is all that differs; Spark's cleaner collects each second.
   */
  private static long peakHeap(Bench bench, Path video, String name)
      throws IOException, InterruptedException {
    GcLog log = new GcLog(bench.scratch().resolve(name + ".log"));
    separate(
        bench,
        List.of(),
        "-Xmx512m " + log.flag(),
        video,
        name,
        "--master",
        "local[1]",
        "--conf",
        "spark.cleaner.periodicGC.interval=1s");
    return Arrays.stream(log.liveHeaps()).max().orElseThrow();
  }

  private static long differing(Path one, Path two) throws IOException {
    long count = 0;
    for (var mask : FILES.list(one + "/long/masks")) {
      count +=
          Files.mismatch(Path.of(mask.path()), two.resolve("long/masks/" + mask.name())) < 0
              ? 0
              : 1;
    }
    return count;
  }

  private static MaskScore unsplit(RenderedScene scene, Path video) {
    List<MaskScore> scores = new ArrayList<>();
    try (FrameReader reader = open(video).reader(FILES, Image.Layout.PLANES)) {
      FrameSource source =
          new FrameSource() {
            @Override
            public long frames() {
              return LONG;
            }

            @Override
            public WorkingFrame read(long number, SeparatorSettings settings) {
              return WorkingFrame.of(frame(reader, number), settings);
            }
          };
      new ArchiveSeparator(SeparatorSettings.DEFAULTS, source)
          .separate((found, t) -> scores.add(MaskScore.of(found.mask(), scene.mask((int) t))));
    }
    return scores.stream().reduce(MaskScore.EMPTY, MaskScore::plus);
  }

  private static double planningSeconds(Bench bench) throws IOException {
    Path folder = Files.createDirectory(bench.scratch().resolve("images"));
    byte[] png = ImageEncoder.png(new Frame(2, 2, false, false, new byte[4]));
    for (int i = 0; i < 100_000; i++) {
      Files.write(folder.resolve("frame" + i + ".png"), png);
    }
    long started = System.nanoTime();
    open(folder);
    return (System.nanoTime() - started) / 1e9;
  }

  private static Clip open(Path input) {
    return Clip.open(FILES, Inputs.find(FILES, List.of(input.toString()), Set.of()).get(0), 0);
  }

  private static Frame frame(FrameReader reader, long number) {
    DecodedFrame slot = reader.read(number);
    if (slot == null || slot.image() == null) {
      throw new IllegalStateException("frame " + number + " of a rendered video cannot be read");
    }
    return slot.image().toFrame();
  }
}
