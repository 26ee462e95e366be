package sparkrpca.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import sparkrpca.batch.BatchSettings;
import sparkrpca.cli.options.MethodOptions;
import sparkrpca.cli.options.OutputOptions;
import sparkrpca.cli.options.SparkOptions;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.decompose.DecomposeJob;
import sparkrpca.tables.TableOptions;

@Command(
    name = "decompose",
    description = "Find the incidents in a table, and split it into expected values and anomalies.")
final class DecomposeCommand implements Runnable {
  @Parameters(
      paramLabel = "TABLE",
      description = "CSV, TSV, JSON lines, .xlsx or Parquet, with a row per sample.")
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
      paramLabel = "N|auto",
      description = "Judge each column on its own, as a series that repeats every N rows.")
  String period = "0";

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "The time of each row, or none. Default: from the table.")
  @Nullable String time;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description =
          "Judge the rows of each value, such as each host, apart; or none. Default: from the table.")
  List<String> by = new ArrayList<>();

  @Option(
      names = "--train",
      paramLabel = "TABLE",
      description = "Normal rows with the same columns, to judge the table against.")
  @Nullable String train;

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

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "Of a workbook. Default: the one with the most numbers.")
  @Nullable String sheet;

  @Spec CommandSpec command = CommandSpec.create();

  @Mixin MethodOptions parameters = new MethodOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    DecomposeJob.Settings settings =
        new DecomposeJob.Settings(
            parameters.settings(method),
            period(),
            time,
            by,
            train,
            new TableOptions(
                encoding, delimiter, decimal, header, sheet, missing, carry, period() != 0),
            spark.hasMaster());
    OutputFolder out = OutputFolder.check(spark.storage(), output.out(), output.overwrite());
    DecomposeJob.run(spark::session, table, out, settings)
        .forEach(command.commandLine().getOut()::println);
  }

  private int period() {
    if (period.equalsIgnoreCase("auto")) {
      return DecomposeJob.AUTO_PERIOD;
    } else if (!period.matches("\\d{1,9}")) {
      throw new IllegalArgumentException(
          "--period is '" + period + "'; it must be a number of rows, at least 2, or auto");
    }
    return Integer.parseInt(period);
  }
}
