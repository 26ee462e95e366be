package sparkrpca.cli;

import picocli.CommandLine.Option;

/** Where a command writes. */
final class OutputOptions {
  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  String out = "";

  @Option(
      names = "--overwrite",
      description = "Allow a folder that is not empty, and remove what rpca wrote there before.")
  boolean overwrite;
}
