package sparkrpca.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sparkrpca.cli.options.FootageOptions;
import sparkrpca.cli.options.MethodOptions;
import sparkrpca.cli.options.OutputOptions;
import sparkrpca.cli.options.SeparatorOptions;
import sparkrpca.cli.options.SparkOptions;
import sparkrpca.jobs.stream.StreamJob;
import sparkrpca.jobs.stream.StreamSettings;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;

@Command(name = "stream", description = "Separate cameras as their frames arrive.")
final class StreamCommand implements Runnable {
  /** Even with no UI, Spark keeps 1,000 of each on the heap, and a stream soon runs that many. */
  private static final List<String> HISTORIES =
      List.of(
          "spark.sql.ui.retainedExecutions", "spark.ui.retainedJobs", "spark.ui.retainedStages");

  private static final String HISTORY_LENGTH = "20";

  @Parameters(
      paramLabel = "SOURCE",
      description = "A folder with a sub-folder for each camera, or kafka://host:port/topic.")
  String address = "";

  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--checkpoint",
      required = true,
      paramLabel = "DIR",
      description = "Where the models and the progress are kept. Give it again to go on.")
  String checkpoint = "";

  @Option(names = "--once", description = "Take what is there, then stop.")
  boolean once;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "An online method. Default: ${DEFAULT-VALUE}.")
  String method = TrackerSettings.DEFAULTS.method();

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "The least time between micro-batches. Default: ${DEFAULT-VALUE}.")
  double interval = 0.5;

  @Option(
      names = "--max-frames",
      paramLabel = "N",
      description = "The most frames of a camera in a micro-batch. Default: ${DEFAULT-VALUE}.")
  int maxFrames = 500;

  @Option(
      names = "--cameras",
      paramLabel = "N",
      description =
          "How many to plan for: a new checkpoint's partitions, and Kafka's micro-batches."
              + " Default: those known.")
  int cameras;

  @Option(
      names = "--settle",
      paramLabel = "SECONDS",
      description = "How long a file must rest to count as finished. Default: ${DEFAULT-VALUE}.")
  double settle = 10;

  @Option(
      names = "--reorder-wait",
      paramLabel = "SECONDS",
      description = "Kafka: wait this long for a missing frame. Default: while its camera sends.")
  double reorderWait;

  @Option(
      names = "--idle",
      paramLabel = "SECONDS",
      description = "Drop the model of a camera that is silent this long. Default: never.")
  double idle;

  @Option(
      names = "--kafka",
      paramLabel = "KEY=VALUE",
      description = "An option of Spark's Kafka source, such as startingOffsets=latest.")
  Map<String, String> kafka = new LinkedHashMap<>();

  @Mixin FootageOptions footage = new FootageOptions();
  @Mixin SeparatorOptions separator = new SeparatorOptions();
  @Mixin MethodOptions parameters = new MethodOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    HISTORIES.forEach(name -> spark.setDefault(name, HISTORY_LENGTH));
    Storage storage = spark.storage();
    StreamSource source =
        StreamSource.of(
            address,
            storage,
            new StreamSource.Options(maxFrames, footage.imageRate(), settle, kafka, cameras));
    StreamSettings settings =
        new StreamSettings(
            separator.settings(parameters.settings(method), storage),
            footage.products(),
            patience(source),
            footage.strict(),
            once,
            interval);
    StreamJob.Places places = new StreamJob.Places(output.out(), output.overwrite(), checkpoint);
    StreamJob job = new StreamJob(storage, source, places, settings, System.out::println);
    BooleanSupplier stopAsked = StopSignal.install();
    job.run(spark.session(), stopAsked);
  }

  private ReorderPolicy patience(StreamSource source) {
    ReorderPolicy.checkSeconds("--reorder-wait", reorderWait);
    ReorderPolicy.checkSeconds("--idle", idle);
    // A watched folder's frames are numbered in the order taken, so none is ever waited for.
    if (reorderWait > 0 && source.folder().isPresent()) {
      throw new IllegalArgumentException(
          "--reorder-wait is for a kafka:// source; a folder's files wait by --settle");
    }
    return new ReorderPolicy(
        source.folder().isPresent() ? 0 : ReorderPolicy.DEFAULTS.reorderRows(),
        reorderWait == 0 ? ReorderPolicy.DEFAULTS.reorderSeconds() : reorderWait,
        reorderWait > 0 && !once,
        idle);
  }
}
