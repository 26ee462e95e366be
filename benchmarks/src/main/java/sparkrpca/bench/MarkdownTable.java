package sparkrpca.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A table of figures in the form that the docs use. */
public final class MarkdownTable {
  private final String title;
  private final List<String> lines = new ArrayList<>();

  public MarkdownTable(String title, String... header) {
    this.title = title;
    row((Object[]) header);
    lines.add("|" + " --- |".repeat(header.length));
  }

  /** A number with this many decimals. */
  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** Adds a row. Doubles get three decimals; use {@link #fixed} for others. */
  public MarkdownTable row(Object... cells) {
    List<String> texts =
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? fixed(number, 3) : cell.toString())
            .toList();
    lines.add("| " + String.join(" | ", texts) + " |");
    return this;
  }

  public void print() {
    System.out.println("\n### " + title + "\n\n" + String.join("\n", lines));
  }
}
