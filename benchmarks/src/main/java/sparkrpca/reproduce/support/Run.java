package sparkrpca.reproduce.support;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sparkrpca.bench.MarkdownTable;

/** One run of the experiments: its options, and the checks made so far. */
public final class Run {
  private final boolean full;
  private final Path out;
  private final Optional<Path> data;
  private final MarkdownTable checks = new MarkdownTable("Checks", "check", "measured", "result");
  private final MarkdownTable claims =
      new MarkdownTable("The papers' claims that are not checks", "claim", "measured", "here");
  private int failures;
  private boolean claimed;

  public Run(boolean full, Path out, Optional<Path> data) {
    this.full = full;
    this.out = out;
    this.data = data;
  }

  /** The usual number of trials, or with {@code --full} the paper's. */
  public int trials(int usual, int papers) {
    return full ? papers : usual;
  }

  /** Where a plot of this name goes. */
  public Path picture(String name) {
    return out.resolve(name + ".png");
  }

  public Optional<Path> data() {
    return data;
  }

  /** A result that must hold on any machine, so never a time. */
  public void check(String claim, String measured, boolean holds) {
    checks.row(claim, measured, holds ? "passed" : "**FAILED**");
    failures += holds ? 0 : 1;
  }

  /** A paper's claim about time or about its rivals, or one that did not reproduce. */
  public void report(String claim, String measured, boolean holds) {
    claims.row(claim, measured, holds ? "reproduced" : "**not reproduced**");
    claimed = true;
  }

  /** Prints the checks, and tells whether all of them passed. */
  public boolean summarise() {
    if (claimed) {
      claims.print();
    }
    checks.print();
    System.out.println("\nPlots are in " + out + ". Failed checks: " + failures + ".");
    return failures == 0;
  }

  /** The results of trials numbered from 0, run on all cores. */
  public static <T> List<T> repeat(int count, IntFunction<T> trial) {
    return IntStream.range(0, count).parallel().mapToObj(trial).toList();
  }

  public static <T> double mean(List<T> trials, ToDoubleFunction<T> figure) {
    return trials.stream().mapToDouble(figure).average().orElseThrow();
  }

  /** This thread's processor time in seconds, which other trials and other programs leave alone. */
  public static double clock() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  public static String scientific(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }

  public static String percent(double share) {
    return MarkdownTable.fixed(100 * share, 0) + "%";
  }
}
