package sparkrpca.bench.masks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkrpca.bench.Bench;
import sparkrpca.bench.Footage;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.bench.Python;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.datasets.MaskScore;
import sparkrpca.datasets.RealData;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.scene.SceneParts;
import sparkrpca.vision.survey.Survey;

/** F-measures of masks on labelled video: ours beside OpenCV's, and what each stage adds. */
public final class MaskAccuracy {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  /** Gives each frame's mask, with its number, to a sink. */
  private interface Masks extends BiConsumer<List<Frame>, ObjIntConsumer<byte[]>> {}

  private MaskAccuracy() {}

  public static void againstPeers(Bench bench) throws IOException, InterruptedException {
    for (List<LabelledSequence> sequences : sets(bench)) {
      againstPeers(bench, sequences);
    }
  }

  private static void againstPeers(Bench bench, List<LabelledSequence> sequences)
      throws IOException, InterruptedException {
    Map<String, Masks> ours = new LinkedHashMap<>();
    ours.put("spark-rpca", archive(DEFAULTS, SceneParts.STANDARD));
    ours.put("spark-rpca --causal", MaskAccuracy::causal);
    Map<String, double[]> scores = score(sequences, ours);
    for (int s = 0; s < sequences.size(); s++) {
      Path folder = Footage.folder(sequences.get(s));
      for (String line : Python.run(bench, 1, "subtractors.py", "score", folder).split("\n", -1)) {
        int tab = line.indexOf('\t');
        if (tab > 0) {
          scores.computeIfAbsent(line.substring(0, tab), peer -> new double[sequences.size()])[s] =
              Double.parseDouble(line.substring(tab + 1));
        }
      }
    }
    print("F-measure of masks", sequences, scores);
  }

  public static void stages(Bench bench) throws IOException {
    Map<String, Masks> variants = new LinkedHashMap<>();
    variants.put("everything", archive(DEFAULTS, SceneParts.STANDARD));
    SceneParts mean =
        new SceneParts() {
          @Override
          public Tracker tracker(TrackerSettings settings, SampleShape shape) {
            return new RunningMean(shape.features());
          }
        };
    variants.put("a running mean for survey and tracker", archive(DEFAULTS, mean, RunningMean::of));
    variants.put("a running mean for the tracker alone", archive(DEFAULTS, mean));
    SeparatorSettings rankOne = DEFAULTS.withTracker(TrackerSettings.DEFAULTS.withMaxRank(1));
    variants.put("rank 1", archive(rankOne, SceneParts.STANDARD));
    Ablations.byName().forEach((name, parts) -> variants.put(name, archive(DEFAULTS, parts)));
    variants.put("bare threshold on S", MaskAccuracy::bareThreshold);
    for (List<LabelledSequence> sequences : sets(bench)) {
      print("F-measure with one stage left out", sequences, score(sequences, variants));
    }
  }

  public static void conditions(Bench bench) throws IOException {
    List<LabelledSequence> sequences = Footage.sequences(bench);
    Masks archive = archive(DEFAULTS, SceneParts.STANDARD);
    Map<String, Masks> variants = new LinkedHashMap<>();
    for (Condition condition : Condition.values()) {
      variants.put(
          condition.label,
          (frames, sink) ->
              archive.accept(
                  IntStream.range(0, frames.size())
                      .mapToObj(t -> condition.apply(frames.get(t), t))
                      .toList(),
                  sink));
    }
    print("F-measure on spoiled copies", sequences, score(sequences, variants));
  }

  /** The usual sequences, and the hard ones if they are there. */
  private static List<List<LabelledSequence>> sets(Bench bench) throws IOException {
    return Stream.concat(
            Stream.of(Footage.sequences(bench)),
            RealData.find("hard-video").map(LabelledSequence::allIn).stream())
        .toList();
  }

  private static Masks archive(SeparatorSettings settings, SceneParts parts) {
    return archive(settings, parts, Survey::fit);
  }

  private static Masks archive(
      SeparatorSettings settings, SceneParts parts, ArchiveSeparator.Surveyor surveyor) {
    return (frames, sink) ->
        new ArchiveSeparator(settings, parts, surveyor, FrameSource.of(frames))
            .separate((separation, t) -> sink.accept(separation.mask(), (int) t));
  }

  private static void causal(List<Frame> frames, ObjIntConsumer<byte[]> sink) {
    Separator separator = new Separator(DEFAULTS);
    for (int t = 0; t < frames.size(); t++) {
      sink.accept(separator.next(frames.get(t)).mask(), t);
    }
  }

  /** The tracker alone on the luma, with the support of its sparse part as the mask. */
  private static void bareThreshold(List<Frame> frames, ObjIntConsumer<byte[]> sink) {
    int width = frames.get(0).width();
    int pixels = width * frames.get(0).height();
    Tracker tracker =
        Trackers.create(TrackerSettings.DEFAULTS, new SampleShape(pixels, width, pixels / width));
    float[] luma = new float[pixels];
    float[] sparse = new float[pixels];
    byte[] mask = new byte[pixels];
    for (int t = 0; t < frames.size(); t++) {
      byte[] data = frames.get(t).data();
      int bytes = frames.get(t).deep() ? 2 : 1;
      for (int i = 0; i < pixels; i++) {
        luma[i] = data[bytes * (i + 1) - 1] & 0xff;
      }
      Fit fit = tracker.update(luma, null);
      fit.sparse(luma, null, sparse);
      for (int i = 0; i < pixels; i++) {
        mask[i] = (byte) (sparse[i] == 0 ? 0 : 255);
      }
      sink.accept(mask, t);
    }
  }

  /** Each method's F on each sequence. One sequence is in memory at a time. */
  private static Map<String, double[]> score(
      List<LabelledSequence> sequences, Map<String, Masks> methods) throws IOException {
    Map<String, double[]> scores = new LinkedHashMap<>();
    methods.keySet().forEach(name -> scores.put(name, new double[sequences.size()]));
    for (int s = 0; s < sequences.size(); s++) {
      Footage footage = Footage.decode(sequences.get(s));
      double[] column =
          methods.values().stream().toList().parallelStream()
              .mapToDouble(masks -> f(footage, masks))
              .toArray();
      int method = 0;
      for (double[] row : scores.values()) {
        row[s] = column[method++];
      }
    }
    return scores;
  }

  private static double f(Footage footage, Masks masks) {
    List<MaskScore> scores = new ArrayList<>();
    masks.accept(
        footage.frames(),
        (mask, t) -> {
          byte[] labels = footage.labels().get(t);
          if (labels != null) {
            scores.add(MaskScore.of(mask, labels));
          }
        });
    return scores.stream().reduce(MaskScore.EMPTY, MaskScore::plus).f();
  }

  private static void print(
      String title, List<LabelledSequence> sequences, Map<String, double[]> scores) {
    List<String> header = new ArrayList<>(List.of("", "mean"));
    sequences.forEach(sequence -> header.add(sequence.name()));
    MarkdownTable table = new MarkdownTable(title, header.toArray(String[]::new));
    scores.forEach(
        (name, row) -> {
          List<Object> cells =
              new ArrayList<>(List.of(name, Arrays.stream(row).average().orElse(0)));
          Arrays.stream(row).forEach(cells::add);
          table.row(cells.toArray());
        });
    table.print();
  }
}
