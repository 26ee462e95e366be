package sparkrpca.sql.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.report.TableReport.Charts;
import sparkrpca.report.TableReport.Incident;

/** The report's charts as cells: for a series, those of the metrics that its incidents blame. */
@Internal
public final class IncidentCharts {
  private static final DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType);

  /**
   * A point is as {@link sparkrpca.report.TableReport.Trace} has it. An incident is its number, and
   * its first and last position.
   */
  public static final DataType TYPE =
      DataTypes.createArrayType(
          new StructType()
              .add("key", DataTypes.StringType)
              .add("metric", DataTypes.StringType)
              .add("axis", DataTypes.StringType)
              .add("points", DataTypes.createArrayType(NUMBERS))
              .add("incidents", DataTypes.createArrayType(NUMBERS)));

  private final Map<Long, Charts> left = new HashMap<>();
  private final Map<List<Object>, List<double[]>> spans = new HashMap<>();

  /** The incidents are in the order of their numbers. */
  IncidentCharts(List<Incident> incidents, List<Charts> charts) {
    charts.forEach(one -> left.put(one.id(), one));
    int number = 0;
    for (Incident incident : incidents) {
      double[] span = {++number, incident.first().position(), incident.last().position()};
      for (String column : incident.columns()) {
        spans
            .computeIfAbsent(List.of(incident.series(), column), unused -> new ArrayList<>())
            .add(span);
      }
    }
  }

  /** A series' cell, once; after that, and for a series without charts, null. */
  Row @Nullable [] take(long series) {
    Charts charts = left.remove(series);
    if (charts == null) {
      return null;
    }
    List<Row> cell = new ArrayList<>();
    String axis = charts.axis().name().toLowerCase(Locale.ROOT);
    charts
        .traces()
        .forEach(
            trace -> {
              List<double[]> own = spans.get(List.of(series, trace.column()));
              if (own != null) {
                String metric = trace.column() + (trace.increments() ? ", increments" : "");
                cell.add(
                    RowFactory.create(
                        charts.key(), metric, axis, trace.points().toArray(), own.toArray()));
              }
            });
    return cell.toArray(Row[]::new);
  }
}
