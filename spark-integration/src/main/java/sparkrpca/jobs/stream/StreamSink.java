package sparkrpca.jobs.stream;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.FramesParquet;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.jobs.stream.camera.CameraAnswers;
import sparkrpca.jobs.stream.camera.CameraNames;
import sparkrpca.jobs.stream.camera.TurnResult;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.streaming.Outcomes;
import sparkrpca.streaming.order.Verdict;

/**
 * The driver's part of a micro-batch, once the tasks have written its masks: a file each of the
 * frames and the tracks table, named after the micro-batch, and then the ledger. Spark commits
 * after that, so a replay replaces the files and finds that the ledger has them already.
 */
final class StreamSink implements VoidFunction2<Dataset<Row>, Long> {
  private static final long serialVersionUID = 1;

  /** Of the files skipped in one micro-batch, the rest are left to the summary. */
  private static final int MOST_LINES = 5;

  private final OutputFolder out;
  private final StreamSettings settings;
  private final StreamLedger ledger;
  private final StreamPace pace;
  private final Consumer<String> say;
  private final Set<String> declared = new HashSet<>();

  StreamSink(
      OutputFolder out,
      StreamSettings settings,
      StreamLedger ledger,
      StreamPace pace,
      Consumer<String> say) {
    this.out = out;
    this.settings = settings;
    this.ledger = ledger;
    this.pace = pace;
    this.say = say;
  }

  /** What the sink needs of the operator's outcomes. No pixels are among it. */
  static Dataset<Row> select(Dataset<Row> outcomes) {
    return outcomes.select(
        col("row.stream"),
        col("row.source"),
        col("row.arrival"),
        col(Outcomes.ANSWER),
        coalesce(col("row.fault"), col(Outcomes.VERDICT)).as("verdict"),
        coalesce(col("row.problem"), col(Outcomes.PROBLEM)).as("problem"));
  }

  @Override
  public void call(Dataset<Row> batch, Long id) {
    long started = System.nanoTime();
    // Even a replay that the ledger includes must run, for the state store to commit it.
    List<Row> rows = batch.collectAsList();
    List<FrameRecord> records = new ArrayList<>();
    List<TurnResult> turns = new ArrayList<>();
    List<Row> rejected = new ArrayList<>();
    for (Row row : rows) {
      if (row.isNullAt(row.fieldIndex("verdict"))) {
        turns.add(CameraAnswers.turn(row.getAs(Outcomes.ANSWER)));
      } else if (verdict(row) == Verdict.ANSWERED) {
        records.add(CameraAnswers.record(row.getAs("stream"), row.getAs(Outcomes.ANSWER)));
      } else {
        rejected.add(row);
      }
    }
    declare(records);
    for (Row row : rejected) {
      if (settings.strict() && verdict(row) == Verdict.INVALID) {
        throw skipped(row).refusal();
      }
    }
    if (rows.isEmpty() || ledger.includes(id)) {
      return;
    }
    if (!records.isEmpty()) {
      records.sort(Comparator.comparing(FrameRecord::stream).thenComparing(FrameRecord::frame));
      String part = String.format(Locale.ROOT, "%09d", id);
      FramesParquet.write(out, part, records);
      writeTracks(part, turns);
    }
    synchronized (ledger) {
      turns.forEach(turn -> ledger.add(turn, out));
      rejected.forEach(row -> ledger.reject(row.getAs("stream"), verdict(row), skipped(row)));
      ledger.write(out, id);
    }
    // A reason quotes a key or a file's name, which must not steer the terminal.
    rejected.stream()
        .limit(MOST_LINES)
        .forEach(row -> say.accept("Skipped: " + skipped(row).reason().replaceAll("\\p{Cc}", "?")));
    pace.add(
        records.size(),
        started,
        rows.stream()
            .filter(row -> Verdict.ANSWERED.label().equals(row.getAs("verdict")))
            .mapToLong(row -> row.<Long>getAs("arrival"))
            .min());
  }

  /** A micro-batch without tracks leaves no file, but the first does, so that there is a table. */
  private void writeTracks(String part, List<TurnResult> turns) {
    List<TracksParquet.Line> lines =
        turns.stream()
            .sorted(Comparator.comparing(turn -> turn.digest().stream()))
            .flatMap(
                turn ->
                    turn.sightings().stream()
                        .map(seen -> new TracksParquet.Line(turn.digest().stream(), seen)))
            .toList();
    if (!lines.isEmpty() || ledger.count(Verdict.ANSWERED) == 0) {
      TracksParquet.write(out, part, lines);
    }
  }

  private void declare(List<FrameRecord> records) {
    List<String> outputs =
        records.stream()
            .map(FrameRecord::stream)
            .filter(declared::add)
            .flatMap(name -> CameraNames.files(out, name).outputs(settings.products()).stream())
            .toList();
    if (!outputs.isEmpty()) {
      out.declare(outputs);
    }
  }

  private static Verdict verdict(Row row) {
    return Verdict.valueOf(row.<String>getAs("verdict").toUpperCase(Locale.ROOT));
  }

  private static Skipped skipped(Row row) {
    return new Skipped(row.getAs("source"), row.getAs("problem"));
  }
}
