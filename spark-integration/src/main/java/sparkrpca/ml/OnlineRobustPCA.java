package sparkrpca.ml;

import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.methods.RowFit;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.Outputs;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.ml.support.RowProcessor;
import sparkrpca.streaming.Checkpoints;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;

/**
 * Splits rows, such as metrics over time, into their expected values and their anomalies, with a
 * {@link RowTracker} for each key. It needs no fitting and no clean rows to start from.
 */
public final class OnlineRobustPCA extends TrackingStage<OnlineRobustPCA> {
  private static final long serialVersionUID = 1;

  public OnlineRobustPCA() {
    this(ParamFactory.uid("onlineRobustPCA"));
  }

  public OnlineRobustPCA(String uid) {
    super(uid);
    setDefault(inputCol(), "features");
    setDefault(keyCol(), "");
    setDefault(sequenceCol(), "time");
    setDefault(standardize(), true);
    setDefault(lowRankCol(), "lowRank");
    setDefault(sparseCol(), "sparse");
    setDefault(scoreCol(), "score");
    setDefault(changeCol(), "change");
  }

  public static MLReader<OnlineRobustPCA> read() {
    return new DefaultParamsReader<>();
  }

  public static OnlineRobustPCA load(String path) {
    return read().load(path);
  }

  /**
   * The model that a key had after the last finished micro-batch of a query with this stage.
   *
   * @param key as text, or null if the stage has no key column
   */
  public static RobustPCAModel readModel(
      SparkSession spark, String checkpoint, @Nullable String key) {
    return RobustPCAModel.of(RowTracker.restore(Checkpoints.model(spark, checkpoint, key)).model());
  }

  public BooleanParam standardize() {
    return ParamFactory.flag(
        this, "standardize", "whether each feature has its own running centre, scale and noise");
  }

  public Param<String> lowRankCol() {
    return ParamFactory.text(this, "lowRankCol", "the output of expected values, missing ones too");
  }

  public Param<String> sparseCol() {
    return ParamFactory.text(
        this, "sparseCol", "the output of anomalies less their expected values");
  }

  public Param<String> scoreCol() {
    return ParamFactory.text(
        this, "scoreCol", "the output of a row's largest residual, in deviations of noise");
  }

  public Param<String> changeCol() {
    return ParamFactory.text(
        this, "changeCol", "the output of whether the model restarted at this row");
  }

  public boolean getStandardize() {
    return (boolean) getOrDefault(standardize());
  }

  public String getLowRankCol() {
    return getOrDefault(lowRankCol());
  }

  public String getSparseCol() {
    return getOrDefault(sparseCol());
  }

  public String getScoreCol() {
    return getOrDefault(scoreCol());
  }

  public String getChangeCol() {
    return getOrDefault(changeCol());
  }

  public OnlineRobustPCA setStandardize(boolean value) {
    set(standardize(), value);
    return this;
  }

  public OnlineRobustPCA setLowRankCol(String value) {
    set(lowRankCol(), value);
    return this;
  }

  public OnlineRobustPCA setSparseCol(String value) {
    set(sparseCol(), value);
    return this;
  }

  public OnlineRobustPCA setScoreCol(String value) {
    set(scoreCol(), value);
    return this;
  }

  public OnlineRobustPCA setChangeCol(String value) {
    set(changeCol(), value);
    return this;
  }

  @Override
  OnlineRobustPCA self() {
    return this;
  }

  @Override
  void checkInput(StructType schema) {
    Columns.requireSamples(schema, getInputCol());
  }

  @Override
  Processor tracking(int input, @Nullable BroadcastValue<RowModel> start) {
    Outputs<RowFit> outputs =
        new Outputs<RowFit>()
            .add(getLowRankCol(), SQLDataTypes.VectorType(), fit -> Vectors.dense(fit.lowRank()))
            .add(
                getSparseCol(),
                SQLDataTypes.VectorType(),
                fit -> Columns.sparseVector(fit.sparse()))
            .add(getScoreCol(), DataTypes.DoubleType, RowFit::score)
            .add(getRankCol(), DataTypes.IntegerType, RowFit::rank)
            .add(getWarmCol(), DataTypes.BooleanType, RowFit::warm)
            .add(getChangeCol(), DataTypes.BooleanType, fit -> fit.changeLag().isPresent())
            .add(getChangeLagCol(), DataTypes.IntegerType, fit -> fit.changeLag().orElse(0));
    return new RowProcessor(
        new RowSettings(tracker(), getStandardize(), getDetectChanges()), input, start, outputs);
  }
}
