package sparkrpca.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs the peers in benchmarks/peers, in a virtual environment that is made on first use. */
public final class Python {
  private Python() {}

  /** Runs a script with its numeric libraries held to this many threads; returns its output. */
  public static String run(Bench bench, int threads, String script, Object... arguments)
      throws IOException, InterruptedException {
    return runIn("requirements", bench, threads, script, arguments);
  }

  /** As above, in the environment of this requirements file, for a peer that pins its own. */
  public static String runIn(
      String requirements, Bench bench, int threads, String script, Object... arguments)
      throws IOException, InterruptedException {
    Path peers = bench.root().resolve("benchmarks/peers");
    List<Object> command = new ArrayList<>();
    // A forced OpenBLAS kernel would slow the peers down unfairly.
    command.addAll(List.of("env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE"));
    command.addAll(List.of(interpreter(bench, peers, requirements), peers.resolve(script)));
    command.addAll(List.of(arguments));
    String count = Integer.toString(threads);
    return bench.run(
        Map.of("OMP_NUM_THREADS", count, "OPENBLAS_NUM_THREADS", count, "MKL_NUM_THREADS", count),
        command);
  }

  private static Path interpreter(Bench bench, Path peers, String requirements)
      throws IOException, InterruptedException {
    Path environment = bench.root().resolve("benchmarks/.venv").resolve(requirements);
    Path python = environment.resolve("bin/python");
    Path wanted = peers.resolve(requirements + ".txt");
    Path installed = environment.resolve("requirements.txt");
    if (!Files.exists(installed) || Files.mismatch(wanted, installed) >= 0) {
      System.err.println("Installing the peers into " + environment);
      bench.run(Map.of(), List.of("python3", "-m", "venv", environment));
      bench.run(Map.of(), List.of(python, "-m", "pip", "install", "-q", "-r", wanted));
      Files.writeString(installed, Files.readString(wanted));
    }
    return python;
  }
}
