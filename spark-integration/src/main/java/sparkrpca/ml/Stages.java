package sparkrpca.ml;

import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.jdk.javaapi.CollectionConverters;
import sparkrpca.frames.ImageStruct;

/**
 * What the stages share: Params, schema checks and the reading of samples.
 *
 * <p>Spark compares Params by their stage's uid and their name, so a stage needs no field for one:
 * its public method makes the Param anew on each call.
 */
final class Stages {
  private Stages() {}

  static String uid(String prefix) {
    return Identifiable$.MODULE$.randomUID(prefix);
  }

  static Param<String> text(Params stage, String name, String doc) {
    return new Param<>(stage.uid(), name, doc, String.class);
  }

  static Param<String> choice(Params stage, String name, String doc, List<String> words) {
    String listed = doc + "; one of " + String.join(", ", words);
    return new Param<>(stage.uid(), name, listed, ParamValidators.inArray(words), String.class);
  }

  /** Both bounds are included. */
  static IntParam count(Params stage, String name, String doc, int least, int most) {
    return new IntParam(stage, name, doc, ParamValidators.inRange(least, most));
  }

  /** Both bounds are included. */
  static DoubleParam number(Params stage, String name, String doc, double least, double most) {
    return new DoubleParam(stage, name, doc, ParamValidators.inRange(least, most));
  }

  static BooleanParam flag(Params stage, String name, String doc) {
    return new BooleanParam(stage, name, doc);
  }

  static LongParam seed(Params stage) {
    return new LongParam(stage, "seed", "the seed of every random choice");
  }

  /** A column by its exact name, which may hold dots. */
  static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Refuses a schema without this column, or with one that the test fails. */
  static StructField require(
      StructType schema, String name, String wanted, Predicate<DataType> test) {
    if (schema.getFieldIndex(name).isEmpty()) {
      throw new IllegalArgumentException(
          "there is no column '%s'; the columns are %s"
              .formatted(name, String.join(", ", schema.fieldNames())));
    }
    StructField field = schema.apply(name);
    if (!test.test(field.dataType())) {
      throw new IllegalArgumentException(
          "column '%s' is %s; it must be %s"
              .formatted(name, field.dataType().simpleString(), wanted));
    }
    return field;
  }

  /** Refuses a schema where this column is neither a Vector nor an array of numbers. */
  static void requireSamples(StructType schema, String name) {
    require(
        schema,
        name,
        "a Vector or an array of numbers (VectorAssembler and FrameVectorizer make one)",
        type ->
            type.equals(SQLDataTypes.VectorType())
                || (type instanceof ArrayType array && array.elementType() instanceof NumericType));
  }

  static void requireImages(StructType schema, String name) {
    require(schema, name, "an image struct", ImageStruct.TYPE::sameType);
  }

  /** The schema with one more column, or as it is if the name is empty. Refuses a name in use. */
  static StructType append(StructType schema, String name, DataType type) {
    if (List.of(schema.fieldNames()).stream().anyMatch(name::equalsIgnoreCase) && !name.isEmpty()) {
      throw new IllegalArgumentException(
          "there is already a column '" + name + "'; give the output column another name");
    }
    return name.isEmpty() ? schema : schema.add(name, type);
  }

  /** The values in a cell that passed {@link #requireSamples}, not to be changed. Null is NaN. */
  static double[] values(Object cell) {
    if (cell instanceof Vector vector) {
      return vector.toArray();
    }
    return CollectionConverters.asJava((scala.collection.Seq<?>) cell).stream()
        .mapToDouble(value -> value == null ? Double.NaN : ((Number) value).doubleValue())
        .toArray();
  }

  /** Values that are mostly zero, as a sparse Vector. */
  static Vector sparseVector(double[] values) {
    return Vectors.dense(values).toSparse();
  }
}
