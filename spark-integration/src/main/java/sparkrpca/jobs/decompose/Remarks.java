package sparkrpca.jobs.decompose;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.series.Arrangement;

/** What judging the series had to assume, gathered so that each thing is said once for all keys. */
final class Remarks implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Remark, SortedSet<String>> names = new EnumMap<>(Remark.class);
  private final Map<Remark, Long> counts = new EnumMap<>(Remark.class);

  /** Each sentence takes a count, a list of names, or the keys that it holds for. */
  enum Remark {
    TOO_SHORT(
        "Too few rows to judge%s: it takes "
            + Arrangement.LEAST_ROWS
            + " with values, and three seasons under a period. Those rows have no score."),
    UNTRAINED("The training table has too few rows%s, so the rows were judged against themselves."),
    TOTALS("Running totals, judged by their increments: %s."),
    UNTIMED("Rows without a readable time, each kept beside the row before it: %s."),
    GAPS("Times without a row, taken as gaps: %s."),
    REPEATS("Times that come again, as when the clocks go back: %s."),
    UNEVEN("The times are not evenly spaced%s, so the period counts rows and may drift."),
    UNORDERED("Neighbouring rows are not alike%s, so each row was judged on its own."),
    PERIOD("Period found, in rows: %s."),
    NO_PERIOD("No period was found%s."),
    PIECES("Series too long for one task were judged in consecutive pieces: %s in all."),
    UNCONVERGED("The solver stopped before it converged%s; raise --option maxIter=N.");

    private final String sentence;

    Remark(String sentence) {
      this.sentence = sentence;
    }
  }

  void add(Remark remark, String name) {
    names.computeIfAbsent(remark, unused -> new TreeSet<>()).add(name);
  }

  void count(Remark remark, long count) {
    if (count > 0) {
      counts.merge(remark, count, Long::sum);
    }
  }

  boolean has(Remark remark) {
    return names.containsKey(remark);
  }

  List<String> named(Remark remark) {
    return List.copyOf(names.getOrDefault(remark, new TreeSet<>()));
  }

  void merge(Remarks other) {
    other.names.forEach((remark, own) -> own.forEach(name -> add(remark, name)));
    other.counts.forEach(this::count);
  }

  List<String> sentences(boolean keyed) {
    List<String> sentences = new ArrayList<>();
    for (Remark remark : Remark.values()) {
      String listed = ColumnNames.some(named(remark));
      if (counts.containsKey(remark)) {
        sentences.add(remark.sentence.formatted(counts.get(remark)));
      } else if (has(remark)) {
        sentences.add(
            remark.sentence.formatted(
                switch (remark) {
                  case TOTALS -> listed;
                  case PERIOD -> listed.replace("'", "");
                  default -> keyed ? " for " + listed : "";
                }));
      }
    }
    return sentences;
  }
}
