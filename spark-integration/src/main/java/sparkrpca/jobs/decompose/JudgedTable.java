package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.batch.Solver;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.decompose.DecomposeJob.Settings;
import sparkrpca.methods.Trackers;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.online.TrackerSettings;
import sparkrpca.report.TableReport;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.input.InputTable;
import sparkrpca.tables.input.Training;
import sparkrpca.tables.series.Arrangement;

/** A table, arranged and judged, for the command and the DataFrames alike. */
@Internal
public final class JudgedTable implements AutoCloseable {
  private final Table table;
  private final Arrangement arrangement;
  private final Judgement judgement;
  private final DecomposeOutcome outcome;

  /** The functions open the table, and the one of normal rows if there is one. */
  public JudgedTable(
      Function<TableOptions, InputTable> input,
      @Nullable Function<TableOptions, InputTable> normal,
      Settings settings) {
    this(input, normal, settings, ClusterJudgement.TASK_BYTES);
  }

  JudgedTable(
      Function<TableOptions, InputTable> input,
      @Nullable Function<TableOptions, InputTable> normal,
      Settings settings,
      long taskBytes) {
    check(settings);
    List<String> carry = new ArrayList<>(settings.reading().carry());
    carry.addAll(settings.by());
    if (settings.time() != null) {
      carry.add(settings.time());
    }
    InputTable opened = input.apply(settings.reading().withCarry(carry));
    settings
        .reading()
        .carry()
        .forEach(name -> ColumnNames.require(name, "--carry", opened.columns()));
    InputTable.Arranged arranged = opened.arrange(settings.time(), settings.by());
    table = arranged.input().table();
    arrangement = arranged.reader().arrangement();
    List<String> inputs = new ArrayList<>(List.of(opened.path()));
    InputTable train = null;
    Training training = null;
    if (normal != null) {
      TableOptions options = settings.reading().withCarry(table.carriedColumns());
      train = normal.apply(options);
      training = Training.of(train, table, arrangement);
      inputs.add(train.path());
    }
    SeriesJudge judge =
        new SeriesJudge(arranged.reader(), settings.method(), settings.period(), training, null);
    boolean local =
        !settings.distributed() && table.local() && (train == null || train.table().local());
    judgement =
        local
            ? new LocalJudgement(
                judge, arranged.input().rows(), train == null ? List.of() : train.rows())
            : onCluster(judge, arranged.input(), train, taskBytes);
    outcome = new DecomposeOutcome(inputs, table, arrangement, settings, judgement);
  }

  DecomposeOutcome outcome() {
    return outcome;
  }

  public Table table() {
    return table;
  }

  public Arrangement arrangement() {
    return arrangement;
  }

  /** How many rows got a score. */
  public long judgedRows() {
    return judgement.findings().judgedRows;
  }

  /** The result in a sentence, and then what was assumed. */
  public List<String> words() {
    List<String> words = new ArrayList<>(List.of(outcome.verdict()));
    words.addAll(outcome.assumptions());
    return words;
  }

  /** The strongest first, which is how they are numbered from 1. */
  public List<TableReport.Incident> incidents() {
    return judgement.findings().incidents();
  }

  /** Of the series with the strongest incidents. */
  public List<TableReport.Charts> charts() {
    return judgement.findings().charts();
  }

  /**
   * A row for each anomaly: its column, value, expected value and score, and the carried cells. It
   * can be read until this is closed.
   */
  public JavaRDD<Row> anomalies(JavaSparkContext context) {
    List<String> names = List.copyOf(table.numericColumns());
    return judgement
        .allAnomalies(context)
        .map(
            one -> {
              List<Object> cells =
                  new ArrayList<>(
                      List.of(names.get(one.column), one.value, one.expected, one.score));
              cells.addAll(Arrays.asList(one.labels));
              return RowFactory.create(cells.toArray());
            });
  }

  @Override
  public void close() {
    judgement.close();
  }

  /** Refuses wrong settings before the table is read. */
  private static void check(Settings settings) {
    TrackerSettings method = settings.method();
    if (settings.period() < DecomposeJob.AUTO_PERIOD || settings.period() == 1) {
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
}
