package sparkrpca.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.shim.SparkInternals;
import sparkrpca.shim.Sparks;

/** The command line. Exits with 0 on success, 2 on wrong usage and 1 on any other failure. */
@Internal
@Command(
    name = "rpca",
    description = "Robust PCA on Spark: splits video and tables into a low-rank and a sparse part.",
    versionProvider = Main.Version.class,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      ScanCommand.class,
      SeparateCommand.class,
      StreamCommand.class,
      DecomposeCommand.class,
      ScoreCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private static final String MORE_MEMORY =
      "with RPCA_JAVA_OPTS=-Xmx..., or under spark-submit with --driver-memory and --executor-memory";

  /** Maven writes the project's version into the resource. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream text = Main.class.getResourceAsStream("version.txt")) {
        return new String[] {new String(text.readAllBytes(), UTF_8).strip()};
      }
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    try {
      Sparks.requireSupported();
    } catch (UnsupportedOperationException e) {
      System.err.println("rpca: " + e.getMessage());
      System.exit(CommandLine.ExitCode.SOFTWARE);
    }
    // A notebook or a job runner may call this in a JVM whose context is its own.
    boolean borrowed = SparkInternals.activeContext().isPresent();
    if (!borrowed) {
      // The libraries format numbers in the default locale, in messages and in names of files.
      Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    }
    int status = commandLine().execute(arguments);
    if (!borrowed) {
      SparkInternals.activeContext().ifPresent(SparkContext::stop);
    }
    // A cluster manager takes any System.exit, even with 0, for a failure of the driver.
    if (status != 0) {
      System.exit(status);
    }
  }

  /** The parser with its commands. It leaves Spark running. */
  public static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionStrategy(Main::run)
        .setParameterExceptionHandler(Main::wrongUsage)
        .setExecutionExceptionHandler(Main::failed);
  }

  private static int run(ParseResult parsed) {
    CommandLine root = parsed.commandSpec().commandLine();
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (OutOfMemoryError e) {
      return failed(e, root, parsed);
    }
  }

  private static int wrongUsage(ParameterException e, String[] unusedArguments) {
    CommandLine command = e.getCommandLine();
    if (command.getParent() == null) {
      command.usage(command.getErr());
    }
    String name = command.getCommandSpec().qualifiedName();
    command.getErr().println("rpca: " + e.getMessage() + "; see " + name + " --help");
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Throwable failure, CommandLine command, ParseResult parsed) {
    ParseResult subcommand = parsed.subcommand();
    if (subcommand != null && subcommand.hasMatchedOption("--verbose")) {
      failure.printStackTrace(command.getErr());
    }
    // Spark wraps what a task throws, sometimes several times.
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      Optional<String> message = plainMessage(cause);
      if (message.isPresent()) {
        command.getErr().println("rpca: " + message.get());
        return cause instanceof IllegalArgumentException
            ? CommandLine.ExitCode.USAGE
            : CommandLine.ExitCode.SOFTWARE;
      }
    }
    String told = Objects.requireNonNullElse(ExceptionUtils.getRootCause(failure).getMessage(), "");
    String first = told.lines().findFirst().orElse("an internal error");
    command.getErr().println("rpca: " + first + "; --verbose shows where");
    return CommandLine.ExitCode.SOFTWARE;
  }

  private static Optional<String> plainMessage(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return Optional.of(
          "out of memory with a heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB; raise it "
              + MORE_MEMORY);
    }
    boolean ours =
        cause instanceof InputException
            || cause instanceof UncheckedIOException
            || cause instanceof UnsupportedOperationException
            || cause instanceof IllegalArgumentException;
    return Optional.ofNullable(ours ? cause.getMessage() : null)
        .map(message -> message.endsWith("more memory") ? message + " " + MORE_MEMORY : message);
  }
}
