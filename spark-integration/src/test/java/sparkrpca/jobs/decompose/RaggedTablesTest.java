package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.jobs.decompose.Metrics.Result;

class RaggedTablesTest {
  private static final List<List<String>> FLAGS =
      List.of(
          List.of(),
          List.of("--by", "host"),
          List.of("--period", "4", "--by", "host"),
          List.of("--period", "auto"),
          List.of("--method", "online-irls"));

  @TempDir Path folder;

  @Test
  void whateverTheTimesKeysAndGapsEachRowGetsOneLineAndEachFlagAnIncident() {
    int flagged = 0;
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      List<Map<String, Object>> rows = table(random);
      List<String> flags = new ArrayList<>(FLAGS.get(seed % FLAGS.size()));
      if (random.nextInt(4) == 0) {
        Path train =
            Metrics.write(folder.resolve("train.csv"), rows.subList(0, 1 + rows.size() / 2));
        flags.addAll(List.of("--train", train.toString()));
      }
      Result result = Metrics.decompose(folder, rows, flags.toArray(String[]::new));

      assertThat(result.status()).as("seed %d: %s", seed, result.printed()).isZero();
      List<Map<String, String>> scores = result.csv("scores");
      assertThat(scores.stream().map(row -> row.get("host")))
          .containsExactlyElementsOf(rows.stream().map(row -> "" + row.get("host")).toList());
      List<Map<String, String>> incidents = result.csv("incidents");
      for (Map<String, String> row : scores) {
        if (row.get("flag").equals("1")) {
          assertThat(Double.valueOf(row.get("score")))
              .isLessThanOrEqualTo(
                  Double.valueOf(
                      incidents.get(Integer.parseInt(row.get("incident")) - 1).get("score")));
          flagged++;
        }
      }
    }
    assertThat(flagged).isPositive();
  }

  /** Up to three hosts, wide or long, with times that skip, repeat, jump and are left out. */
  private static List<Map<String, Object>> table(Random random) {
    boolean wide = random.nextBoolean();
    int faults = random.nextBoolean() ? 8 : 60;
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int host = random.nextInt(3); host >= 0; host--) {
      LocalDateTime time = Metrics.START;
      double total = 0;
      for (int left = 1 + random.nextInt(random.nextBoolean() ? 5 : 70); left > 0; left--) {
        long[] odd = {0, 7, 45, -60, 5_000_000};
        time = time.plusMinutes(random.nextInt(faults) == 0 ? odd[random.nextInt(odd.length)] : 15);
        total = random.nextInt(faults) == 0 ? 0 : total + random.nextDouble();
        double level = random.nextGaussian() + (random.nextInt(50) == 0 ? 30 : 0);
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("sent_total", total);
        values.put("level", random.nextInt(faults) == 0 ? "" : level);
        for (String metric : wide ? List.of("") : values.keySet()) {
          Map<String, Object> row = new LinkedHashMap<>();
          row.put("time", !rows.isEmpty() && random.nextInt(10 * faults) == 0 ? "" : time);
          row.put("host", "h" + host);
          if (wide) {
            row.putAll(values);
          } else {
            row.put("metric", metric);
            row.put("value", values.get(metric));
          }
          rows.add(row);
        }
      }
    }
    if (random.nextBoolean()) {
      Collections.shuffle(rows, random);
    }
    return rows;
  }
}
