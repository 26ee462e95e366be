package sparkrpca.ml;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Limits;
import sparkrpca.frames.ImageStruct;
import sparkrpca.ml.support.Columns;
import sparkrpca.ml.support.ParamFactory;
import sparkrpca.shim.Portable;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Resampler;

/**
 * Turns images into Vectors, row after row, with values from 0 to 255 at any bit depth.
 *
 * <p>Mode {@code grey} gives luma, and {@code colour} gives luma, Cb and Cr one after another. Mode
 * {@code separator} gives what a foreground separator's tracker sees, so that one can start from a
 * model fitted on these Vectors.
 */
public final class FrameVectorizer extends Transformer implements DefaultParamsWritable {
  private static final long serialVersionUID = 1;
  private static final String GREY = "grey";
  private static final String COLOUR = "colour";
  private static final String SEPARATOR = "separator";

  private final String uid;

  public FrameVectorizer() {
    this(ParamFactory.uid("frameVectorizer"));
  }

  public FrameVectorizer(String uid) {
    this.uid = uid;
    setDefault(inputCol(), "image");
    setDefault(outputCol(), "features");
    setDefault(mode(), GREY);
    setDefault(width(), 0);
    setDefault(height(), 0);
    setDefault(workingSize(), 0);
  }

  public static MLReader<FrameVectorizer> read() {
    return Portable.paramsReader();
  }

  public static FrameVectorizer load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid;
  }

  public Param<String> inputCol() {
    return ParamFactory.text(this, "inputCol", "the images");
  }

  public Param<String> outputCol() {
    return ParamFactory.outputCol(this, "the output of Vectors");
  }

  public Param<String> mode() {
    return ParamFactory.choice(
        this, "mode", "which values to give", List.of(GREY, COLOUR, SEPARATOR));
  }

  public IntParam width() {
    return side("width", "the width to resize to; 0 to follow the height or keep it");
  }

  public IntParam height() {
    return side("height", "the height to resize to; 0 to follow the width or keep it");
  }

  public IntParam workingSize() {
    return side("workingSize", "in separator mode, the separator's workingSize");
  }

  public String getInputCol() {
    return getOrDefault(inputCol());
  }

  public String getOutputCol() {
    return getOrDefault(outputCol());
  }

  public String getMode() {
    return getOrDefault(mode());
  }

  public int getWidth() {
    return (int) getOrDefault(width());
  }

  public int getHeight() {
    return (int) getOrDefault(height());
  }

  public int getWorkingSize() {
    return (int) getOrDefault(workingSize());
  }

  public FrameVectorizer setInputCol(String value) {
    set(inputCol(), value);
    return this;
  }

  public FrameVectorizer setOutputCol(String value) {
    set(outputCol(), value);
    return this;
  }

  public FrameVectorizer setMode(String value) {
    set(mode(), value);
    return this;
  }

  public FrameVectorizer setWidth(int value) {
    set(width(), value);
    return this;
  }

  public FrameVectorizer setHeight(int value) {
    set(height(), value);
    return this;
  }

  public FrameVectorizer setWorkingSize(int value) {
    set(workingSize(), value);
    return this;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Vectorize vectorize =
        new Vectorize(
            getMode(),
            getWidth(),
            getHeight(),
            SeparatorSettings.DEFAULTS.withWorkingSize(getWorkingSize()));
    return dataset.withColumn(
        getOutputCol(),
        functions.udf(vectorize, SQLDataTypes.VectorType()).apply(Columns.named(getInputCol())));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    if (getMode().equals(SEPARATOR) ? getWidth() > 0 || getHeight() > 0 : getWorkingSize() > 0) {
      throw new IllegalArgumentException(
          "mode separator is sized by workingSize, and the other modes by width and height");
    }
    Columns.requireImages(schema, getInputCol());
    return Columns.append(schema, getOutputCol(), SQLDataTypes.VectorType());
  }

  @Override
  public FrameVectorizer copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  private IntParam side(String name, String doc) {
    return ParamFactory.count(this, name, doc, 0, Limits.FEATURES);
  }

  private record Vectorize(String mode, int width, int height, SeparatorSettings separator)
      implements UDF1<@Nullable Row, @Nullable Vector> {
    @Override
    public @Nullable Vector call(@Nullable Row image) {
      if (image == null) {
        return null;
      }
      Frame frame = ImageStruct.fromRow(image).toFrame();
      if (mode.equals(SEPARATOR)) {
        float[] sample = Separator.sample(frame, separator);
        double[] values = new double[sample.length];
        Arrays.setAll(values, i -> sample[i]);
        return Vectors.dense(values);
      }
      int across = side(width, frame.width(), height, frame.height());
      int down = side(height, frame.height(), width, frame.width());
      Limits.checkFeatures((long) across * down * (mode.equals(COLOUR) ? 3 : 1));
      return Vectors.dense(Resampler.planes(frame, across, down, mode.equals(COLOUR)));
    }

    private static int side(int asked, int own, int otherAsked, int other) {
      double factor = otherAsked > 0 ? (double) otherAsked / other : 1;
      return asked > 0 ? asked : (int) Math.max(1, Math.rint(own * factor));
    }
  }
}
