package sparkrpca.ml.support;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.shim.Sparks;

/**
 * Makes the stages' uids and Params.
 *
 * <p>Spark compares Params by their stage's uid and their name, so a stage needs no field for one:
 * its public method makes the Param anew on each call.
 */
@Internal
public final class ParamFactory {
  private ParamFactory() {}

  public static String uid(String prefix) {
    Sparks.requireSupported();
    return Identifiable.randomUID(prefix);
  }

  public static Param<String> text(Params stage, String name, String doc) {
    return Sparks.textParam(stage.uid(), name, doc, value -> isGiven(name, value));
  }

  /** The name of a stage's only output, which cannot be left out. */
  public static Param<String> outputCol(Params stage, String doc) {
    return Sparks.textParam(
        stage.uid(), "outputCol", doc, name -> isGiven("outputCol", name) && !name.isEmpty());
  }

  public static Param<String> choice(Params stage, String name, String doc, List<String> words) {
    String listed = doc + "; one of " + String.join(", ", words);
    return Sparks.textParam(stage.uid(), name, listed, value -> isAmong(name, value, words));
  }

  /** Both bounds are included. */
  public static IntParam count(Params stage, String name, String doc, int least, int most) {
    return new IntParam(stage, name, doc, ParamValidators.inRange(least, most));
  }

  /** Both bounds are included. */
  public static DoubleParam number(
      Params stage, String name, String doc, double least, double most) {
    return new DoubleParam(stage, name, doc, ParamValidators.inRange(least, most));
  }

  public static BooleanParam flag(Params stage, String name, String doc) {
    return new BooleanParam(stage, name, doc);
  }

  public static LongParam seed(Params stage) {
    return new LongParam(stage, "seed", "the seed of every random choice");
  }

  public static Param<String> keyCol(Params stage) {
    return text(
        stage,
        "keyCol",
        "the keys, each with a model of its own; \"\" for one model over all rows");
  }

  /** The bound on the rank, for a stage that has a choice of methods. */
  public static IntParam methodRank(Params stage) {
    return count(
        stage, "maxRank", "a bound on the rank; 0 leaves it to the method", 0, Limits.RANK);
  }

  public static StringArrayParam methodOptions(Params stage) {
    return new StringArrayParam(
        stage, "methodOptions", "the method's own parameters, each as name=value");
  }

  /** Spark's own refusal does not list the choices. */
  private static boolean isAmong(String name, @Nullable String value, List<String> words) {
    if (value == null || !words.contains(value)) {
      throw new IllegalArgumentException(
          "%s is '%s'; it must be one of %s".formatted(name, value, String.join(", ", words)));
    }
    return true;
  }

  /** Spark's own refusal of a null is a NullPointerException that names nothing. */
  private static boolean isGiven(String name, @Nullable String value) {
    if (value == null) {
      throw new IllegalArgumentException(name + " is null; give it text");
    }
    return true;
  }
}
