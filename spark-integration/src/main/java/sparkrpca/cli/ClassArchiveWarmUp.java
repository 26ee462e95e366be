package sparkrpca.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;

/** Runs small jobs, so that the launcher can archive the classes that they load. */
final class ClassArchiveWarmUp {
  private ClassArchiveWarmUp() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("rpca-training");
    try {
      Main.commandLine().execute("demo", "--frames=40", "--out=" + folder + "/demo");
      Main.main(
          new String[] {
            "stream",
            folder + "/demo/scene",
            "--once",
            "--out=" + folder + "/stream",
            "--checkpoint=" + folder + "/state"
          });
    } finally {
      FileUtil.fullyDelete(folder.toFile());
    }
  }
}
