package sparkrpca.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.FileUtil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sparkrpca.bench.events.EventAccuracy;
import sparkrpca.bench.events.QuickRecall;
import sparkrpca.bench.events.ScanSpeed;
import sparkrpca.bench.masks.MaskAccuracy;
import sparkrpca.bench.scale.ArchiveScale;
import sparkrpca.bench.scale.KeyedScale;
import sparkrpca.bench.scale.LiveCameras;
import sparkrpca.bench.scale.ManyFiles;
import sparkrpca.bench.scale.MatrixScale;
import sparkrpca.bench.scale.StreamScale;
import sparkrpca.datasets.RealData;
import sparkrpca.linalg.Netlib;

/** The {@code bench} command. */
@Command(
    name = "rpca bench",
    mixinStandardHelpOptions = true,
    description = "Measures spark-rpca beside its peers, and prints Markdown tables.")
public final class BenchMain implements Callable<Integer> {
  private record Listed(String suite, String name, Benchmark benchmark) {}

  @Parameters(
      paramLabel = "SUITE",
      description = "speed, accuracy or scale, or one part such as speed/video. Default: all.")
  private List<String> chosen = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "A folder of labelled sequences, each with input/ and groundtruth/."
              + " Default: data/ under RPCA_DATA, or else the rendered street.")
  private @Nullable Path data;

  private static List<Listed> benchmarks() {
    List<Listed> all = new ArrayList<>();
    all.add(new Listed("accuracy", "tables", TableAccuracy::run));
    all.add(new Listed("accuracy", "real-tables", RealTableAccuracy::run));
    all.add(new Listed("accuracy", "masks", MaskAccuracy::againstPeers));
    all.add(new Listed("accuracy", "stages", MaskAccuracy::stages));
    all.add(new Listed("accuracy", "conditions", MaskAccuracy::conditions));
    all.add(new Listed("accuracy", "events", EventAccuracy::run));
    all.add(new Listed("accuracy", "quick", QuickRecall::run));

    all.add(new Listed("speed", "matrices", MatrixSpeed::run));
    all.add(new Listed("speed", "video", VideoSpeed::run));
    all.add(new Listed("speed", "scan", ScanSpeed::run));
    all.add(new Listed("speed", "kernels", KernelSpeed::run));
    all.add(new Listed("speed", "libraries", LibrarySpeed::run));

    all.add(new Listed("scale", "matrix", MatrixScale::run));
    all.add(new Listed("scale", "keys", KeyedScale::run));
    all.add(new Listed("scale", "archive", ArchiveScale::longVideo));
    all.add(new Listed("scale", "files", ManyFiles::run));
    all.add(new Listed("scale", "resolutions", ArchiveScale::resolutions));
    all.add(new Listed("scale", "stream-throughput", StreamScale::throughput));
    all.add(new Listed("scale", "stream-live", LiveCameras::images));
    all.add(new Listed("scale", "stream-segments", LiveCameras::segments));
    all.add(new Listed("scale", "stream-endurance", StreamScale::endurance));

    return all;
  }

  public static void main(String[] arguments) {
    Netlib.skipSystemLibraries();
    System.exit(new CommandLine(new BenchMain()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    List<String> names = benchmarks().stream().map(BenchMain::fullName).toList();
    for (String choice : chosen) {
      if (names.stream().noneMatch(name -> picks(choice, name))) {
        System.err.println("rpca: there is no benchmark '" + choice + "'; there are " + names);
        return CommandLine.ExitCode.USAGE;
      }
    }
    if (data != null && !Files.isDirectory(data)) {
      System.err.println("rpca: " + data + " is not a folder; check --data");
      return CommandLine.ExitCode.SOFTWARE;
    }
    Optional<Path> sequences = Optional.ofNullable(data).or(() -> RealData.find("data"));
    Path root = Path.of(System.getProperty("project.root", ".")).toAbsolutePath();
    for (Listed listed : benchmarks()) {
      if (chosen.isEmpty() || chosen.stream().anyMatch(name -> picks(name, fullName(listed)))) {
        Path scratch = Files.createTempDirectory("rpca-bench");
        try {
          listed.benchmark().run(new Bench(root, sequences, scratch));
        } finally {
          FileUtil.fullyDelete(scratch.toFile());
        }
      }
    }
    return CommandLine.ExitCode.OK;
  }

  private static String fullName(Listed listed) {
    return listed.suite() + "/" + listed.name();
  }

  private static boolean picks(String choice, String fullName) {
    return fullName.equals(choice) || fullName.startsWith(choice + "/");
  }
}
