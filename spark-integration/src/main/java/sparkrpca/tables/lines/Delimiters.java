package sparkrpca.tables.lines;

import java.util.List;
import java.util.regex.Pattern;
import sparkrpca.InputException;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.lines.Lines.Line;

/** Tells a text's delimiter from its first lines. */
final class Delimiters {
  /** In order of preference. A lone column has none of them, and is read with the first. */
  private static final String DELIMITERS = "\t;,|";

  private static final Pattern COMMA_NUMBER = Pattern.compile("[+-]?[\\d. ]+(,\\d+)*(\\.\\d+)?");

  private Delimiters() {}

  /** The delimiter that makes the most of the text into numbers in lines of one width. */
  static char find(TextSource source) {
    char best = DELIMITERS.charAt(0);
    long most = 0;
    for (char candidate : (DELIMITERS + DelimitedLines.BLANKS).toCharArray()) {
      List<Line> lines = trySample(source, candidate);
      if (lines.isEmpty()
          || (candidate == DelimitedLines.BLANKS && (most > 0 || hasNumbers(source, best)))) {
        continue;
      }
      List<Line> usual = TextLayout.usual(lines);
      boolean splits = usual.get(0).cells().size() > 1;
      long score = splits ? 1 + numericCharacters(usual) : 0;
      if (score > most && !(candidate == ',' && isLoneColumnOfCommaNumbers(lines))) {
        best = candidate;
        most = score;
      }
    }
    return best;
  }

  private static boolean hasNumbers(TextSource source, char delimiter) {
    return numericCharacters(trySample(source, delimiter)) > 0;
  }

  private static long numericCharacters(List<Line> lines) {
    return lines.stream()
        .flatMap(line -> line.cells().stream())
        .filter(Numerals::isNumber)
        .mapToLong(String::length)
        .sum();
  }

  /** One name over lines such as 3,14 is one column, not a title over two. */
  private static boolean isLoneColumnOfCommaNumbers(List<Line> lines) {
    List<String> texts = lines.stream().map(line -> String.join(",", line.cells())).toList();
    return lines.get(0).cells().size() == 1
        && !Numerals.isNumber(texts.get(0))
        && texts.stream()
            .skip(1)
            .allMatch(
                text ->
                    Numerals.isMissing(text)
                        || (Numerals.isNumber(text) && COMMA_NUMBER.matcher(text).matches()));
  }

  /** Under a wrong delimiter, quotes need not pair up. */
  private static List<Line> trySample(TextSource source, char delimiter) {
    try {
      return TextLayout.sample(source, delimiter);
    } catch (InputException e) {
      return List.of();
    }
  }
}
