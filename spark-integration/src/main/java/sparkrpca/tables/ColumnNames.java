package sparkrpca.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sparkrpca.Internal;

/** Columns' names, made distinct and fit for messages. */
@Internal
public final class ColumnNames {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_QUOTE = 60;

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
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  /**
   * An output's own columns, then a user's. One of those whose name is taken, in any case of
   * letters, gets "input_" in front.
   */
  public static List<String> beside(List<String> own, List<String> users) {
    List<String> names = new ArrayList<>(own);
    for (String name : users) {
      boolean taken = own.stream().anyMatch(name::equalsIgnoreCase);
      String free = name;
      while (taken) {
        free = "input_" + free;
        taken = users.stream().anyMatch(free::equalsIgnoreCase);
      }
      names.add(free);
    }
    return names;
  }

  /** The name, unless a flag gave one that the table lacks. */
  public static String require(String name, String flag, List<String> columns) {
    if (!columns.contains(name)) {
      throw new IllegalArgumentException(
          "there is no column %s for %s; the columns are %s"
              .formatted(quote(name), flag, some(columns)));
    }
    return name;
  }

  /** A name as lower-case words, so that hostId, host_id and "Host ID" are alike. */
  public static String words(String name) {
    return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[_.-]", " ").toLowerCase(Locale.ROOT).strip();
  }

  /** Whether a name's {@link #words} are one of these. */
  public static boolean matches(Pattern names, String name) {
    return names.matcher(words(name)).matches();
  }

  /** A header's cells as distinct names: an empty one gets its place, a repeated one a count. */
  public static List<String> distinct(List<String> header) {
    Map<String, Integer> seen = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String cell : header) {
      String name = cell.isEmpty() ? "column " + (names.size() + 1) : cell;
      String free = name;
      while (seen.putIfAbsent(free, 1) != null) {
        free = name + " (" + seen.merge(name, 1, Integer::sum) + ")";
      }
      names.add(free);
    }
    return names;
  }
}
