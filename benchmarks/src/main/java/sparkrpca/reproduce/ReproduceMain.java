package sparkrpca.reproduce;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sparkrpca.InputException;
import sparkrpca.datasets.RealData;
import sparkrpca.linalg.Netlib;
import sparkrpca.reproduce.support.Run;

/** The {@code reproduce} command. */
@Command(
    name = "rpca reproduce",
    mixinStandardHelpOptions = true,
    description =
        "Runs the papers' experiments, prints their figures beside ours and draws the plots."
            + " Exits with 1 if a check of a result fails; times are only printed.")
public final class ReproduceMain implements Callable<Integer> {
  private static final String VIDEO = "video";

  @Parameters(
      paramLabel = "EXPERIMENT",
      description =
          "letter, rairls, text, pcp, moving-window, panning, few-features, interval-pursuit, ramsia,"
              + " corpca, methods, or video, which needs real footage. Default: all.")
  private List<String> chosen = new ArrayList<>();

  @Option(names = "--full", description = "Run the papers' numbers of trials, which takes hours.")
  private boolean full;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the plots go. Default: ${DEFAULT-VALUE}.")
  private Path out = Path.of("reproduced");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "A folder with changedetection.net's highway and office sequences."
              + " Default: data/ under RPCA_DATA.")
  private @Nullable Path data;

  private static Map<String, Consumer<Run>> experiments() {
    Map<String, Consumer<Run>> all = new LinkedHashMap<>();
    all.put("letter", Letter::run);
    all.put("rairls", BatchRecovery::rairls);
    all.put("text", TextRemoval::run);
    all.put("pcp", BatchRecovery::pcp);
    all.put("moving-window", MovingWindow::run);
    all.put("panning", PanningCamera::run);
    all.put("few-features", FewFeatures::run);
    all.put("interval-pursuit", Intervals::run);
    all.put("ramsia", SparseRecovery::run);
    all.put("corpca", CompressiveSeparation::run);
    all.put("methods", MethodsCompared::run);
    all.put(VIDEO, LabelledVideo::run);
    return all;
  }

  public static void main(String[] arguments) {
    Netlib.skipSystemLibraries();
    System.exit(new CommandLine(new ReproduceMain()).execute(arguments));
  }

  @Override
  public Integer call() {
    Map<String, Consumer<Run>> experiments = experiments();
    for (String name : chosen) {
      if (!experiments.containsKey(name)) {
        String known = String.join(", ", experiments.keySet());
        return fail(
            CommandLine.ExitCode.USAGE,
            "there is no experiment '" + name + "'; choose among " + known);
      }
    }
    if (data == null) {
      data = RealData.find("data").orElse(null);
    }
    if (data == null && chosen.contains(VIDEO)) {
      return fail(CommandLine.ExitCode.USAGE, "the video experiment needs --data or RPCA_DATA");
    } else if (data == null) {
      experiments.remove(VIDEO);
    }
    if (!chosen.isEmpty()) {
      experiments.keySet().retainAll(chosen);
    }
    try {
      if (data != null) {
        LabelledVideo.checkData(data);
      }
      Files.createDirectories(out);
      Run run = new Run(full, out, Optional.ofNullable(data));
      experiments.values().forEach(experiment -> experiment.accept(run));
      return run.summarise() ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    } catch (IOException e) {
      return fail(CommandLine.ExitCode.SOFTWARE, "cannot make the folder " + out + "; check --out");
    } catch (InputException | UncheckedIOException e) {
      return fail(CommandLine.ExitCode.SOFTWARE, String.valueOf(e.getMessage()));
    }
  }

  private static int fail(int status, String message) {
    System.err.println("rpca: " + message);
    return status;
  }
}
