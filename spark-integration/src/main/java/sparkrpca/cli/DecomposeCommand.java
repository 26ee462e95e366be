package sparkrpca.cli;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sparkrpca.batch.BatchSettings;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.decompose.DecomposeJob;
import sparkrpca.tables.TableOptions;

@Command(name = "decompose", description = "Split a table into expected values and anomalies.")
final class DecomposeCommand implements Runnable {
  @Parameters(paramLabel = "TABLE", description = "CSV, TSV or Parquet, with a row per sample.")
  String table = "";

  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--method",
      paramLabel = "M",
      description =
          "A batch solver, or an online method for a table that drifts. Default: ${DEFAULT-VALUE}.")
  String method = BatchSettings.DEFAULTS.solver().label();

  @Option(
      names = "--period",
      paramLabel = "N",
      description = "Judge each column on its own, as a series that repeats every N rows.")
  int period;

  @Option(names = "--carry", paramLabel = "COLUMN", description = "Do not decompose this column.")
  Set<String> carry = new LinkedHashSet<>();

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      description = "A further text for a missing value, such as -999.")
  Set<String> missing = new LinkedHashSet<>();

  @Option(
      names = "--delimiter",
      paramLabel = "C",
      description = "Between cells. Default: from the file.")
  @Nullable Character delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "C",
      description = "The decimal mark. Default: from the file.")
  @Nullable Character decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of the text. Default: from the file.")
  @Nullable String encoding;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the columns are named. Default: from the file.")
  @Nullable Boolean header;

  @Mixin MethodOptions parameters = new MethodOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    boolean submitted = spark.master != null || System.getProperty("spark.master") != null;
    DecomposeJob.Settings settings =
        new DecomposeJob.Settings(
            parameters.settings(method),
            period,
            new TableOptions(encoding, delimiter, decimal, header, missing, carry, period > 0),
            submitted);
    OutputFolder out = OutputFolder.check(spark.storage(), output.out, output.overwrite);
    DecomposeJob.run(spark::session, table, out, settings).forEach(System.out::println);
  }
}
