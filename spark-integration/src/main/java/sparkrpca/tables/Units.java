package sparkrpca.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import sparkrpca.Internal;

/**
 * Converts between the units of one column. A unit alone can be ambiguous, as m is metres, minutes
 * or milli, so two units are converted by the first reading that they share.
 */
@Internal
public final class Units {
  private static final double MINUTE = 60;
  private static final double HOUR = 3600;
  private static final double DAY = 86_400;
  private static final double KIBI = 1024;

  private static final Map<String, Double> PREFIXES =
      Map.ofEntries(
          Map.entry("n", 1e-9),
          Map.entry("u", 1e-6),
          Map.entry("\u03bc", 1e-6),
          Map.entry("m", 1e-3),
          Map.entry("c", 1e-2),
          Map.entry("h", 1e2),
          Map.entry("k", 1e3),
          Map.entry("K", 1e3),
          Map.entry("M", 1e6),
          Map.entry("Mil", 1e6),
          Map.entry("G", 1e9),
          Map.entry("B", 1e9),
          Map.entry("Bil", 1e9),
          Map.entry("T", 1e12),
          Map.entry("P", 1e15),
          Map.entry("Ki", KIBI),
          Map.entry("Mi", Math.pow(KIBI, 2)),
          Map.entry("Gi", Math.pow(KIBI, 3)),
          Map.entry("Ti", Math.pow(KIBI, 4)),
          Map.entry("Pi", Math.pow(KIBI, 5)));

  private static final Map<String, Reading> SYNONYMS =
      Map.ofEntries(
          Map.entry("sec", new Reading("s", 1)),
          Map.entry("second", new Reading("s", 1)),
          Map.entry("millisecond", new Reading("s", 1e-3)),
          Map.entry("m", new Reading("s", MINUTE)),
          Map.entry("min", new Reading("s", MINUTE)),
          Map.entry("minute", new Reading("s", MINUTE)),
          Map.entry("h", new Reading("s", HOUR)),
          Map.entry("hr", new Reading("s", HOUR)),
          Map.entry("hour", new Reading("s", HOUR)),
          Map.entry("d", new Reading("s", DAY)),
          Map.entry("day", new Reading("s", DAY)),
          Map.entry("week", new Reading("s", 7 * DAY)),
          Map.entry("byte", new Reading("B", 1)),
          Map.entry("bit", new Reading("b", 1)),
          Map.entry("bps", new Reading("b/s", 1)),
          Map.entry("l", new Reading("L", 1)),
          Map.entry("t", new Reading("g", 1e6)));

  /** Sizes as tools print them in small letters, where m is no thousandth. */
  private static final Pattern SMALL_SIZE = Pattern.compile("[mgt]b(ps|it)?");

  /** A unit as a multiple of a base. A bare number's base is empty. */
  private record Reading(String base, double size) {
    Reading times(double factor) {
      return new Reading(base, size * factor);
    }
  }

  private Units() {}

  /** What turns a number in one unit into the other, or NaN if they measure different things. */
  public static double factor(String from, String to) {
    for (Reading source : readings(from)) {
      for (Reading target : readings(to)) {
        if (source.base.equals(target.base)) {
          return source.size / target.size;
        }
      }
    }
    return Double.NaN;
  }

  private static List<Reading> readings(String unit) {
    if (SMALL_SIZE.matcher(unit).matches()) {
      return prefixed(Character.toUpperCase(unit.charAt(0)) + unit.substring(1));
    }
    int slash = unit.indexOf('/');
    if (slash < 0) {
      return prefixed(unit);
    }
    List<Reading> readings = new ArrayList<>();
    for (Reading amount : prefixed(unit.substring(0, slash))) {
      for (Reading per : prefixed(unit.substring(slash + 1))) {
        readings.add(new Reading(amount.base + "/" + per.base, amount.size / per.size));
      }
    }
    return readings;
  }

  private static List<Reading> prefixed(String unit) {
    List<Reading> readings = plain(unit);
    int power = unit.endsWith("2") ? 2 : unit.endsWith("3") ? 3 : 1;
    for (int length = Math.min(unit.length(), "Mil".length()); length > 0; length--) {
      Double prefix = PREFIXES.get(unit.substring(0, length));
      // An h alone is hours, never a hundred.
      if (prefix != null && !unit.equals("h")) {
        for (Reading rest : plain(unit.substring(length).strip())) {
          readings.add(rest.times(Math.pow(prefix, power)));
        }
      }
    }
    return readings;
  }

  private static List<Reading> plain(String unit) {
    boolean word = unit.length() > 2 && !unit.endsWith("ps");
    String singular = word && unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
    List<Reading> readings = new ArrayList<>(List.of(new Reading(singular, 1)));
    Reading synonym = SYNONYMS.get(word ? singular.toLowerCase(Locale.ROOT) : singular);
    if (synonym != null) {
      readings.add(synonym);
    }
    return readings;
  }
}
