package sparkrpca.ml;

import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.Trackers;
import sparkrpca.ml.support.MethodOptions;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.online.TrackerSettings;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;

/**
 * A stage whose model for each key is a subspace tracker. Its Params choose the method, and name
 * the outputs that every method has. An output column named "" is left out.
 *
 * @param <S> the stage itself
 */
public abstract class TrackingStage<S extends TrackingStage<S>> extends KeyedStage<S> {
  private static final long serialVersionUID = 1;

  TrackingStage(String uid) {
    super(uid);
    setDefault(rankCol(), "rank");
    setDefault(warmCol(), "warm");
    setDefault(changeLagCol(), "changeLag");
    setDefault(method(), TrackerSettings.DEFAULTS.method());
    setDefault(maxRank(), 0);
    setDefault(seed(), 0L);
    setDefault(methodOptions(), new String[0]);
    setDefault(detectChanges(), true);
    setDefault(initialModelPath(), "");
  }

  public Param<String> rankCol() {
    return ParamFactory.text(this, "rankCol", "the output of the model's rank");
  }

  public Param<String> warmCol() {
    return ParamFactory.text(
        this, "warmCol", "the output of whether the model has seen enough rows to be trusted");
  }

  public Param<String> changeLagCol() {
    return ParamFactory.text(
        this, "changeLagCol", "the output of how many rows before a restart its change began");
  }

  public Param<String> method() {
    return ParamFactory.choice(this, "method", "the online method", Trackers.names());
  }

  public IntParam maxRank() {
    return ParamFactory.methodRank(this);
  }

  public LongParam seed() {
    return ParamFactory.seed(this);
  }

  public StringArrayParam methodOptions() {
    return ParamFactory.methodOptions(this);
  }

  public BooleanParam detectChanges() {
    return ParamFactory.flag(
        this, "detectChanges", "whether the model restarts at an abrupt change");
  }

  public Param<String> initialModelPath() {
    return ParamFactory.text(
        this, "initialModelPath", "a saved RobustPCAModel from which each new key starts");
  }

  public String getRankCol() {
    return getOrDefault(rankCol());
  }

  public String getWarmCol() {
    return getOrDefault(warmCol());
  }

  public String getChangeLagCol() {
    return getOrDefault(changeLagCol());
  }

  public String getMethod() {
    return getOrDefault(method());
  }

  public int getMaxRank() {
    return (int) getOrDefault(maxRank());
  }

  public long getSeed() {
    return (long) getOrDefault(seed());
  }

  public String[] getMethodOptions() {
    return getOrDefault(methodOptions()).clone();
  }

  public boolean getDetectChanges() {
    return (boolean) getOrDefault(detectChanges());
  }

  public String getInitialModelPath() {
    return getOrDefault(initialModelPath());
  }

  public S setRankCol(String value) {
    set(rankCol(), value);
    return self();
  }

  public S setWarmCol(String value) {
    set(warmCol(), value);
    return self();
  }

  public S setChangeLagCol(String value) {
    set(changeLagCol(), value);
    return self();
  }

  public S setMethod(String value) {
    set(method(), value);
    return self();
  }

  public S setMaxRank(int value) {
    set(maxRank(), value);
    return self();
  }

  public S setSeed(long value) {
    set(seed(), value);
    return self();
  }

  public S setMethodOptions(String... value) {
    set(methodOptions(), value.clone());
    return self();
  }

  public S setDetectChanges(boolean value) {
    set(detectChanges(), value);
    return self();
  }

  public S setInitialModelPath(String value) {
    set(initialModelPath(), value);
    return self();
  }

  @Override
  StructType answerSchema() {
    return tracking(0, null).answerSchema();
  }

  @Override
  Processor processor(int input, SparkSession spark) {
    return tracking(input, initialModel(spark));
  }

  /** The work for each key, with the model that a new key starts from. */
  abstract Processor tracking(int input, @Nullable BroadcastValue<RowModel> start);

  /** The method and its parameters, checked. */
  TrackerSettings tracker() {
    Map<String, String> options = MethodOptions.parse(getMethodOptions());
    TrackerSettings settings = new TrackerSettings(getMethod(), getMaxRank(), getSeed(), options);
    Trackers.check(settings);
    return settings;
  }

  private @Nullable BroadcastValue<RowModel> initialModel(SparkSession spark) {
    if (getInitialModelPath().isEmpty()) {
      return null;
    }
    RobustPCAModel model = RobustPCAModel.read().session(spark).load(getInitialModelPath());
    return new BroadcastValue<>(
        JavaSparkContext.fromSparkContext(spark.sparkContext()), model.rowModel());
  }
}
