package sparkrpca.ml;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.frames.ImageStruct;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.RowModel;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.EventColumns;
import sparkrpca.ml.support.FrameProcessor;
import sparkrpca.ml.support.Outputs;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;
import sparkrpca.streaming.CameraModel;
import sparkrpca.streaming.Checkpoints;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/**
 * Turns frames into foreground masks, tracks and events, with a {@link Separator} for each camera.
 * It uses only the past, so a batch and a stream of the same frames give the same masks. Frames are
 * image structs, or the bytes of image files; the default columns are those of the {@code frames}
 * source.
 */
public final class ForegroundSeparator extends TrackingStage<ForegroundSeparator> {
  private static final long serialVersionUID = 1;

  public ForegroundSeparator() {
    this(ParamFactory.uid("foregroundSeparator"));
  }

  public ForegroundSeparator(String uid) {
    super(uid);
    setDefault(inputCol(), "image");
    setDefault(keyCol(), "stream");
    setDefault(sequenceCol(), "frame");
    setDefault(sensitivity(), SeparatorSettings.DEFAULTS.sensitivity());
    setDefault(holdFrames(), SeparatorSettings.DEFAULTS.holdFrames());
    setDefault(minObjectSize(), 0);
    setDefault(workingSize(), 0);
    setDefault(region(), new int[0]);
    setDefault(maskCol(), "mask");
    setDefault(backgroundCol(), "");
    setDefault(blobsCol(), "blobs");
    setDefault(foregroundShareCol(), "foregroundShare");
    setDefault(sceneChangeCol(), "sceneChange");
    setDefault(timeCol(), "time");
    setDefault(tracksCol(), "tracks");
    setDefault(eventsCol(), "");
  }

  public static MLReader<ForegroundSeparator> read() {
    return Portable.paramsReader();
  }

  public static ForegroundSeparator load(String path) {
    return read().load(path);
  }

  /**
   * The background model that a camera had after the last finished micro-batch of a query with this
   * stage, or of the {@code stream} command. Its features are {@link FrameVectorizer}'s in
   * separator mode.
   *
   * @param key as text, or null if the stage has no key column
   */
  public static RobustPCAModel readModel(
      SparkSession spark, String checkpoint, @Nullable String key) {
    Subspace model =
        CameraModel.restore(Checkpoints.model(spark, checkpoint, key))
            .subspace()
            .orElseThrow(() -> new InputException(key + " has had no readable frame yet"));
    double[] ones = new double[model.features()];
    Arrays.fill(ones, 1);
    return RobustPCAModel.of(new RowModel(model, new double[model.features()], ones));
  }

  public DoubleParam sensitivity() {
    return ParamFactory.number(this, "sensitivity", "higher finds fainter things", 0.1, 10);
  }

  public IntParam holdFrames() {
    return ParamFactory.count(
        this, "holdFrames", "how long a thing that stops stays foreground", 1, Integer.MAX_VALUE);
  }

  public IntParam minObjectSize() {
    return ParamFactory.count(
        this,
        "minObjectSize",
        "the least area reported, in pixels; 0 leaves it to the evidence",
        0,
        Integer.MAX_VALUE);
  }

  public IntParam workingSize() {
    return ParamFactory.count(
        this,
        "workingSize",
        "the longest side that frames are reduced to; 0 chooses it",
        0,
        Integer.MAX_VALUE);
  }

  public IntArrayParam region() {
    return new IntArrayParam(
        this, "region", "where to look: x, y, width and height of each rectangle");
  }

  public Param<String> maskCol() {
    return ParamFactory.text(this, "maskCol", "the output of masks: grey images of 0 and 255");
  }

  public Param<String> backgroundCol() {
    return ParamFactory.text(this, "backgroundCol", "the output of backgrounds, as images");
  }

  public Param<String> blobsCol() {
    return ParamFactory.text(
        this, "blobsCol", "the output of patches of foreground, largest first");
  }

  public Param<String> foregroundShareCol() {
    return ParamFactory.text(
        this, "foregroundShareCol", "the output of the share of pixels that are foreground");
  }

  public Param<String> sceneChangeCol() {
    return ParamFactory.text(
        this, "sceneChangeCol", "the output of whether the model restarted at this frame");
  }

  public Param<String> timeCol() {
    return ParamFactory.text(
        this,
        "timeCol",
        "the input of seconds or timestamps by which things are tracked, if there is one");
  }

  public Param<String> tracksCol() {
    return ParamFactory.text(this, "tracksCol", "the output of the moving things in the frame");
  }

  public Param<String> eventsCol() {
    return ParamFactory.text(
        this, "eventsCol", "the output of the events that ended at the frame, or are under way");
  }

  public double getSensitivity() {
    return (double) getOrDefault(sensitivity());
  }

  public int getHoldFrames() {
    return (int) getOrDefault(holdFrames());
  }

  public int getMinObjectSize() {
    return (int) getOrDefault(minObjectSize());
  }

  public int getWorkingSize() {
    return (int) getOrDefault(workingSize());
  }

  public int[] getRegion() {
    return getOrDefault(region()).clone();
  }

  public String getMaskCol() {
    return getOrDefault(maskCol());
  }

  public String getBackgroundCol() {
    return getOrDefault(backgroundCol());
  }

  public String getBlobsCol() {
    return getOrDefault(blobsCol());
  }

  public String getForegroundShareCol() {
    return getOrDefault(foregroundShareCol());
  }

  public String getSceneChangeCol() {
    return getOrDefault(sceneChangeCol());
  }

  public String getTimeCol() {
    return getOrDefault(timeCol());
  }

  public String getTracksCol() {
    return getOrDefault(tracksCol());
  }

  public String getEventsCol() {
    return getOrDefault(eventsCol());
  }

  public ForegroundSeparator setSensitivity(double value) {
    set(sensitivity(), value);
    return this;
  }

  public ForegroundSeparator setHoldFrames(int value) {
    set(holdFrames(), value);
    return this;
  }

  public ForegroundSeparator setMinObjectSize(int value) {
    set(minObjectSize(), value);
    return this;
  }

  public ForegroundSeparator setWorkingSize(int value) {
    set(workingSize(), value);
    return this;
  }

  public ForegroundSeparator setRegion(int... value) {
    set(region(), value.clone());
    return this;
  }

  public ForegroundSeparator setMaskCol(String value) {
    set(maskCol(), value);
    return this;
  }

  public ForegroundSeparator setBackgroundCol(String value) {
    set(backgroundCol(), value);
    return this;
  }

  public ForegroundSeparator setBlobsCol(String value) {
    set(blobsCol(), value);
    return this;
  }

  public ForegroundSeparator setForegroundShareCol(String value) {
    set(foregroundShareCol(), value);
    return this;
  }

  public ForegroundSeparator setSceneChangeCol(String value) {
    set(sceneChangeCol(), value);
    return this;
  }

  public ForegroundSeparator setTimeCol(String value) {
    set(timeCol(), value);
    return this;
  }

  public ForegroundSeparator setTracksCol(String value) {
    set(tracksCol(), value);
    return this;
  }

  public ForegroundSeparator setEventsCol(String value) {
    set(eventsCol(), value);
    return this;
  }

  @Override
  List<Param<String>> lastOutputs() {
    return List.of(tracksCol(), eventsCol());
  }

  @Override
  ForegroundSeparator self() {
    return this;
  }

  @Override
  void checkInput(StructType schema) {
    Columns.require(
        schema,
        getInputCol(),
        "an image struct or the bytes of an image file",
        type -> ImageStruct.TYPE.sameType(type) || type.equals(DataTypes.BinaryType));
    if (hasOwnTimeCol()) {
      EventColumns.requireTimes(schema, getTimeCol());
    }
  }

  private boolean hasOwnTimeCol() {
    return isSet(timeCol()) && !getTimeCol().isEmpty();
  }

  @Override
  Processor tracking(int input, @Nullable BroadcastValue<RowModel> start) {
    SeparatorSettings settings =
        new SeparatorSettings(
            tracker(),
            getSensitivity(),
            getHoldFrames(),
            getMinObjectSize(),
            getWorkingSize(),
            FrameProcessor.region(getRegion()),
            getDetectChanges());
    Outputs<FrameProcessor.Answer> outputs =
        new Outputs<FrameProcessor.Answer>()
            .add(getMaskCol(), ImageStruct.TYPE, frame -> FrameProcessor.mask(frame.found()))
            .add(
                getBackgroundCol(),
                ImageStruct.TYPE,
                frame -> FrameProcessor.background(frame.found()))
            .add(getBlobsCol(), CameraModel.BLOBS, frame -> CameraModel.toCell(frame.blobs()))
            .add(
                getForegroundShareCol(),
                DataTypes.DoubleType,
                frame -> frame.found().foregroundShare())
            .add(getRankCol(), DataTypes.IntegerType, frame -> frame.found().rank())
            .add(getWarmCol(), DataTypes.BooleanType, frame -> frame.found().warm())
            .add(getSceneChangeCol(), DataTypes.BooleanType, frame -> frame.found().sceneChange())
            .add(getChangeLagCol(), DataTypes.IntegerType, frame -> frame.found().changeLag())
            .add(
                lastColumn(tracksCol()),
                EventColumns.TRACKS,
                frame -> EventColumns.tracks(frame.tracker()))
            .add(
                getEventsCol(),
                EventColumns.EVENTS,
                frame -> EventColumns.events(frame.ended(), frame.tracker()));
    return new FrameProcessor(
        settings,
        input,
        start,
        new EventColumns(getSequenceCol(), getTimeCol(), hasOwnTimeCol()),
        outputs);
  }
}
