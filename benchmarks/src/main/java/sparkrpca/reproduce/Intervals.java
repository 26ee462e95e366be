package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.online.TrackerSettings;
import sparkrpca.reproduce.support.Footage;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Roc;
import sparkrpca.reproduce.support.Run;

/**
 * What the sampling period, the loss and the epochs do to interval pursuit (its paper's Figure 1).
 */
final class Intervals {
  private static final TrackerSettings PAPERS =
      TrackerSettings.DEFAULTS
          .withMethod("interval-pursuit")
          .withOption("delta", 5)
          .withOption("period", 100);

  /** A change of the ROC area under this is none to speak of. */
  private static final double NEGLIGIBLE_ROC_AREA = 0.01;

  private Intervals() {}

  static void run(Run run) {
    Footage footage =
        Footage.render(
            160, 120, Roc.TRAINING_FRAMES + run.trials(/* usual= */ 150, /* papers= */ 1000));
    Map<String, TrackerSettings> variants = new LinkedHashMap<>();
    variants.put("the paper's: l1 on 1 pixel in 100, 1 epoch, delta 5", PAPERS);
    variants.put("l1 on every pixel", PAPERS.withOption("period", 1));
    variants.put(
        "Geman-McClure on every pixel",
        PAPERS.withOption("period", 1).withOption("projection", "geman-mcclure"));
    variants.put("4 epochs", PAPERS.withOption("epochs", 4));
    variants.put("the defaults", TrackerSettings.DEFAULTS.withMethod(PAPERS.method()));
    List<String> names = List.copyOf(variants.keySet());
    List<TrackerSettings> settings = List.copyOf(variants.values());
    List<Roc> curves = Run.repeat(names.size(), k -> Roc.of(settings.get(k), footage));

    MarkdownTable table =
        new MarkdownTable(
            "Interval pursuit on the rendered scene at 160 x 120",
            "setting",
            "area under the ROC curve",
            "ms a frame");
    Plot plot = Plot.linear("Interval pursuit", "false positives", "true positives");
    for (int k = 0; k < names.size(); k++) {
      table.row(names.get(k), curves.get(k).area(), fixed(curves.get(k).milliseconds(), 1));
      plot.line(names.get(k), curves.get(k).falseRate(), curves.get(k).trueRate());
    }
    table.print();
    plot.save(run.picture("interval-pursuit-roc"));
    double sampling = curves.get(1).area() - curves.get(0).area();
    double epochs = curves.get(3).area() - curves.get(0).area();
    run.check(
        "1 pixel in 100 loses under 0.01 of ROC area",
        fixed(sampling, 3),
        sampling < NEGLIGIBLE_ROC_AREA);
    run.check(
        "1 epoch loses under 0.01 of ROC area to 4",
        fixed(epochs, 3),
        epochs < NEGLIGIBLE_ROC_AREA);
  }
}
