package sparkrpca.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "scan",
    description = "Find what happened in a recorder's footage, and when; cut a clip of each event.")
final class ScanCommand extends ArchiveCommand {
  @Option(
      names = "--quick",
      description =
          "Decode only where key frames or packet sizes show something. It can miss what comes and goes between two key frames.")
  boolean quick;

  @Override
  boolean isQuick() {
    return quick;
  }

  @Override
  boolean scans() {
    return true;
  }
}
