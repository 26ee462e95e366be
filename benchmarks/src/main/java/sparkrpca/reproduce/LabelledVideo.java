package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sparkrpca.InputException;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.datasets.LabelImage;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.datasets.MaskScore;
import sparkrpca.methods.Trackers;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Run;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/** Every method in the causal separator, on changedetection.net's highway and office. */
final class LabelledVideo {
  private static final String HIGHWAY = "highway";
  private static final String OFFICE = "office";
  private static final String CORPCA = "corpca";

  /** The least F on highway and on office; interval pursuit's are its paper's. */
  private static final Map<String, List<Double>> LEAST_SCORES =
      Map.of(
          "interval-pursuit", List.of(0.886, 0.652),
          "omwrpca", List.of(0.8),
          "norst", List.of(0.8),
          "grasta", List.of(0.8),
          "omogmf", List.of(0.8));

  private static final List<Double> RATES = List.of(0.2, 0.4, 0.6, 0.8, 1.0);

  /** The longest side of the paper's frames. */
  private static final int PAPERS_LONGEST_SIDE = 80;

  /** Frames at full size that show the heap: the burn-in, and as many again twice over. */
  private static final int HEAP_FRAMES = 100;

  private record Result(double f, double milliseconds, double stateMegabytes) {}

  private LabelledVideo() {}

  static void checkData(Path data) {
    for (String name : List.of(HIGHWAY, OFFICE)) {
      if (!Files.isDirectory(data.resolve(name).resolve("groundtruth"))) {
        throw new InputException(data + " has no " + name + "/groundtruth; check --data");
      }
    }
  }

  static void run(Run run) {
    Path data = run.data().orElseThrow();
    List<LabelledSequence> sequences =
        List.of(
            LabelledSequence.open(data.resolve(HIGHWAY)),
            LabelledSequence.open(data.resolve(OFFICE)));
    methods(run, sequences);
    rates(sequences.get(0));
    heap(run, sequences.get(0));
  }

  private static void methods(Run run, List<LabelledSequence> sequences) {
    List<String> names = new ArrayList<>(Trackers.names());
    names.remove(CORPCA);
    MarkdownTable table =
        new MarkdownTable(
            "The online methods in the causal separator, at 320 x 240",
            "method",
            "highway, F",
            "office, F",
            "ms a frame",
            "state, MB");
    table.row("the interval pursuit paper", 0.886, 0.652, "", "");
    table.row("that paper's OMoGMF", "0.726 over these two and two more", "", 123, "");
    for (String name : names) {
      SeparatorSettings settings = settings(TrackerSettings.DEFAULTS.withMethod(name));
      List<Result> results = Run.repeat(sequences.size(), k -> score(settings, sequences.get(k)));
      table.row(
          name,
          results.get(0).f,
          results.get(1).f,
          fixed(Run.mean(results, Result::milliseconds), 1),
          fixed(Run.mean(results, Result::stateMegabytes), 0));
      List<Double> least = LEAST_SCORES.getOrDefault(name, List.of());
      for (int k = 0; k < least.size(); k++) {
        run.check(
            name + " scores at least " + least.get(k) + " on " + sequences.get(k).name(),
            fixed(results.get(k).f, 3),
            results.get(k).f >= least.get(k));
      }
    }
    table.print();
  }

  private static void rates(LabelledSequence highway) {
    List<Result> results =
        Run.repeat(
            RATES.size(),
            k -> score(corpca(RATES.get(k)).withWorkingSize(PAPERS_LONGEST_SIDE), highway));
    MarkdownTable table =
        new MarkdownTable(
            "CORPCA on highway at 80 x 60, scored at 320 x 240",
            "rate",
            "F",
            "ms a frame",
            "the paper, ms a frame");
    Map<Double, String> published = Map.of(0.6, "1,720", 1.0, "750");
    for (int k = 0; k < RATES.size(); k++) {
      Result result = results.get(k);
      double rate = RATES.get(k);
      table.row(
          fixed(rate, 1),
          result.f,
          fixed(result.milliseconds, 1),
          published.getOrDefault(rate, ""));
    }
    table.print();
  }

  /** Runs {@link #main} in a JVM whose heap is capped. */
  private static void heap(Run run, LabelledSequence highway) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-Xmx1g", "-cp", System.getProperty("java.class.path")));
    command.add(LabelledVideo.class.getName());
    command.add(run.data().orElseThrow().resolve(highway.name()).toString());
    try {
      int status = new ProcessBuilder(command).inheritIO().start().waitFor();
      run.check("corpca runs 320 x 240 in a 1 GB heap", "exit status " + status, status == 0);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot start " + command.get(0), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Separates the start of a sequence with corpca at full size, and prints what it took. */
  public static void main(String[] arguments) {
    LabelledSequence sequence = LabelledSequence.open(Path.of(arguments[0]));
    Separator separator = new Separator(corpca(0.6));
    double start = 0;
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (int t = 0; t < HEAP_FRAMES; t++) {
        start = t == HEAP_FRAMES / 2 ? Run.clock() : start;
        separator.next(read(decoder, sequence.inputs().get(t)));
      }
    }
    new MarkdownTable(
            "CORPCA on highway at 320 x 240 and rate 0.6", "heap, MB", "ms a frame", "state, MB")
        .row(
            Runtime.getRuntime().maxMemory() >> 20,
            fixed(1000 * (Run.clock() - start) / (HEAP_FRAMES / 2.0), 0),
            fixed(megabytes(separator), 0))
        .print();
  }

  private static SeparatorSettings corpca(double rate) {
    return settings(TrackerSettings.DEFAULTS.withMethod(CORPCA).withOption("rate", rate));
  }

  private static SeparatorSettings settings(TrackerSettings tracker) {
    return SeparatorSettings.DEFAULTS.withTracker(tracker);
  }

  private static Result score(SeparatorSettings settings, LabelledSequence sequence) {
    Separator separator = new Separator(settings);
    MaskScore score = MaskScore.EMPTY;
    double seconds = 0;
    int frames = sequence.inputs().size();
    try (ImageDecoder decoder = new ImageDecoder(Image.Layout.PLANES)) {
      for (int t = 0; t < frames; t++) {
        Frame frame = read(decoder, sequence.inputs().get(t));
        double start = Run.clock();
        Separation separation = separator.next(frame);
        seconds += Run.clock() - start;
        Optional<LabelImage> labels = sequence.labels(t);
        if (labels.isPresent()) {
          score = score.plus(MaskScore.of(separation.mask(), labels.get().labels()));
        }
      }
    }
    return new Result(score.f(), 1000 * seconds / frames, megabytes(separator));
  }

  private static double megabytes(Separator separator) {
    return StateFormat.encode(separator.save()).length / (double) (1 << 20);
  }

  private static Frame read(ImageDecoder decoder, Path file) {
    try {
      return decoder.decode(Files.readAllBytes(file), file.toString()).toFrame();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }
}
