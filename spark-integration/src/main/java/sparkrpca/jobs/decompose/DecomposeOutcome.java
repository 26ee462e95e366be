package sparkrpca.jobs.decompose;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.decompose.Remarks.Remark;
import sparkrpca.report.TableReport;
import sparkrpca.report.TableReport.Incident;
import sparkrpca.storage.Csv;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.series.Arrangement;
import sparkrpca.tables.series.TimeColumn;

/** A judged table as files, a summary and a few lines for the terminal. */
final class DecomposeOutcome {
  private static final String ANOMALIES = "anomalies.csv";
  private static final String INCIDENTS = "incidents.csv";
  private static final List<String> INCIDENT_COLUMNS =
      List.of("incident", "first_row", "last_row", "start", "end", "score", "columns");
  private static final int PRINTED_INCIDENTS = 5;

  private final List<String> inputs;
  private final Table table;
  private final Arrangement arrangement;
  private final DecomposeJob.Settings settings;
  private final Judgement judgement;
  private final Findings findings;
  private final List<Incident> incidents;

  /** The inputs are the table's path, and then the training table's if there is one. */
  DecomposeOutcome(
      List<String> inputs,
      Table table,
      Arrangement arrangement,
      DecomposeJob.Settings settings,
      Judgement judgement) {
    this.inputs = inputs;
    this.table = table;
    this.arrangement = arrangement;
    this.settings = settings;
    this.judgement = judgement;
    findings = judgement.findings();
    incidents = findings.incidents();
  }

  List<String> inputs() {
    return inputs;
  }

  List<String> outputs() {
    return List.of(byRow("low_rank"), byRow("sparse"), byRow("scores"), ANOMALIES, INCIDENTS);
  }

  private String byRow(String name) {
    return name + table.extension();
  }

  /** Writes everything but the summary. */
  void write(OutputFolder out) {
    table.write(
        judgement,
        new Table.Outputs(
            out.path(byRow("low_rank")), out.path(byRow("sparse")), out.path(byRow("scores"))));
    List<String> names = table.numericColumns();
    List<Anomaly> anomalies = judgement.anomalies();
    writeCsv(
        out,
        ANOMALIES,
        Stream.concat(Anomaly.HEADER.stream(), table.carriedColumns().stream()).toList(),
        anomalies.stream().map(anomaly -> anomaly.cells(names)));
    List<String> header = ColumnNames.beside(INCIDENT_COLUMNS, arrangement.keys());
    List<String> keys = header.subList(INCIDENT_COLUMNS.size(), header.size());
    List<String> ordered = new ArrayList<>(INCIDENT_COLUMNS);
    ordered.addAll(1, keys);
    writeCsv(out, INCIDENTS, ordered, IntStream.range(0, incidents.size()).mapToObj(this::cells));

    List<TableReport.Anomaly> listed =
        anomalies.stream()
            .limit(TableReport.MOST_LISTED)
            .map(
                a ->
                    new TableReport.Anomaly(
                        a.row,
                        String.join(", ", a.labels),
                        names.get(a.column),
                        a.value,
                        a.expected,
                        a.score))
            .toList();
    TableReport.Heading heading =
        new TableReport.Heading(
            Storage.name(inputs.get(0)),
            facts(),
            notes(),
            arrangement.keys(),
            judgement.keys(),
            verdict());
    out.storage()
        .write(
            out.path(OutputFolder.REPORT),
            TableReport.render(
                heading, incidents, findings.charts(), listed, findings.singularValues));
  }

  private List<Object> cells(int index) {
    Incident incident = incidents.get(index);
    List<Object> cells = new ArrayList<>(List.of(index + 1));
    cells.addAll(incident.key());
    cells.addAll(List.of(incident.first().row(), incident.last().row()));
    cells.addAll(List.of(incident.first().time(), incident.last().time()));
    cells.addAll(List.of(incident.score(), String.join(";", incident.columns())));
    return cells;
  }

  private static void writeCsv(
      OutputFolder out, String name, List<String> header, Stream<List<Object>> lines) {
    out.storage()
        .write(
            out.path(name),
            file -> {
              file.write(Csv.line(header).getBytes(UTF_8));
              for (Iterator<List<Object>> line = lines.iterator(); line.hasNext(); ) {
                file.write(Csv.line(line.next()).getBytes(UTF_8));
              }
            });
  }

  /**
   * The patterns about the columns' levels; where there are none, the levels themselves are one.
   */
  private int rank() {
    boolean levels = findings.levels || settings.period() > 0;
    return Math.max(findings.singularValues.length, levels ? 1 : 0);
  }

  private List<String> absentColumns() {
    List<String> names = table.numericColumns();
    return IntStream.range(0, names.size())
        .filter(j -> findings.missing[j] == table.rows())
        .mapToObj(names::get)
        .toList();
  }

  private List<String> notes() {
    List<String> notes = assumptions();
    if (findings.anomalies > Anomaly.MOST_LISTED) {
      notes.add(ANOMALIES + " lists only the strongest; the sparse part has them all.");
    }
    return notes;
  }

  List<String> assumptions() {
    List<String> notes = new ArrayList<>(table.notes());
    notes.addAll(arrangement.notes());
    notes.addAll(findings.remarks.sentences(!arrangement.keys().isEmpty()));
    if (!absentColumns().isEmpty()) {
      notes.add(
          "Absent from every row, and left empty: " + ColumnNames.some(absentColumns()) + ".");
    }
    List<String> carried = new ArrayList<>(table.carriedColumns());
    carried.removeAll(arrangement.labels());
    if (!carried.isEmpty()) {
      notes.add("Carried through as text, dates or labels: " + ColumnNames.some(carried) + ".");
    }
    return notes;
  }

  /** The result in a sentence, which never passes off rows that were not judged as clean. */
  String verdict() {
    if (findings.judgedRows == 0) {
      return "No row could be judged: there are too few.";
    }
    String count = incidents.isEmpty() ? "No incidents" : counted(incidents.size(), "incident");
    String keys = arrangement.keys().isEmpty() ? "" : " of " + counted(judgement.keys(), "key");
    long unjudged = table.rows() - findings.judgedRows;
    return "%s in %s%s%s."
        .formatted(
            count,
            counted(table.rows(), "row"),
            keys,
            unjudged == 0 ? "" : "; " + unjudged + " of the rows could not be judged");
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Incidents", findings.judgedRows == 0 ? "unknown" : Integer.toString(incidents.size()));
    facts.put("Flagged rows", Long.toString(findings.flaggedRows));
    facts.put("Rows", Long.toString(table.rows()));
    if (!arrangement.keys().isEmpty()) {
      facts.put("Keys", Long.toString(judgement.keys()));
    }
    facts.put("Columns", Integer.toString(findings.charts().get(0).columns()));
    facts.put("Rank", Integer.toString(rank()));
    facts.put("Anomalies", Long.toString(findings.anomalies));
    facts.put("Method", settings.method().method());
    return facts;
  }

  Map<String, @Nullable Object> summary(double seconds) {
    Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
    boolean auto = settings.period() == DecomposeJob.AUTO_PERIOD;
    chosen.put("method", settings.method().method());
    chosen.put("max_rank", settings.method().maxRank());
    chosen.put("seed", settings.method().seed());
    chosen.put("options", settings.method().options());
    chosen.put("period", auto ? "auto" : settings.period());
    chosen.put("train", inputs.size() > 1 ? inputs.get(1) : null);
    Map<String, Long> missing = new LinkedHashMap<>();
    List<String> names = table.numericColumns();
    IntStream.range(0, names.size())
        .filter(j -> findings.missing[j] > 0)
        .forEach(j -> missing.put(names.get(j), findings.missing[j]));
    TimeColumn time = arrangement.time();
    Remarks remarks = findings.remarks;

    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("command", "decompose");
    summary.put("input", inputs.get(0));
    summary.put("incidents", incidents.size());
    summary.put("flagged_rows", findings.flaggedRows);
    summary.put("unjudged_rows", table.rows() - findings.judgedRows);
    summary.put("format", table.format());
    summary.put("settings", chosen);
    summary.put("rows", table.rows());
    summary.put("rank", rank());
    summary.put("anomalies", findings.anomalies);
    summary.put("singular_values", findings.singularValues);
    if (SolverOptions.isSolver(settings.method().method())) {
      summary.put("convergence", findings.convergence);
    }
    summary.put("numeric_columns", names);
    summary.put("carried_columns", table.carriedColumns());
    summary.put("absent_columns", absentColumns());
    summary.put("missing_cells", missing);
    summary.put("time_columns", time == null ? List.of() : time.columns());
    summary.put("key_columns", arrangement.keys());
    summary.put("series_column", arrangement.series());
    summary.put("keys", arrangement.keys().isEmpty() ? 0 : judgement.keys());
    summary.put(
        "unjudged_keys",
        arrangement.keys().isEmpty() ? List.of() : remarks.named(Remark.TOO_SHORT));
    summary.put("running_totals", remarks.named(Remark.TOTALS));
    summary.put(
        "periods_found",
        remarks.named(Remark.PERIOD).stream().map(Integer::valueOf).sorted().toList());
    summary.put("notes", notes());
    summary.put("seconds", seconds);
    return summary;
  }

  List<String> lines(OutputFolder out) {
    List<String> lines = new ArrayList<>(List.of(verdict()));
    for (int i = 0; i < Math.min(incidents.size(), PRINTED_INCIDENTS); i++) {
      lines.add("  " + (i + 1) + ". " + described(incidents.get(i)));
    }
    if (incidents.size() > PRINTED_INCIDENTS) {
      lines.add("  The weaker ones are in " + INCIDENTS + ".");
    }
    lines.addAll(notes());
    lines.add(
        "%s rows of %s numeric columns: rank %s, anomalies %s"
            .formatted(table.rows(), table.numericColumns().size(), rank(), findings.anomalies));
    lines.add("Report: " + out.path(OutputFolder.REPORT));
    return lines;
  }

  private static String described(Incident incident) {
    TableReport.Bound first = incident.first();
    TableReport.Bound last = incident.last();
    String rows =
        first.row() == last.row()
            ? "row " + first.row()
            : "rows " + first.row() + " to " + last.row();
    String times =
        first.time().equals(last.time()) ? first.time() : first.time() + " to " + last.time();
    return String.format(
        Locale.ROOT,
        "%s%s: %s, score %.1f",
        incident.key().isEmpty() ? "" : ColumnNames.some(incident.key()) + ", ",
        times.isEmpty() ? rows : times.replaceAll("\\p{Cc}", " ") + " (" + rows + ")",
        ColumnNames.some(incident.columns()),
        incident.score());
  }
}
