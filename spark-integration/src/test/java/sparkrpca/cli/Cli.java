package sparkrpca.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import sparkrpca.SharedSpark;

/** One run of the command line inside the test JVM, on the shared Spark. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    SharedSpark.session();
    PrintStream original = System.out;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      int status =
          Main.commandLine()
              .setErr(new PrintWriter(err, true))
              .execute(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
      return new Cli(status, out.toString(UTF_8), err.toString());
    } finally {
      System.setOut(original);
    }
  }

  /** Requires success and returns the standard output. */
  public String succeeds() {
    assertThat(status).as(err).isZero();
    return out;
  }

  /** Requires this status and one line of message, which it returns. */
  String fails(int expected) {
    assertThat(status).as(out + err).isEqualTo(expected);
    assertThat(err).startsWith("rpca: ").hasLineCount(1);
    return err;
  }
}
