package sparkrpca.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a benchmark works with.
 *
 * @param root the checkout
 * @param data the folder of labelled sequences, if there is one
 * @param scratch an empty folder, removed afterwards
 */
public record Bench(Path root, Optional<Path> data, Path scratch) {

  /** Runs the launcher with extra environment variables, and returns what it printed. */
  public String rpca(Map<String, String> environment, Object... arguments)
      throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>(List.of(root.resolve("rpca")));
    command.addAll(List.of(arguments));
    return run(environment, command);
  }

  /** Runs a command to its end and returns its standard output; a failure throws. */
  public String run(Map<String, String> environment, List<?> command)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile(scratch, "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(environment);
    int status = builder.start().waitFor();
    if (status != 0) {
      throw new IOException(command + " exited with " + status + "\n" + Files.readString(output));
    }
    return Files.readString(output);
  }
}
