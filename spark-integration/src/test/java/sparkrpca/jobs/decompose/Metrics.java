package sparkrpca.jobs.decompose;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import sparkrpca.cli.Main;
import sparkrpca.storage.Csv;

/** Tables of metrics with one planted fault, and the command's results for them. */
final class Metrics {
  static final int HOURS = 336;

  /** The row, from 0, at which a faulty host's cpu is 25 too high. */
  static final int FAULT = 199;

  static final LocalDateTime START = LocalDateTime.parse("2025-03-03T00:00");
  static final String FAULT_TIME = START.plusHours(FAULT).toString();
  static final List<String> NAMES = List.of("requests", "cpu", "latency", "memory", "errors");

  private Metrics() {}

  /** Hourly rows of five metrics that follow one load. Hosts of other seeds need other cpu. */
  static List<Map<String, Object>> host(int seed, boolean faulty) {
    double[] scales = {900, 20 * (1 + 0.4 * seed), 400, 450, 12};
    SplittableRandom random = new SplittableRandom(seed);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int i = 0; i < HOURS; i++) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("time", START.plusHours(i));
      for (int j = 0; j < scales.length; j++) {
        double value = scales[j] * (2 + Math.sin(i * Math.PI / 12) + 0.03 * random.nextGaussian());
        row.put(
            NAMES.get(j),
            Math.rint(100 * (faulty && i == FAULT && j == 1 ? value + 25 : value)) / 100);
      }
      rows.add(row);
    }
    return rows;
  }

  /** One host after another, each named in this column. The first has the fault. */
  static List<Map<String, Object>> hosts(String column, Object... names) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int k = 0; k < names.length; k++) {
      Object name = names[k];
      rows.addAll(with(host(k, k == 0), column, (i, row) -> name));
    }
    return rows;
  }

  /** Sets a column from each row and its place; null removes it. */
  static List<Map<String, Object>> with(
      List<Map<String, Object>> rows,
      String column,
      BiFunction<Integer, Map<String, Object>, Object> cell) {
    for (int i = 0; i < rows.size(); i++) {
      Object value = cell.apply(i, rows.get(i));
      rows.get(i).compute(column, (name, old) -> value);
    }
    return rows;
  }

  /** A row for each metric of each row, one metric after another. */
  static List<Map<String, Object>> longForm(List<Map<String, Object>> wide, String column) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (String name : NAMES) {
      for (Map<String, Object> source : wide) {
        Map<String, Object> row = new LinkedHashMap<>(source);
        row.keySet().removeAll(NAMES);
        row.put(column, name);
        row.put("value", source.get(name));
        rows.add(row);
      }
    }
    return rows;
  }

  static Path write(Path file, List<Map<String, Object>> rows) {
    StringBuilder text = new StringBuilder(Csv.line(List.copyOf(rows.get(0).keySet())));
    rows.forEach(row -> text.append(Csv.line(new ArrayList<>(row.values()))));
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the command on these rows. */
  static Result decompose(Path folder, List<Map<String, Object>> rows, String... flags) {
    return decompose(write(folder.resolve("table.csv"), rows), flags);
  }

  static Result decompose(Path table, String... flags) {
    Path out = table.resolveSibling("out");
    StringWriter printed = new StringWriter();
    String[] arguments =
        Stream.concat(
                Stream.of("decompose", "" + table, "--overwrite", "--out", "" + out),
                Stream.of(flags))
            .toArray(String[]::new);
    PrintWriter both = new PrintWriter(printed, true);
    int status = Main.commandLine().setOut(both).setErr(both).execute(arguments);
    return new Result(status, printed.toString(), out);
  }

  record Result(int status, String printed, Path out) {
    /** An output's lines by column, with "" for an empty cell. */
    List<Map<String, String>> csv(String name) {
      CsvParserSettings settings = new CsvParserSettings();
      settings.setHeaderExtractionEnabled(true);
      settings.setNullValue("");
      return new CsvParser(settings)
          .parseAllRecords(out.resolve(name + ".csv").toFile(), "UTF-8").stream()
              .map(line -> line.toFieldMap())
              .toList();
    }

    JsonNode summary() {
      try {
        return new ObjectMapper().readTree(out.resolve("summary.json").toFile());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
