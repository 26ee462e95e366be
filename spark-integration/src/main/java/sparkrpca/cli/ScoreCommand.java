package sparkrpca.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import sparkrpca.cli.options.SparkOptions;
import sparkrpca.jobs.ScoreJob;

@Command(name = "score", description = "Score masks against ground truth.")
final class ScoreCommand implements Runnable {
  @Parameters(index = "0", paramLabel = "MASKS", description = "A folder of masks.")
  String masks = "";

  @Parameters(
      index = "1",
      paramLabel = "TRUTH",
      description = "A folder of labels: 255 foreground, 0 to 50 background, others not scored.")
  String truth = "";

  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    ScoreJob.run(spark.storage(), masks, truth).describe().forEach(System.out::println);
  }
}
