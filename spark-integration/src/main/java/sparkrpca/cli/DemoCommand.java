package sparkrpca.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sparkrpca.cli.options.OutputOptions;
import sparkrpca.cli.options.SparkOptions;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.separate.DemoJob;

@Command(name = "demo", description = "Render a street scene, scan it and score the masks.")
final class DemoCommand implements Runnable {
  private static final String OWN_FOLDER = "rpca-demo";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write. Default: " + OWN_FOLDER + ", replacing the last demo.")
  @Nullable String out;

  @Option(names = "--overwrite", description = OutputOptions.OVERWRITE)
  boolean overwrite;

  @Option(names = "--frames", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int frames = RenderedScene.CYCLE;

  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    OutputFolder folder =
        OutputFolder.check(
            spark.storage(), out == null ? OWN_FOLDER : out, overwrite || out == null);
    DemoJob.run(spark::context, folder, frames).forEach(System.out::println);
  }
}
