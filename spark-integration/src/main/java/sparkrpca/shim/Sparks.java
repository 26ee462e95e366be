package sparkrpca.shim;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import sparkrpca.Internal;

/** The running Spark's version, and the public calls that Spark 3.5 and 4 declare differently. */
@Internal
public final class Sparks {
  private Sparks() {}

  /** Such as 4.0.1. */
  public static String version() {
    return org.apache.spark.package$.MODULE$.SPARK_VERSION();
  }

  public static boolean isAtLeast(int major, int minor) {
    String[] parts = version().split("\\D+", -1);
    int[] own = {Integer.parseInt(parts[0]), Integer.parseInt(parts[1])};
    return Arrays.compare(own, new int[] {major, minor}) >= 0;
  }

  /** Refuses an older Spark before it fails on a missing method. */
  public static void requireSupported() {
    if (!isAtLeast(3, 5)) {
      throw new UnsupportedOperationException(
          "spark-rpca needs Spark 3.5 or later, and this is Spark " + version());
    }
  }

  /** The Maven coordinates of one of Spark's own modules, to match the running Spark. */
  public static String coordinates(String module) {
    String scalaVersion = scala.util.Properties.versionNumberString().replaceFirst("\\.[^.]*$", "");
    return "org.apache.spark:%s_%s:%s".formatted(module, scalaVersion, version());
  }

  /** A Param of text. From Spark 4 on it carries its class, by which Spark Connect sets it. */
  @SuppressWarnings("unchecked") // Reflection knows no type arguments.
  public static Param<String> textParam(
      String stage, String name, String doc, Function1<String, Object> isValid) {
    Constructor<?> typed = TypedParam.CONSTRUCTOR;
    try {
      return typed == null
          ? new Param<>(stage, name, doc, isValid)
          : (Param<String>) typed.newInstance(stage, name, doc, isValid, String.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Spark " + version() + " cannot make a Param", e);
    }
  }

  /** Sets an option, by a method whose return type is erased differently in Spark 3.5 and 4. */
  public static <T> DataStreamWriter<T> option(
      DataStreamWriter<T> writer, String key, String value) {
    try {
      DataStreamWriter.class
          .getMethod("option", String.class, String.class)
          .invoke(writer, key, value);
      return writer;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Spark " + version() + " cannot set a stream's option", e);
    }
  }

  /** Looked up once, since the stages make a Param on each use. */
  private static final class TypedParam {
    static final @Nullable Constructor<?> CONSTRUCTOR = find();

    private static @Nullable Constructor<?> find() {
      try {
        return Param.class.getConstructor(
            String.class, String.class, String.class, Function1.class, Class.class);
      } catch (NoSuchMethodException spark3) {
        return null;
      }
    }
  }
}
