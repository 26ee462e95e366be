package sparkrpca.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sparkrpca.Internal;

/** What columns are called, and what their names say about them. */
@Internal
public final class ColumnNames {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_QUOTE = 60;

  private static final Pattern IDENTIFIER = Pattern.compile("(.* )?(id|zip|postcode|phone)|id .*");
  private static final Pattern SEQUENCE =
      Pattern.compile(
          "|#|t|no|nr|row|idx|index|unnamed: 0|step|time|year|month|week|day|hour|(.* )?(ts|timestamp|epoch|date|datetime)( .*)?");

  private ColumnNames() {}

  /** The first few names, for a message. */
  public static String some(List<String> names) {
    String listed =
        names.stream().limit(MOST_LISTED).map(ColumnNames::quote).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED
        ? listed + " and " + (names.size() - MOST_LISTED) + " more"
        : listed;
  }

  /** Users' text in a one-line message. */
  static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  /**
   * Whether numbers under this name label the rows instead of measuring something.
   *
   * @param whole whether all of them are whole numbers
   * @param ordered whether they only rise or only fall
   */
  static boolean labelsRows(String name, boolean whole, boolean ordered) {
    String words =
        name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[_.-]", " ").toLowerCase(Locale.ROOT).strip();
    return (whole && IDENTIFIER.matcher(words).matches())
        || (ordered && SEQUENCE.matcher(words).matches());
  }

  /** A header's cells as distinct names: an empty one gets its place, a repeated one a count. */
  static List<String> distinct(List<String> header) {
    Map<String, Integer> seen = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String cell : header) {
      String name = cell.isEmpty() ? "column " + (names.size() + 1) : cell;
      int count = seen.merge(name, 1, Integer::sum);
      names.add(count == 1 ? name : name + " (" + count + ")");
    }
    return names;
  }
}
