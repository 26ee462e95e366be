package sparkrpca.bench.events;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sparkrpca.bench.Bench;
import sparkrpca.bench.Footage;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.bench.Python;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.report.EventsCsv;

/** Visits found, false events, and the error of their times: {@code scan} beside DVR-Scan. */
public final class EventAccuracy {
  private static final int[] HEIGHTS = {360, 720, 1080};

  /** The frames by which DVR-Scan pads an event at its defaults. */
  private static final int PADDING_BEFORE = 3 * VisitFootage.RATE / 2;

  private static final int PADDING_AFTER = 2 * VisitFootage.RATE;

  /** Frames, both included. */
  record Span(int first, int last) {
    boolean meets(Span other) {
      return first <= other.last && other.first <= last;
    }
  }

  private EventAccuracy() {}

  public static void run(Bench bench) throws IOException, InterruptedException {
    Path folder = Files.createDirectories(bench.scratch().resolve("footage"));
    Map<String, List<VisitFootage>> groups = new LinkedHashMap<>();
    List<VisitFootage> labelled = new ArrayList<>();
    for (LabelledSequence sequence : Footage.sequences(bench)) {
      labelled.add(VisitFootage.of(sequence, folder));
    }
    Optional<Recorder> recorder = Recorder.of(bench);
    for (int height : recorder.isPresent() ? HEIGHTS : new int[0]) {
      groups.put("recorder, " + height + "p", List.of(recorder.get().wholeVisits(height, folder)));
    }
    groups.put("labelled sequences", labelled);

    Path out = bench.scratch().resolve("scanned");
    bench.rpca(Map.of(), "scan", folder, "--out", out, "--write", "none");
    List<String> lines = Files.readAllLines(out.resolve(EventsCsv.NAME));
    MarkdownTable table =
        new MarkdownTable(
            "Events",
            "footage",
            "",
            "visits found",
            "false events",
            "an hour",
            "start error, s: mean, worst",
            "end error, s: mean, worst");
    for (Map.Entry<String, List<VisitFootage>> group : groups.entrySet()) {
      Tally ours = new Tally();
      Tally theirs = new Tally();
      for (VisitFootage footage : group.getValue()) {
        ours.add(footage, scanned(lines, footage));
        theirs.add(footage, dvrScan(bench, footage));
      }
      ours.addRow(table, group.getKey(), "spark-rpca");
      theirs.addRow(table, "", "DVR-Scan");
    }
    table.print();
  }

  static List<Span> scanned(List<String> lines, VisitFootage footage) {
    List<String> header = List.of(lines.get(0).split(",", -1));
    return lines.stream()
        .filter(line -> line.startsWith(footage.name() + ",activity,"))
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                new Span(
                    Integer.parseInt(cells[header.indexOf("first_frame")]),
                    Integer.parseInt(cells[header.indexOf("last_frame")])))
        .toList();
  }

  private static List<Span> dvrScan(Bench bench, VisitFootage footage)
      throws IOException, InterruptedException {
    return Python.runIn(
            "requirements-dvr-scan", bench, 1, "motion_scan.py", footage.files().toArray())
        .lines()
        .map(line -> line.split(" ", -1))
        .map(times -> unpadded(frameAt(times[0]), frameAt(times[1]), footage.frames() - 1))
        .toList();
  }

  /** DVR-Scan's padding is no error of its own, so it is taken off where the footage had room. */
  private static Span unpadded(int start, int end, int lastFrame) {
    int first = start == 0 ? 0 : start + PADDING_BEFORE;
    int last = end >= lastFrame ? lastFrame : end - PADDING_AFTER;
    return new Span(Math.min(first, last), last);
  }

  private static int frameAt(String seconds) {
    return (int) Math.round(Double.parseDouble(seconds) * VisitFootage.RATE);
  }

  /** Runs of occupied frames that no more than a second of frames known to be empty interrupts. */
  static List<Span> visits(VisitFootage footage) {
    List<Span> visits = new ArrayList<>();
    for (int frame : footage.occupied().stream().toArray()) {
      Span last = visits.isEmpty() ? null : visits.get(visits.size() - 1);
      if (last != null
          && footage.known().get(last.last + 1, frame).cardinality() <= VisitFootage.RATE) {
        visits.set(visits.size() - 1, new Span(last.first, frame));
      } else {
        visits.add(new Span(frame, frame));
      }
    }
    return visits;
  }

  /** One tool's counts over some footage. */
  private static final class Tally {
    private final DoubleSummaryStatistics starts = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
    private int visits;
    private int found;
    private long falseEvents;
    private long knownFrames;

    void add(VisitFootage footage, List<Span> events) {
      List<Span> truth = visits(footage);
      BitSet known = footage.known();
      for (Span visit : truth) {
        List<Span> meeting = events.stream().filter(visit::meets).toList();
        visits++;
        if (meeting.isEmpty()) {
          continue;
        }
        found++;
        // An edge can be judged only if the labels tell of the frame beyond it.
        if (visit.first == 0 || known.get(visit.first - 1)) {
          starts.accept(seconds(meeting.get(0).first - visit.first));
        }
        if (visit.last == footage.frames() - 1 || known.get(visit.last + 1)) {
          ends.accept(seconds(meeting.get(meeting.size() - 1).last - visit.last));
        }
      }
      falseEvents +=
          events.stream()
              .filter(event -> truth.stream().noneMatch(event::meets))
              .filter(event -> !known.get(event.first, event.last + 1).isEmpty())
              .count();
      knownFrames += known.cardinality();
    }

    void addRow(MarkdownTable table, String footage, String tool) {
      double hours = knownFrames / (3600.0 * VisitFootage.RATE);
      table.row(
          footage,
          tool,
          found + " of " + visits,
          falseEvents,
          MarkdownTable.fixed(falseEvents / hours, 0),
          errors(starts),
          errors(ends));
    }

    private static double seconds(int frames) {
      return (double) Math.abs(frames) / VisitFootage.RATE;
    }

    private static String errors(DoubleSummaryStatistics errors) {
      return errors.getCount() == 0
          ? ""
          : MarkdownTable.fixed(errors.getAverage(), 2)
              + ", "
              + MarkdownTable.fixed(errors.getMax(), 2);
    }
  }
}
