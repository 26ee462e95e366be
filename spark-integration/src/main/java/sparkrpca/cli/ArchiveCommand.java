package sparkrpca.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sparkrpca.cli.options.FootageOptions;
import sparkrpca.cli.options.MethodOptions;
import sparkrpca.cli.options.OutputOptions;
import sparkrpca.cli.options.SeparatorOptions;
import sparkrpca.cli.options.SparkOptions;
import sparkrpca.cli.options.TimeOptions;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.resume.Start;
import sparkrpca.jobs.separate.SeparateJob;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;

/** What {@code scan} and {@code separate} share: they are one job with other defaults. */
abstract class ArchiveCommand implements Runnable {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A video, a folder of images, or a folder or glob of those.")
  List<String> inputs = new ArrayList<>();

  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--resume",
      description = "Go on with the run in --out: do only what is unfinished, new or changed.")
  boolean resume;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "An online method or a batch solver. Default: ${DEFAULT-VALUE}.")
  String method = TrackerSettings.DEFAULTS.method();

  @Option(names = "--causal", description = "Use only the past, as `stream` does.")
  boolean causal;

  @Mixin TimeOptions time = new TimeOptions();
  @Mixin FootageOptions footage = new FootageOptions();
  @Mixin SeparatorOptions separator = new SeparatorOptions();
  @Mixin MethodOptions parameters = new MethodOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  /** Whether a camera is one stream, and clips are written in place of masks. */
  abstract boolean scans();

  boolean isQuick() {
    return false;
  }

  @Override
  public final void run() {
    Storage storage = spark.storage();
    TrackerSettings chosen = parameters.settings(method);
    boolean batch = SolverOptions.isSolver(method);
    SeparateSettings settings =
        new SeparateSettings(
            separator.settings(
                batch ? TrackerSettings.DEFAULTS.withMaxRank(chosen.maxRank()) : chosen, storage),
            batch ? chosen : null,
            causal,
            footage.products(scans() ? Product.CLIPS : Product.MASKS),
            footage.strict(),
            footage.imageRate(),
            time.settings(),
            scans(),
            isQuick());
    OutputFolder out = OutputFolder.check(storage, output.out(), output.overwrite() || resume);
    SeparateJob.run(spark::context, inputs, out, settings, Start.of(resume, output.overwrite()))
        .forEach(System.out::println);
  }
}
