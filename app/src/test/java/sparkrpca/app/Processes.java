package sparkrpca.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs the built product as users do: through the launcher, or submitted to a cluster. */
final class Processes {
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final Path JAR = ROOT.resolve("app/target/spark-rpca.jar");

  private Processes() {}

  /** A started process, whose output goes to files. Closing it kills it and its children. */
  record Running(Process process, Path outFile, Path errFile) implements AutoCloseable {
    String out() throws IOException {
      return Files.readString(outFile);
    }

    String err() throws IOException {
      return Files.readString(errFile);
    }

    /** Waits for the end and returns the exit status. */
    int status() throws Exception {
      if (!process.waitFor(6, TimeUnit.MINUTES)) {
        close();
        throw new AssertionError("still running after 6 minutes:\n" + out() + err());
      }
      return process.exitValue();
    }

    /** Waits for the end, requires status 0 and returns the standard output. */
    String succeeds() throws Exception {
      assertThat(status()).as("exit status; it printed:%n%s%s", out(), err()).isZero();
      return out();
    }

    @Override
    public void close() {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }

  /**
   * Starts the launcher in a working folder. The process is the JVM itself, so signals reach it.
   */
  static Running rpca(Path folder, Object... arguments) throws IOException {
    return rpca(folder, Map.of(), arguments);
  }

  static Running rpca(Path folder, Map<String, String> environment, Object... arguments)
      throws IOException {
    List<Object> command = new ArrayList<>(List.of(ROOT.resolve("rpca")));
    command.addAll(List.of(arguments));
    return start(folder, environment, command);
  }

  /** Starts SparkSubmit from a Spark home made of the embedded Spark's jars. */
  static Running submit(Path folder, Object... arguments) throws IOException {
    Path home = sparkHome();
    List<Object> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + ROOT.resolve("dev/jvm.options"),
                "-XX:TieredStopAtLevel=1",
                "-Xmx1g",
                "-cp",
                home.resolve("jars") + File.separator + "*",
                "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(List.of(arguments));
    return start(
        folder, Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", "2.13"), command);
  }

  static Running start(Path folder, Map<String, String> environment, List<?> command)
      throws IOException {
    Path logs = Files.createDirectories(ROOT.resolve("app/target/process-logs"));
    Path out = Files.createTempFile(logs, "out", ".txt");
    Path err = Files.createTempFile(logs, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("RPCA_NO_BUILD", "1");
    builder.environment().putAll(environment);
    return new Running(builder.start(), out, err);
  }

  private static synchronized Path sparkHome() throws IOException {
    Path home = ROOT.resolve("app/target/spark-home");
    if (!Files.exists(home.resolve("RELEASE"))) {
      Path jars = Files.createDirectories(home.resolve("jars"));
      String classpath = Files.readString(ROOT.resolve("app/target/spark.classpath")).strip();
      for (String jar : classpath.split(File.pathSeparator, -1)) {
        Path link = jars.resolve(Path.of(jar).getFileName());
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, Path.of(jar));
      }
      Files.createFile(home.resolve("RELEASE"));
    }
    return home;
  }
}
