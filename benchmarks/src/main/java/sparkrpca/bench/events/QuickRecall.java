package sparkrpca.bench.events;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.bench.events.EventAccuracy.Span;
import sparkrpca.report.EventsCsv;

/** How many brief visits {@code scan --quick} finds, beside a full scan. */
public final class QuickRecall {
  /** In frames. Key frames are 100 apart, so only the last is sure to be in one. */
  private static final List<Integer> LENGTHS = List.of(12, 25, 50, 110);

  private static final int VISITS_OF_A_LENGTH = 5;
  private static final int FAR = 6;

  private QuickRecall() {}

  public static void run(Bench bench) throws IOException, InterruptedException {
    Optional<Recorder> recorder = Recorder.of(bench);
    if (recorder.isEmpty()) {
      return;
    }
    Path folder = Files.createDirectories(bench.scratch().resolve("footage"));
    List<Integer> lengths =
        IntStream.range(0, VISITS_OF_A_LENGTH * LENGTHS.size())
            .mapToObj(visit -> LENGTHS.get(visit % LENGTHS.size()))
            .toList();
    VisitFootage near = recorder.get().briefVisits(lengths, 1, folder);
    VisitFootage far = recorder.get().briefVisits(lengths, FAR, folder);
    MarkdownTable table =
        new MarkdownTable(
            "Visits found, of " + VISITS_OF_A_LENGTH + " of each length",
            "",
            "0.5 s",
            "1 s",
            "2 s",
            "4.4 s",
            "false events");
    for (String mode : List.of("--quick=false", "--quick")) {
      Path out = bench.scratch().resolve("scanned" + mode);
      bench.rpca(Map.of(), "scan", folder, "--out", out, "--write", "none", mode);
      List<String> lines = Files.readAllLines(out.resolve(EventsCsv.NAME));
      String name = mode.equals("--quick") ? "`scan --quick`" : "`scan`";
      table.row(row(name + ", near", near, lines));
      table.row(row(name + ", far", far, lines));
    }
    table.print();
  }

  private static Object[] row(String name, VisitFootage footage, List<String> lines) {
    List<Span> events = EventAccuracy.scanned(lines, footage);
    List<Span> visits = EventAccuracy.visits(footage);
    List<Object> cells = new ArrayList<>(List.of(name));
    for (int length : LENGTHS) {
      cells.add(
          visits.stream()
              .filter(visit -> visit.last() - visit.first() + 1 == length)
              .filter(visit -> events.stream().anyMatch(visit::meets))
              .count());
    }
    cells.add(events.stream().filter(event -> visits.stream().noneMatch(event::meets)).count());
    return cells.toArray();
  }
}
