package sparkrpca.jobs.decompose;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.input.InputTable;
import sparkrpca.tables.parquet.DataFrameTable;

/** Finds a table's incidents, and splits it into expected values and anomalies. */
@Internal
public final class DecomposeJob {
  /** As a period, it asks for the one that the data show. */
  public static final int AUTO_PERIOD = -1;

  /**
   * What to do with the table.
   *
   * @param method a batch solver or a tracker, with its options
   * @param period the rows in a season, to fold each column on its own; 0 for none, or {@link
   *     #AUTO_PERIOD}
   * @param time the time column, or null to recognise it
   * @param by the key columns, or none to recognise them
   * @param train the path of a table of normal rows, or null
   * @param distributed whether to work on Spark even if the driver could
   */
  public record Settings(
      TrackerSettings method,
      int period,
      @Nullable String time,
      List<String> by,
      @Nullable String train,
      TableOptions reading,
      boolean distributed) {}

  private DecomposeJob() {}

  /** Writes the results, and returns the lines to show. */
  public static List<String> run(
      Supplier<SparkSession> spark, String input, OutputFolder out, Settings settings) {
    return run(spark, input, out, settings, ClusterJudgement.TASK_BYTES);
  }

  static List<String> run(
      Supplier<SparkSession> spark,
      String input,
      OutputFolder out,
      Settings settings,
      long taskBytes) {
    long started = System.nanoTime();
    Storage storage = out.storage();
    String train = settings.train();
    Function<TableOptions, InputTable> table =
        options -> {
          InputTable opened = new InputTable(storage, storage.qualify(input), options, spark);
          // Other tables' results are written by the driver.
          if (opened.table() instanceof DataFrameTable) {
            out.requireShared(JavaSparkContext.fromSparkContext(spark.get().sparkContext()));
          }
          return opened;
        };
    Function<TableOptions, InputTable> normal =
        train == null
            ? null
            : options -> new InputTable(storage, storage.qualify(train), options, spark);
    try (JudgedTable judged = new JudgedTable(table, normal, settings, taskBytes)) {
      DecomposeOutcome outcome = judged.outcome();
      claim(out, outcome.inputs(), outcome.outputs());
      outcome.write(out);
      out.finish(outcome.summary((System.nanoTime() - started) / 1e9));
      return outcome.lines(out);
    }
  }

  /** Clears the folder for these outputs, unless an input would go with them. */
  private static void claim(OutputFolder out, List<String> inputs, List<String> outputs) {
    for (String input : inputs) {
      if (outputs.stream().anyMatch(output -> Storage.within(input, out.path(output)))) {
        throw new InputException(
            input + " is an input but would be overwritten; pick another --out");
      }
    }
    out.clear(inputs);
    out.declare(outputs);
  }
}
