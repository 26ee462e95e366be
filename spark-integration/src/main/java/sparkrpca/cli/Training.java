package sparkrpca.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;

/** Runs small jobs, so that the launcher can archive the classes that they load. */
final class Training {
  private Training() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("rpca-training");
    try {
      Main.main(new String[] {"demo", "--frames", "40", "--out", folder.toString()});
    } finally {
      FileUtil.fullyDelete(folder.toFile());
    }
  }
}
