package sparkrpca.bench.tables;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * A folder {@code <set>/<name>} with {@code test.csv.gz}, {@code labels.csv.gz}, and perhaps {@code
 * train.csv.gz} and {@code causes.csv.gz}.
 *
 * @param trained whether so many of its set's rows are faulty that a fit takes the training table
 */
public record LabelledTable(String set, Path folder, boolean ordered, boolean trained) {
  private static final List<String> TRAINED_SETS = List.of("skab", "tep");

  /** A labelled event's rows, both included, and its faulty columns; all from 0. */
  public record Cause(int first, int last, List<Integer> columns) {}

  /** The tables that a folder's {@code index.csv} lists by set, name and whether ordered. */
  public static List<LabelledTable> listed(Path root) throws IOException {
    List<List<String>> index = cells(root.resolve("index.csv"));
    List<String> header = index.get(0);
    List<LabelledTable> tables = new ArrayList<>();
    for (List<String> line : index.subList(1, index.size())) {
      String set = line.get(header.indexOf("set"));
      Path folder = root.resolve(set).resolve(line.get(header.indexOf("name")));
      boolean ordered = line.get(header.indexOf("ordered")).equals("1");
      tables.add(new LabelledTable(set, folder, ordered, TRAINED_SETS.contains(set)));
    }
    return tables;
  }

  public Path test() {
    return folder.resolve("test.csv.gz");
  }

  public Path reference() {
    return trained ? folder.resolve("train.csv.gz") : test();
  }

  public boolean[] labels() throws IOException {
    double[][] rows = numbers(folder.resolve("labels.csv.gz"));
    boolean[] labels = new boolean[rows.length];
    for (int i = 0; i < rows.length; i++) {
      labels[i] = rows[i][0] > 0;
    }
    return labels;
  }

  public List<Cause> causes() throws IOException {
    Path file = folder.resolve("causes.csv.gz");
    if (!Files.exists(file)) {
      return List.of();
    }
    return cells(file).stream()
        .skip(1)
        .map(
            line ->
                new Cause(
                    Integer.parseInt(line.get(0)),
                    Integer.parseInt(line.get(1)),
                    Arrays.stream(line.get(2).split(" ", -1)).map(Integer::valueOf).toList()))
        .toList();
  }

  /** The rows under a CSV file's header. */
  public static double[][] numbers(Path file) throws IOException {
    return cells(file).stream()
        .skip(1)
        .map(line -> line.stream().mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  /** The lines of a CSV file that has no quotes. */
  public static List<List<String>> cells(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(line -> List.of(line.split(",", -1)))
          .toList();
    }
  }
}
