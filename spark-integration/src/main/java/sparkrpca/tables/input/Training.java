package sparkrpca.tables.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Units;
import sparkrpca.tables.series.Arrangement;
import sparkrpca.tables.series.RowReader;
import sparkrpca.tables.series.Series;
import sparkrpca.tables.series.TimeColumn;

/**
 * How to read a training table as the judged one is read: with its columns, in its units.
 *
 * @param places for each numeric column of the judged table, its place in the training table
 * @param factors for each of those, what brings it to the judged table's unit
 */
@Internal
public record Training(RowReader reader, int[] places, double[] factors) implements Serializable {
  /** Refuses a training table that lacks a column. It need not have the time. */
  public static Training of(InputTable train, Table judged, Arrangement arrangement) {
    List<String> needed = new ArrayList<>(arrangement.keys());
    if (arrangement.series() != null) {
      needed.add(arrangement.series());
    }
    needed.removeAll(train.columns());
    List<String> numeric = train.table().numericColumns();
    judged.numericColumns().stream().filter(name -> !numeric.contains(name)).forEach(needed::add);
    if (!needed.isEmpty()) {
      throw new InputException(
          "the training table %s lacks %s; it needs the keys and the numeric columns of the other, unless you --carry them"
              .formatted(train.path(), ColumnNames.some(needed)));
    }
    int[] places = judged.numericColumns().stream().mapToInt(numeric::indexOf).toArray();
    List<String> from = train.table().units();
    List<String> to = judged.units();
    double[] factors = new double[places.length];
    for (int j = 0; j < places.length; j++) {
      String unit = from.get(places[j]);
      factors[j] = Units.factor(unit, to.get(j));
      if (Double.isNaN(factors[j]) && !unit.isEmpty() && !to.get(j).isEmpty()) {
        throw new InputException(
            "column %s is in %s in the training table %s, but in %s in the other"
                .formatted(
                    ColumnNames.quote(numeric.get(places[j])), unit, train.path(), to.get(j)));
      }
      factors[j] = Double.isNaN(factors[j]) ? 1 : factors[j];
    }
    Arrangement own =
        new Arrangement(
            time(train, arrangement),
            arrangement.keys(),
            arrangement.series(),
            List.of(),
            List.of());
    return new Training(new RowReader(train.table(), own), places, factors);
  }

  private static @Nullable TimeColumn time(InputTable train, Arrangement arrangement) {
    TimeColumn time = arrangement.time();
    if (time == null || !train.columns().containsAll(time.columns())) {
      if (arrangement.series() != null) {
        throw new InputException(
            "the training table " + train.path() + " lacks the time, which long form needs");
      }
      return null;
    }
    // Its dates may be written another way.
    return time.columns().size() > 1 ? time : train.time(time.columns().get(0));
  }

  /** A key's training rows with these columns. In long form, a metric that they lack is missing. */
  public Series series(List<TableRow> rows, List<String> columns) {
    Series series = Series.of(rows, reader);
    boolean wide = reader.arrangement().series() == null;
    int[] sources = wide ? places : columns.stream().mapToInt(series.columns()::indexOf).toArray();
    int value = places[0];
    List<Series.Moment> moments = new ArrayList<>();
    for (Series.Moment moment : series.moments()) {
      double[] own = wide ? moment.values() : metrics(moment, value, series.columns().size());
      double[] values =
          IntStream.range(0, sources.length)
              .mapToDouble(
                  j -> sources[j] < 0 ? Double.NaN : own[sources[j]] * factors[wide ? j : 0])
              .toArray();
      moments.add(
          new Series.Moment(
              moment.instant(), moment.wall(), values, moment.rows(), moment.columns()));
    }
    return new Series(columns, moments, series.untimed());
  }

  /** In long form the training table may have further numeric columns before the value's. */
  private static double[] metrics(Series.Moment moment, int value, int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    for (int k = 0; k < moment.columns().length; k++) {
      values[moment.columns()[k]] = moment.rows().get(k).values()[value];
    }
    return values;
  }
}
