package sparkrpca.cli.options;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkrpca.Internal;
import sparkrpca.online.TrackerSettings;

/** A method's parameters. Each command has its own {@code --method}, with its own default. */
@Internal
public final class MethodOptions {
  @Option(
      names = "--max-rank",
      paramLabel = "N",
      description = "A bound on the rank. Default: from the data.")
  int maxRank;

  @Option(names = "--seed", paramLabel = "N", description = "Of every random choice. Default: 0.")
  long seed;

  @Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "One of the method's own parameters, such as lambda=200.")
  Map<String, String> options = new LinkedHashMap<>();

  @Option(
      names = "--rate",
      paramLabel = "R",
      description = "For corpca: the share of measurements kept, above 0 and at most 1.")
  @Nullable Double rate;

  public TrackerSettings settings(String method) {
    TrackerSettings settings = new TrackerSettings(method, maxRank, seed, options);
    return rate == null ? settings : settings.withOption("rate", rate);
  }
}
