package sparkrpca.ml;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import sparkrpca.Internal;
import sparkrpca.detection.FittedRows;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.state.StateFormat;

/**
 * {@code forKey} and {@code readModel} for a Spark Connect client, which can come by a new model
 * only through {@code fit}. It fits one row: the answer of {@link RemoteAttributes} to {@code
 * forKey}, or a stage's simple name, a checkpoint and a key.
 */
@Internal
public final class RemoteModels extends Estimator<RobustPCAModel> {
  private static final long serialVersionUID = 1;

  private final String uid;

  public RemoteModels() {
    this(ParamFactory.uid("remoteModels"));
  }

  public RemoteModels(String uid) {
    this.uid = uid;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public RobustPCAModel fit(Dataset<?> request) {
    Row row = request.toDF().first();
    if (row.get(0) instanceof byte[] state) {
      FittedRows fitted = FittedRows.restore(StateFormat.decode(state, "a key's model"));
      return new RobustPCAModel(uid, fitted, null, List.of());
    }
    return row.getString(0).equals(ForegroundSeparator.class.getSimpleName())
        ? ForegroundSeparator.readModel(request.sparkSession(), row.getString(1), row.getString(2))
        : OnlineRobustPCA.readModel(request.sparkSession(), row.getString(1), row.getString(2));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return schema;
  }

  @Override
  public RemoteModels copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
