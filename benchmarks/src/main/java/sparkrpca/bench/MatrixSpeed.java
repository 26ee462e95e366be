package sparkrpca.bench;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.datasets.PlantedMatrix;

/** The in-memory solvers beside PyPI's, each on all cores and timed until it has given L. */
final class MatrixSpeed {
  private static final int THREADS = Runtime.getRuntime().availableProcessors();
  private static final int FRAMES = 300;
  private static final int RUNS = 3;

  /** A solver that takes this long is run only once. */
  private static final int REPEATED_SECONDS = 10;

  /** The peers, with the seconds after which each is stopped. */
  private record Peer(String name, String label, int seconds) {}

  private static final List<Peer> PEERS =
      List.of(
          new Peer("rpca", "rpca (alternating projections, told the rank)", 60),
          new Peer("pyrpca", "pyrpca (PCP)", 60),
          new Peer("sporco", "sporco (PCP)", 15),
          new Peer("tensorly", "tensorly (PCP)", 15));

  private MatrixSpeed() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    PlantedMatrix planted = new PlantedMatrix(2000, 2000, 20, 0.05, 50, 0.1, 1);
    compare(
        bench,
        "2000 x 2000 of rank 20, with 5% outliers and noise",
        planted.observed(),
        20,
        planted::relativeError);

    List<LabelledSequence> all = Footage.sequences(bench);
    Footage footage =
        Footage.decode(
            all.stream().filter(s -> s.name().equals("highway")).findFirst().orElse(all.get(0)));
    int[] chosen = footage.labels().keySet().stream().mapToInt(t -> t).sorted().toArray();
    chosen = Arrays.copyOfRange(chosen, Math.max(0, chosen.length - FRAMES), chosen.length);
    int pixels = footage.width() * footage.height();
    double[][] frames = new double[chosen.length][pixels];
    double[] sums = new double[pixels];
    int[] counts = new int[pixels];
    for (int k = 0; k < chosen.length; k++) {
      byte[] luma = footage.frames().get(chosen[k]).data();
      byte[] labels = footage.labels().getOrDefault(chosen[k], new byte[0]);
      for (int i = 0; i < pixels; i++) {
        frames[k][i] = luma[i] & 0xff;
        sums[i] += labels[i] == 0 ? frames[k][i] : 0;
        counts[i] += labels[i] == 0 ? 1 : 0;
      }
    }
    String title =
        "%s frames of %s; error against each pixel's mean where it is labelled background";
    compare(
        bench,
        title.formatted(frames.length, footage.name()),
        frames,
        1,
        lowRank -> backgroundError(lowRank, sums, counts));
  }

  private static double backgroundError(double[][] lowRank, double[] sums, int[] counts) {
    double error = 0;
    double norm = 0;
    for (double[] frame : lowRank) {
      for (int i = 0; i < frame.length; i++) {
        if (counts[i] > 0) {
          double mean = sums[i] / counts[i];
          error += (frame[i] - mean) * (frame[i] - mean);
          norm += mean * mean;
        }
      }
    }
    return Math.sqrt(error / norm);
  }

  private static void compare(
      Bench bench, String title, double[][] samples, int rank, ToDoubleFunction<double[][]> error)
      throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            title + " (" + THREADS + " threads)",
            "solver",
            "first run, s",
            "times our default's",
            "best of three, s",
            "times our default's",
            "relative error");
    Map<String, BatchSettings> ourRuns = new LinkedHashMap<>();
    for (Solver solver : Solver.values()) {
      ourRuns.put(solver.label(), BatchSettings.DEFAULTS.withSolver(solver));
    }
    ourRuns.put("rairls, told the rank", BatchSettings.DEFAULTS.withMaxRank(rank));
    // A small run first compiles the kernels.
    for (BatchSettings settings : ourRuns.values()) {
      Decomposition.of(Arrays.copyOf(samples, samples.length / 5), settings, THREADS).lowRank();
    }
    List<Timed> results = new ArrayList<>();
    ourRuns.forEach((name, settings) -> results.add(time(name, samples, settings, error)));
    int columns = samples[0].length;
    Path input = write(samples, bench.scratch().resolve("matrix"));
    Path output = bench.scratch().resolve("low-rank");
    for (Peer peer : PEERS) {
      String printed =
          Python.run(
                  bench,
                  THREADS,
                  "solvers.py",
                  peer.name,
                  input,
                  columns,
                  rank,
                  peer.seconds,
                  REPEATED_SECONDS,
                  output)
              .strip();
      if (printed.equals("inf")) {
        results.add(new Timed(peer.label, new double[] {peer.seconds}, Double.NaN));
      } else {
        double[] seconds =
            Arrays.stream(printed.split(" ")).mapToDouble(Double::parseDouble).toArray();
        results.add(new Timed(peer.label, seconds, error.applyAsDouble(read(output, columns))));
      }
    }
    results.forEach(result -> result.addTo(table, results.get(0)));
    table.print();
  }

  private static Timed time(
      String name, double[][] samples, BatchSettings settings, ToDoubleFunction<double[][]> error) {
    double[] seconds = new double[RUNS];
    for (int runs = 1; ; runs++) {
      long started = System.nanoTime();
      Decomposition result = Decomposition.of(samples, settings, THREADS);
      double[][] lowRank = result.lowRank();
      seconds[runs - 1] = (System.nanoTime() - started) / 1e9;
      if (runs == RUNS || seconds[0] >= REPEATED_SECONDS) {
        return new Timed(
            "ours, %s (rank %s)".formatted(name, result.subspace().rank()),
            Arrays.copyOf(seconds, runs),
            error.applyAsDouble(lowRank));
      }
    }
  }

  /** A solver's runs. Its error is NaN if it was stopped. */
  private record Timed(String label, double[] seconds, double error) {
    double best() {
      return Arrays.stream(seconds).min().orElseThrow();
    }

    void addTo(MarkdownTable table, Timed ours) {
      double first = seconds[0] / ours.seconds[0];
      if (Double.isNaN(error)) {
        table.row(
            label, "stopped at " + fixed(seconds[0], 0), "over " + fixed(first, 0), "", "", "");
        return;
      }
      boolean repeated = seconds.length > 1;
      table.row(
          label,
          fixed(seconds[0], 2),
          fixed(first, 1),
          repeated ? fixed(best(), 2) : "",
          repeated ? fixed(best() / ours.best(), 1) : "",
          String.format(Locale.ROOT, "%.2e", error));
    }
  }

  private static Path write(double[][] rows, Path file) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * rows.length * rows[0].length)
            .order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(rows).forEach(bytes.asDoubleBuffer()::put);
    return Files.write(file, bytes.array());
  }

  private static double[][] read(Path file, int columns) throws IOException {
    DoubleBuffer values =
        ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    double[][] rows = new double[values.remaining() / columns][columns];
    Arrays.stream(rows).forEach(values::get);
    return rows;
  }
}
