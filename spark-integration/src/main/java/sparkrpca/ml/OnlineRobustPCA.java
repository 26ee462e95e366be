package sparkrpca.ml;

import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.Outputs;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.ml.support.RowProcessor;
import sparkrpca.shim.Portable;
import sparkrpca.streaming.Checkpoints;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;

/**
 * Splits rows, such as metrics over time, into their expected values and their anomalies, with a
 * {@link RowTracker} for each key. It needs no fitting and no clean rows to start from. Each row
 * also gets a score as a whole, and flagged rows the number of their incident.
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
    setDefault(rowScoreCol(), "rowScore");
    setDefault(incidentCol(), "incident");
    setDefault(cellScoresCol(), "");
  }

  public static MLReader<OnlineRobustPCA> read() {
    return Portable.paramsReader();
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

  public Param<String> rowScoreCol() {
    return ParamFactory.text(
        this, "rowScoreCol", "the output of how unusual a row and those just before it are");
  }

  public Param<String> incidentCol() {
    return ParamFactory.text(
        this,
        "incidentCol",
        "the output of a flagged row's incident, counted from 1 for each key; else 0");
  }

  public Param<String> cellScoresCol() {
    return ParamFactory.text(
        this, "cellScoresCol", "the output of each value's residual, in deviations of noise");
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

  public String getRowScoreCol() {
    return getOrDefault(rowScoreCol());
  }

  public String getIncidentCol() {
    return getOrDefault(incidentCol());
  }

  public String getCellScoresCol() {
    return getOrDefault(cellScoresCol());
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

  public OnlineRobustPCA setRowScoreCol(String value) {
    set(rowScoreCol(), value);
    return this;
  }

  public OnlineRobustPCA setIncidentCol(String value) {
    set(incidentCol(), value);
    return this;
  }

  public OnlineRobustPCA setCellScoresCol(String value) {
    set(cellScoresCol(), value);
    return this;
  }

  @Override
  List<Param<String>> lastOutputs() {
    return List.of(rowScoreCol(), incidentCol(), cellScoresCol());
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
    DataType vector = SQLDataTypes.VectorType();
    Outputs<RowProcessor.Answer> outputs =
        new Outputs<RowProcessor.Answer>()
            .add(getLowRankCol(), vector, row -> Vectors.dense(row.fit().lowRank()))
            .add(getSparseCol(), vector, row -> Columns.sparseVector(row.fit().sparse()))
            .add(getScoreCol(), DataTypes.DoubleType, row -> row.fit().score())
            .add(getRankCol(), DataTypes.IntegerType, row -> row.fit().rank())
            .add(getWarmCol(), DataTypes.BooleanType, row -> row.fit().warm())
            .add(getChangeCol(), DataTypes.BooleanType, row -> row.fit().changeLag().isPresent())
            .add(getChangeLagCol(), DataTypes.IntegerType, row -> row.fit().changeLag().orElse(0));
    String rowScore = lastColumn(rowScoreCol());
    String incident = lastColumn(incidentCol());
    outputs
        .add(rowScore, DataTypes.DoubleType, row -> row.alarm().score())
        .add(incident, DataTypes.LongType, row -> row.alarm().incident())
        .add(getCellScoresCol(), vector, row -> Vectors.dense(row.fit().scores()));
    return new RowProcessor(
        new RowSettings(tracker(), getStandardize(), getDetectChanges()),
        !rowScore.isEmpty() || !incident.isEmpty(),
        input,
        start,
        outputs);
  }
}
