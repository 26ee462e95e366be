package sparkrpca.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;
import sparkrpca.sql.tables.IncidentCharts;
import sparkrpca.sql.tables.TableQuery;

/**
 * Gives a row for each incident in a batch of metrics, the strongest first, as incidents.csv does.
 */
public final class IncidentFinder extends TableStage<IncidentFinder> {
  private static final long serialVersionUID = 1;

  public IncidentFinder() {
    this(ParamFactory.uid("incidentFinder"));
  }

  public IncidentFinder(String uid) {
    super(uid);
    setDefault(chartCol(), "");
  }

  public static MLReader<IncidentFinder> read() {
    return Portable.paramsReader();
  }

  public static IncidentFinder load(String path) {
    return read().load(path);
  }

  public Param<String> chartCol() {
    return ParamFactory.text(
        this, "chartCol", "the output of a key's charts, at its strongest incident");
  }

  public String getChartCol() {
    return getOrDefault(chartCol());
  }

  public IncidentFinder setChartCol(String value) {
    set(chartCol(), value);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    if (dataset.isStreaming()) {
      throw new IllegalArgumentException(
          "incidents are ranked over a whole table; on a stream, use the incident column of OnlineRobustPCA");
    }
    return judge(dataset).incidents(getChartCol());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    check(schema);
    return Columns.append(
        TableQuery.incidentSchema(schema, keys(schema), times(schema)),
        getChartCol(),
        IncidentCharts.TYPE);
  }

  @Override
  IncidentFinder self() {
    return this;
  }
}
