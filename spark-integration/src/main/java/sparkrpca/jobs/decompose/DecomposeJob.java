package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.batch.Solver;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.methods.Trackers;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.input.InputTable;
import sparkrpca.tables.input.Training;
import sparkrpca.tables.parquet.ParquetTable;
import sparkrpca.tables.series.Arrangement;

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
    check(settings);
    Storage storage = out.storage();
    List<String> carry = new ArrayList<>(settings.reading().carry());
    carry.addAll(settings.by());
    if (settings.time() != null) {
      carry.add(settings.time());
    }
    InputTable opened =
        new InputTable(storage, storage.qualify(input), settings.reading().withCarry(carry), spark);
    // Other tables' results are written by the driver.
    if (opened.table() instanceof ParquetTable) {
      out.requireShared(JavaSparkContext.fromSparkContext(spark.get().sparkContext()));
    }
    settings
        .reading()
        .carry()
        .forEach(name -> ColumnNames.require(name, "--carry", opened.columns()));
    InputTable.Arranged arranged = opened.arrange(settings.time(), settings.by());
    Table table = arranged.input().table();
    Arrangement arrangement = arranged.reader().arrangement();
    List<String> inputs = new ArrayList<>(List.of(opened.path()));
    InputTable train = null;
    Training training = null;
    if (settings.train() != null) {
      TableOptions options = settings.reading().withCarry(table.carriedColumns());
      train = new InputTable(storage, storage.qualify(settings.train()), options, spark);
      training = Training.of(train, table, arrangement);
      inputs.add(train.path());
    }
    SeriesJudge judge =
        new SeriesJudge(arranged.reader(), settings.method(), settings.period(), training, null);
    boolean local =
        !settings.distributed() && table.local() && (train == null || train.table().local());
    try (Judgement judgement =
        local
            ? new LocalJudgement(
                judge, arranged.input().rows(), train == null ? List.of() : train.rows())
            : onCluster(judge, arranged.input(), train, taskBytes)) {
      DecomposeOutcome outcome =
          new DecomposeOutcome(inputs, table, arrangement, settings, judgement);
      claim(out, inputs, outcome.outputs());
      outcome.write(out);
      out.finish(outcome.summary((System.nanoTime() - started) / 1e9));
      return outcome.lines(out);
    }
  }

  /** Refuses wrong settings before the table is read. */
  private static void check(Settings settings) {
    TrackerSettings method = settings.method();
    if (settings.period() < AUTO_PERIOD || settings.period() == 1) {
      throw new IllegalArgumentException(
          "--period is " + settings.period() + "; it must be at least 2");
    }
    if (SolverOptions.isSolver(method.method())) {
      SolverOptions.settings(method);
    } else if (settings.period() != 0) {
      throw new IllegalArgumentException(
          "--period needs a batch solver: " + String.join(", ", Solver.labels()));
    } else {
      Trackers.check(method);
    }
  }

  private static Judgement onCluster(
      SeriesJudge judge, InputTable input, @Nullable InputTable train, long taskBytes) {
    SeriesJudge ready =
        judge.canShare()
            ? judge.sharing(
                DistributedFit.of(
                    input.distributed().map(TableRow::values),
                    SolverOptions.settings(judge.method()),
                    true))
            : judge;
    return new ClusterJudgement(
        ready, input.distributed(), train == null ? null : train.distributed(), taskBytes);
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
