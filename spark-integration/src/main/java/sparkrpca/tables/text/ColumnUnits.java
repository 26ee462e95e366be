package sparkrpca.tables.text;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.Units;

/**
 * The units that a column's numbers are written in. Each is brought to the first that measures the
 * same thing.
 */
final class ColumnUnits implements Serializable {
  private static final long serialVersionUID = 1;

  /** A column with more units than this is text. */
  private static final int MOST_UNITS = 64;

  private final Map<String, Conversion> conversions = new LinkedHashMap<>();
  private final List<String> targets = new ArrayList<>();

  private record Conversion(String target, double factor) implements Serializable {}

  /**
   * Takes the unit of a number that is not zero, which is the same in any.
   *
   * @return what brings the number to its kind's unit
   */
  double add(String unit) {
    Conversion known = conversions.get(unit);
    if (known == null && conversions.size() < MOST_UNITS) {
      known = find(unit);
      conversions.put(unit, known);
    }
    return known == null ? 1 : known.factor;
  }

  private Conversion find(String unit) {
    // Accounts often give their currency only once.
    if (targets.equals(List.of("")) && Numerals.isCurrency(unit)) {
      targets.set(0, unit);
      conversions.replaceAll((own, was) -> new Conversion(unit, was.factor));
    } else if (unit.isEmpty() && targets.size() == 1 && Numerals.isCurrency(unit())) {
      return new Conversion(unit(), 1);
    }
    for (String target : targets) {
      double factor = Units.factor(unit, target);
      if (!Double.isNaN(factor)) {
        return new Conversion(target, factor);
      }
    }
    targets.add(unit);
    return new Conversion(unit, 1);
  }

  /** The first unit; empty for plain numbers. */
  String unit() {
    return targets.isEmpty() ? "" : targets.get(0);
  }

  /** The one unit; or all of several, in words that convert only to themselves. */
  String all() {
    return mixed()
        ? targets.stream()
            .sorted()
            .map(ColumnUnits::name)
            .collect(joining(" and ", "the units ", ""))
        : unit();
  }

  /** Whether some of the units measure different things. */
  boolean mixed() {
    return targets.size() > 1;
  }

  /** Whether the column has this unit and converts it to or from one of those. */
  boolean joins(String unit, String... others) {
    Conversion own = conversions.get(unit);
    return own != null
        && Stream.of(others)
            .map(conversions::get)
            .anyMatch(other -> other != null && other.target.equals(own.target));
  }

  boolean overflows() {
    return conversions.size() == MOST_UNITS;
  }

  /** The conversions in words, such as "s to ms". */
  List<String> converted() {
    return conversions.entrySet().stream()
        .filter(entry -> entry.getValue().factor != 1)
        .map(entry -> name(entry.getKey()) + " to " + name(entry.getValue().target))
        .toList();
  }

  /** What brings a cell of this column to its kind's unit. */
  double factor(String cell) {
    return conversions.size() < 2 ? 1 : conversion(cell).factor;
  }

  /** The unit that a cell is brought to. */
  String target(String cell) {
    return conversion(cell).target;
  }

  private Conversion conversion(String cell) {
    String unit = Numerals.unit(cell);
    return conversions.getOrDefault(unit, new Conversion(unit, 1));
  }

  private static String name(String unit) {
    return unit.isEmpty() ? "plain numbers" : unit;
  }
}
