package sparkrpca.cli;

import picocli.CommandLine.Option;

/** Where a command writes. */
final class OutputOptions {
  static final String OVERWRITE =
      "Allow a folder that is not empty, and remove what rpca wrote there before.";

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  String out = "";

  @Option(names = "--overwrite", description = OVERWRITE)
  boolean overwrite;
}
