package sparkrpca.cli;

import picocli.CommandLine.Command;

@Command(name = "separate", description = "Turn archived video into masks, backgrounds and events.")
final class SeparateCommand extends ArchiveCommand {
  @Override
  boolean scans() {
    return false;
  }
}
