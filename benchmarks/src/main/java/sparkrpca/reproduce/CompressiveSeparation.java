package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;
import static sparkrpca.datasets.PriorSimulation.TRAINING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.compressive.MeasurementBounds;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Footage;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Roc;
import sparkrpca.reproduce.support.Run;
import sparkrpca.reproduce.support.Track;

/** CORPCA's experiments (its paper's sections IV-B and IV-C, Figures 4, 5 and 11 to 13). */
final class CompressiveSeparation {
  private static final double[] RATES = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6};
  private static final int TESTED_SAMPLES = 100;
  private static final TrackerSettings SETTINGS =
      TrackerSettings.DEFAULTS.withMethod("corpca").withOption("burnIn", TRAINING);

  /** The paper finds that SpaRCS does not work well with more non-zeros than this. */
  private static final int SPARCS_LIMIT = 15;

  /** The rate at which the paper's Figure 4 shows success. */
  private record Claim(int nonZeros, double rate) {}

  private static final List<Claim> CLAIMS =
      List.of(new Claim(10, 0.3), new Claim(50, 0.4), new Claim(90, 0.6));

  private CompressiveSeparation() {}

  static void run(Run run) {
    synthetic(run);
    trainedOnMeasurements(run);
    video(run);
  }

  private static void synthetic(Run run) {
    List<String> header = new ArrayList<>(List.of("non-zeros"));
    Arrays.stream(RATES).forEach(rate -> header.add("rate " + rate));
    header.addAll(List.of("the paper succeeds at", "recommended rate"));
    MarkdownTable table =
        new MarkdownTable(
            "CORPCA: samples with both parts recovered to 1%, n = 500, rank 5",
            header.toArray(String[]::new));
    Plot plot = Plot.linear("CORPCA, n = 500, rank 5", "measurement rate", "share recovered");
    for (Claim claim : CLAIMS) {
      double[] shares =
          Arrays.stream(RATES)
              .map(
                  rate ->
                      success(
                          "hadamard",
                          claim.nonZeros,
                          rate,
                          run.trials(/* usual= */ 2, /* papers= */ 50)))
              .toArray();
      List<Object> cells = new ArrayList<>(List.of(claim.nonZeros));
      Arrays.stream(shares).forEach(share -> cells.add(Run.percent(share)));
      cells.addAll(List.of(fixed(claim.rate, 1), fixed(recommended(claim.nonZeros), 2)));
      table.row(cells.toArray());
      plot.line(claim.nonZeros + " non-zeros", RATES, shares);
      double share =
          success(
              "gaussian", claim.nonZeros, claim.rate, run.trials(/* usual= */ 5, /* papers= */ 50));
      run.check(
          "corpca recovers 90% at Gaussian rate "
              + claim.rate
              + " with "
              + claim.nonZeros
              + " non-zeros",
          Run.percent(share),
          share >= 0.9);
    }
    table.print();
    plot.save(run.picture("corpca-success"));
  }

  private static double success(String kind, int nonZeros, double rate, int trials) {
    return success(
        SETTINGS.withOption("operator", kind).withOption("rate", rate), nonZeros, trials);
  }

  private static double success(TrackerSettings settings, int nonZeros, int trials) {
    SampleShape shape = SampleShape.vector(PriorSimulation.FEATURES);
    List<Track> tracks =
        Run.repeat(
            trials,
            seed ->
                Track.of(
                    Trackers.create(settings.withSeed(-1 - seed), shape),
                    Track.draw(
                        new PriorSimulation(seed, nonZeros)::next, TRAINING + TESTED_SAMPLES)));
    return Run.mean(tracks, CompressiveSeparation::shareRecovered);
  }

  private static void trainedOnMeasurements(Run run) {
    MarkdownTable table =
        new MarkdownTable(
            "CORPCA at rate 0.6, trained by SpaRCS: samples with both parts recovered to 1%",
            "non-zeros", "training rate 0.7", "training rate 0.35", "the paper");
    for (int nonZeros : List.of(5, SPARCS_LIMIT, 30, 60)) {
      List<Object> cells = new ArrayList<>(List.of(nonZeros));
      for (double rate : List.of(0.7, 0.35)) {
        TrackerSettings settings =
            SETTINGS
                .withOption("rate", 0.6)
                .withOption("training", "sparcs")
                .withOption("trainingRate", rate);
        double share = success(settings, nonZeros, run.trials(/* usual= */ 4, /* papers= */ 50));
        cells.add(Run.percent(share));
        if (nonZeros == SPARCS_LIMIT) {
          run.check(
              "trained at rate " + rate + ", corpca recovers 90% with " + nonZeros + " non-zeros",
              Run.percent(share),
              share >= 0.9);
        }
      }
      cells.add(
          nonZeros > SPARCS_LIMIT ? "SpaRCS does not work well" : "worse than from whole samples");
      table.row(cells.toArray());
    }
    table.print();
  }

  private static double shareRecovered(Track track) {
    return IntStream.range(TRAINING, TRAINING + TESTED_SAMPLES)
            .filter(t -> track.sparseError()[t] <= 1e-4 && track.lowRankError()[t] <= 1e-4)
            .count()
        / (double) TESTED_SAMPLES;
  }

  private static double recommended(int nonZeros) {
    List<float[]> parts =
        Track.draw(new PriorSimulation(0, nonZeros)::next, TESTED_SAMPLES).stream()
            .map(Sample::sparse)
            .toList();
    return IntStream.range(3, TESTED_SAMPLES)
        .mapToDouble(
            t ->
                MeasurementBounds.recommendedRate(
                    parts.get(t), parts.subList(t - 3, t), PriorSimulation.RANK))
        .average()
        .orElseThrow();
  }

  private static void video(Run run) {
    Footage footage =
        Footage.render(
            80, 60, Roc.TRAINING_FRAMES + run.trials(/* usual= */ 100, /* papers= */ 1000));
    List<Double> rates = List.of(0.2, 0.4, 0.6, 0.8, 1.0);
    MarkdownTable table =
        new MarkdownTable(
            "CORPCA on the rendered scene at 80 x 60: area under the ROC curve",
            "rate",
            "n-l1 with motion",
            "n-l1",
            "l1-l1",
            "l1");
    Plot plot = Plot.linear("CORPCA on the rendered scene", "false positives", "true positives");
    List<Double> areas = new ArrayList<>();
    for (double rate : rates) {
      TrackerSettings settings = SETTINGS.withOption("rate", rate);
      List<TrackerSettings> variants =
          List.of(
              settings,
              settings.withOption("motion", false),
              settings.withOption("penalty", "l1-l1"),
              settings.withOption("penalty", "l1"));
      List<Roc> curves = Run.repeat(variants.size(), k -> Roc.of(variants.get(k), footage));
      List<Object> cells = new ArrayList<>(List.of(fixed(rate, 1)));
      curves.forEach(curve -> cells.add(curve.area()));
      table.row(cells.toArray());
      plot.line("rate " + rate, curves.get(0).falseRate(), curves.get(0).trueRate());
      areas.add(curves.get(0).area());
    }
    table.print();
    plot.save(run.picture("corpca-roc"));
    double kept = areas.get(rates.indexOf(0.6)) / areas.get(rates.indexOf(1.0));
    run.check("corpca at rate 0.6 keeps 95% of its ROC area", Run.percent(kept), kept >= 0.95);
  }
}
