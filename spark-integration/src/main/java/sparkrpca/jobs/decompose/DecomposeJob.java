package sparkrpca.jobs.decompose;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.Solver;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.methods.Trackers;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Csv;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Findings;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;

/** Splits a table into expected values and anomalies. */
@Internal
public final class DecomposeJob {
  private static final String ANOMALIES = "anomalies.csv";

  /**
   * What to do with the table.
   *
   * @param method a batch solver or a tracker, with its options
   * @param period the rows in a season, to fold each column on its own; 0 for none
   * @param distributed whether to fit on Spark even if the driver could
   */
  public record Settings(
      TrackerSettings method, int period, TableOptions reading, boolean distributed) {}

  private final Table table;
  private final Settings settings;
  private final TableModels.Fitted fitted;
  private final Findings findings;

  private DecomposeJob(
      Table table, Settings settings, TableModels.Fitted fitted, Findings findings) {
    this.table = table;
    this.settings = settings;
    this.fitted = fitted;
    this.findings = findings;
  }

  /** Writes the results, and returns the lines to show. */
  public static List<String> run(
      Supplier<SparkSession> spark, String input, OutputFolder out, Settings settings) {
    long started = System.nanoTime();
    Function<Table, TableModels.Fitted> method = method(settings);
    String path = out.storage().qualify(input);
    Table table = Table.open(out.storage(), path, settings.reading(), spark);
    TableModels.Fitted fitted = method.apply(table);

    String lowRank = "low_rank" + table.extension();
    String sparse = "sparse" + table.extension();
    List<String> outputs = List.of(lowRank, sparse, ANOMALIES);
    out.clear(List.of(path));
    for (String output : outputs) {
      if (Storage.within(path, out.path(output))) {
        throw new InputException(
            path + " is the input but would be overwritten; pick another --out");
      }
    }
    out.declare(outputs);
    Findings findings = table.split(fitted.splitter(), out.path(lowRank), out.path(sparse));

    DecomposeJob job = new DecomposeJob(table, settings, fitted, findings);
    job.writeAnomalies(out);
    out.storage()
        .write(
            out.path(OutputFolder.REPORT),
            TablePage.render(Storage.name(path), table, findings, job.facts(), job.notes()));
    out.finish(job.summary(path, (System.nanoTime() - started) / 1e9));
    return job.lines(out);
  }

  /** Refuses wrong settings before the table is read. */
  private static Function<Table, TableModels.Fitted> method(Settings settings) {
    TrackerSettings named = settings.method();
    if (settings.period() < 0 || settings.period() == 1) {
      throw new IllegalArgumentException(
          "--period is " + settings.period() + "; it must be at least 2");
    }
    if (SolverOptions.isSolver(named.method())) {
      BatchSettings batch = SolverOptions.settings(named);
      return table ->
          settings.period() > 0
              ? TableModels.seasonal(table, batch, settings.period())
              : TableModels.batch(table, batch, settings.distributed());
    }
    String solvers = String.join(", ", Solver.labels());
    if (settings.period() > 0) {
      throw new IllegalArgumentException("--period needs a batch solver: " + solvers);
    }
    Trackers.check(named);
    return table -> TableModels.tracking(table, named);
  }

  /**
   * The patterns about the columns' levels; where there are none, the levels themselves are one.
   */
  private int rank() {
    return Math.max(findings.singularValues().length, fitted.levels() ? 1 : 0);
  }

  private List<String> absentColumns() {
    List<String> names = table.numericColumns();
    return IntStream.range(0, names.size())
        .filter(j -> findings.missing()[j] == table.rows())
        .mapToObj(names::get)
        .toList();
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(table.notes());
    if (!absentColumns().isEmpty()) {
      notes.add(
          "Absent from every row, and left empty: " + ColumnNames.some(absentColumns()) + ".");
    }
    if (!table.carriedColumns().isEmpty()) {
      notes.add(
          "Carried through as text, dates or labels: "
              + ColumnNames.some(table.carriedColumns())
              + ".");
    }
    if (table.numericColumns().size() == 1 && settings.period() == 0) {
      notes.add("A lone column is judged against its median; if it is seasonal, pass --period.");
    }
    if (!fitted.convergence().map(Convergence::converged).orElse(true)) {
      notes.add("The solver stopped before it converged; raise --option maxIter=N.");
    }
    if (findings.anomalyCount() > findings.anomalies().size()) {
      notes.add(ANOMALIES + " lists only the strongest; the sparse part has them all.");
    }
    return notes;
  }

  private void writeAnomalies(OutputFolder out) {
    List<String> names = table.numericColumns();
    out.storage()
        .write(
            out.path(ANOMALIES),
            file -> {
              List<Object> cells =
                  new ArrayList<>(List.of("row", "column", "value", "expected", "score"));
              cells.addAll(table.carriedColumns());
              file.write(Csv.line(cells).getBytes(UTF_8));
              for (Findings.Anomaly anomaly : findings.anomalies()) {
                cells.clear();
                cells.addAll(List.of(anomaly.row(), names.get(anomaly.column())));
                cells.addAll(List.of(anomaly.value(), anomaly.expected(), anomaly.score()));
                cells.addAll(anomaly.labels());
                file.write(Csv.line(cells).getBytes(UTF_8));
              }
            });
  }

  private Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Rows", Long.toString(table.rows()));
    facts.put("Columns", Integer.toString(table.numericColumns().size()));
    facts.put("Rank", Integer.toString(rank()));
    facts.put("Anomalies", Long.toString(findings.anomalyCount()));
    facts.put("Method", settings.method().method());
    return facts;
  }

  private Map<String, Object> summary(String path, double seconds) {
    Map<String, Object> chosen = new LinkedHashMap<>();
    chosen.put("method", settings.method().method());
    chosen.put("max_rank", settings.method().maxRank());
    chosen.put("seed", settings.method().seed());
    chosen.put("options", settings.method().options());
    chosen.put("period", settings.period());
    Map<String, Long> missing = new LinkedHashMap<>();
    List<String> names = table.numericColumns();
    IntStream.range(0, names.size())
        .filter(j -> findings.missing()[j] > 0)
        .forEach(j -> missing.put(names.get(j), findings.missing()[j]));

    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("command", "decompose");
    summary.put("input", path);
    summary.put("format", table.format());
    summary.put("settings", chosen);
    summary.put("rows", table.rows());
    summary.put("rank", rank());
    summary.put("anomalies", findings.anomalyCount());
    summary.put("singular_values", findings.singularValues());
    fitted.convergence().ifPresent(convergence -> summary.put("convergence", convergence));
    summary.put("numeric_columns", names);
    summary.put("carried_columns", table.carriedColumns());
    summary.put("absent_columns", absentColumns());
    summary.put("missing_cells", missing);
    summary.put("notes", notes());
    summary.put("seconds", seconds);
    return summary;
  }

  private List<String> lines(OutputFolder out) {
    List<String> lines = new ArrayList<>(notes());
    lines.add(
        "%d rows of %d numeric columns: rank %d, anomalies %d"
            .formatted(
                table.rows(), table.numericColumns().size(), rank(), findings.anomalyCount()));
    lines.add("Report: " + out.path(OutputFolder.REPORT));
    return lines;
  }
}
