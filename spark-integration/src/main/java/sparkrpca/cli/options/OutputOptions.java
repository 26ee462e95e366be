package sparkrpca.cli.options;

import picocli.CommandLine.Option;
import sparkrpca.Internal;

/** Where a command writes. */
@Internal
public final class OutputOptions {
  public static final String OVERWRITE =
      "Allow a folder that is not empty, and remove what rpca wrote there before.";

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  String out = "";

  @Option(names = "--overwrite", description = OVERWRITE)
  boolean overwrite;

  public String out() {
    return out;
  }

  public boolean overwrite() {
    return overwrite;
  }
}
