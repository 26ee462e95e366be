package sparkrpca.cli;

import picocli.CommandLine.Command;

@Command(
    name = "scan",
    description = "Find what happened in a recorder's footage, and when; cut a clip of each event.")
final class ScanCommand extends ArchiveCommand {
  @Override
  boolean scans() {
    return true;
  }
}
