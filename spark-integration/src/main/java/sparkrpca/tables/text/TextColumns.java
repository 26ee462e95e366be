package sparkrpca.tables.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import sparkrpca.InputException;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.lines.LineSource;
import sparkrpca.tables.lines.Lines.Line;
import sparkrpca.tables.lines.TextLayout;
import sparkrpca.tables.text.DataRows.DataRow;

/**
 * Which of a text table's columns are numbers and how those are written, from all of its rows.
 *
 * @param numeric the places of the numeric columns, empty ones among them
 * @param decimals the decimal mark of each of those
 * @param units the units of each of those
 * @param carried the places of the others
 * @param missing the user's own texts for a missing value
 * @param sentinels the numbers among those
 * @param rows how many there are, less any total
 * @param totalled whether the last row is the sum of the others
 */
record TextColumns(
    List<String> names,
    int[] numeric,
    char[] decimals,
    List<ColumnUnits> units,
    int[] carried,
    Set<String> missing,
    double[] sentinels,
    long rows,
    boolean totalled)
    implements Serializable {

  /**
   * The labels that give each row its unit are at most this many, and have at least that many rows.
   */
  private static final int MOST_METRICS = 10_000;

  private static final int LEAST_METRIC_ROWS = 20;

  /** Reads all the rows, and refuses a cell that is wrong for its column or could be misread. */
  static TextColumns of(DataRows rows, LineSource source, TextLayout layout, TableOptions options) {
    String path = source.path();
    List<String> names = ColumnNames.distinct(layout.header());
    ColumnCensus[] census = new ColumnCensus[layout.width()];
    Arrays.setAll(census, j -> new ColumnCensus());
    long count = 0;
    for (; rows.hasNext(); count++) {
      DataRow row = rows.next();
      for (int j = 0; j < census.length; j++) {
        String cell = row.line().cell(j);
        if (!isMissing(cell, options.missing())) {
          census[j].add(cell, row);
        }
      }
    }
    boolean named = !layout.headings().isEmpty();
    boolean[] carried = new boolean[census.length];
    List<ColumnCensus> kept = new ArrayList<>();
    for (int j = 0; j < census.length; j++) {
      carried[j] =
          options.carry().contains(names.get(j))
              || census[j].carried(layout.header().get(j), named, j);
      if (!carried[j]) {
        kept.add(census[j]);
      }
    }
    boolean anyNumber = kept.stream().anyMatch(column -> column.numbers > 0);
    int[] numeric =
        IntStream.range(0, census.length).filter(j -> anyNumber && !carried[j]).toArray();
    Marks marks = Marks.of(kept, layout);
    char[] decimals = new char[numeric.length];
    for (int k = 0; k < numeric.length; k++) {
      String column = "column " + ColumnNames.quote(names.get(numeric[k])) + " of " + path;
      checkNumbers(census[numeric[k]], column);
      if (census[numeric[k]].withOtherUnit != null) {
        try (DataRows again = new DataRows(source, layout, options, count)) {
          checkUnits(again, census[numeric[k]], numeric[k], carried, column);
        }
      }
      decimals[k] = marks.decimal(census[numeric[k]], options, column);
    }
    int[] others =
        IntStream.range(0, census.length).filter(j -> !anyNumber || carried[j]).toArray();
    boolean totalled = isTotal(kept, count);
    return new TextColumns(
        names,
        numeric,
        decimals,
        IntStream.of(numeric).mapToObj(j -> census[j].units).toList(),
        others,
        options.missing(),
        options.sentinels(),
        totalled ? count - 1 : count,
        totalled);
  }

  private static boolean isTotal(List<ColumnCensus> columns, long lastRow) {
    return 2 * columns.stream().filter(column -> column.isTotalledIn(lastRow)).count()
        > columns.stream().filter(column -> column.hasValueIn(lastRow)).count();
  }

  /** A line's numbers. */
  double[] values(Line line) {
    double[] values = new double[numeric.length];
    for (int k = 0; k < values.length; k++) {
      String cell = line.cell(numeric[k]);
      values[k] = isMissing(cell, missing) ? Double.NaN : Numerals.parse(cell, decimals[k]);
      for (double sentinel : sentinels) {
        values[k] = values[k] == sentinel ? Double.NaN : values[k];
      }
      values[k] *= units.get(k).factor(cell);
    }
    return values;
  }

  String[] labels(Line line) {
    return IntStream.of(carried).mapToObj(line::cell).toArray(String[]::new);
  }

  List<String> namesAt(int[] places) {
    return IntStream.of(places).mapToObj(names::get).toList();
  }

  private static boolean isMissing(String cell, Set<String> own) {
    return Numerals.isMissing(cell) || own.contains(cell);
  }

  private static void checkNumbers(ColumnCensus census, String column) {
    if (census.word != null) {
      throw new InputException(
          "%s is of numbers but has %s; correct it, declare it with --missing, or --carry the column"
              .formatted(column, census.word));
    }
    if (census.infinite != null) {
      throw new InputException(
          "%s has %s, which is infinite; give a number, or leave the cell empty"
              .formatted(column, census.infinite));
    }
    String doubt = census.doubtfulUnit();
    if (doubt != null) {
      throw new InputException(
          "in %s, %s; write plain numbers or whole units such as kB, or --carry the column"
              .formatted(column, doubt));
    }
  }

  /**
   * Units that measure different things are refused, unless each metric of long form has its own.
   */
  private static void checkUnits(
      DataRows rows, ColumnCensus census, int place, boolean[] carried, String column) {
    Map<Integer, Map<String, String>> unitsByLabel = new HashMap<>();
    IntStream.range(0, carried.length)
        .filter(j -> carried[j] && !census.units.overflows())
        .forEach(j -> unitsByLabel.put(j, new HashMap<>()));
    while (rows.hasNext() && !unitsByLabel.isEmpty()) {
      Line line = rows.next().line();
      String cell = line.cell(place);
      if (Numerals.isNumber(cell) && Numerals.parse(cell, '.') != 0) {
        String unit = census.units.target(cell);
        unitsByLabel
            .entrySet()
            .removeIf(
                known ->
                    !known
                            .getValue()
                            .computeIfAbsent(line.cell(known.getKey()), l -> unit)
                            .equals(unit)
                        || known.getValue().size()
                            > Math.min(MOST_METRICS, census.numbers / LEAST_METRIC_ROWS));
      }
    }
    if (unitsByLabel.isEmpty()) {
      throw new InputException(
          "%s mixes units, with %s and %s; use one of them throughout, or --carry the column"
              .formatted(column, census.withUnit, census.withOtherUnit));
    }
  }

  /** Which decimal marks the table's numbers prove, or if they prove none, suggest. */
  private record Marks(boolean point, boolean comma, boolean proven, char delimiter) {
    static Marks of(List<ColumnCensus> columns, TextLayout layout) {
      // JSON has no mark for thousands.
      boolean proven =
          layout.isExact() || columns.stream().anyMatch(column -> column.provenMark() != 0);
      List<Character> marks =
          columns.stream().map(one -> proven ? one.provenMark() : one.likelyMark()).toList();
      return new Marks(marks.contains('.'), marks.contains(','), proven, layout.delimiter());
    }

    char decimal(ColumnCensus census, TableOptions options, String column) {
      if (census.withPoint != null && census.withComma != null) {
        throw new InputException(
            "%s mixes decimal marks, with %s and %s; use one of them throughout"
                .formatted(column, census.withPoint, census.withComma));
      }
      if (options.decimal() != null) {
        ColumnCensus.Example other = options.decimal() == '.' ? census.withComma : census.withPoint;
        if (other != null) {
          throw new InputException(
              "%s has %s, which is no number with --decimal %s"
                  .formatted(column, other, options.decimal()));
        }
        return options.decimal();
      } else if (census.provenMark() != 0 || census.ambiguous == null) {
        return census.provenMark() == ',' ? ',' : '.';
      } else if (!proven && census.likelyMark() != 0) {
        return census.likelyMark();
      } else if (delimiter == LineSource.NO_DELIMITER && !comma) {
        return '.';
      } else if (point != comma) {
        return point ? '.' : ',';
      } else if (!comma && delimiter != ';' && census.looksLikeFractions()) {
        return '.';
      }
      throw new InputException(
          "%s is ambiguous: in %s the mark may be decimal or may part thousands; pass --decimal . or --decimal ,"
              .formatted(column, census.ambiguous));
    }
  }
}
