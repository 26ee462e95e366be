package sparkrpca.ml.support;

import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.frames.ImageStruct;

/** The stages' checks of a schema, and their reading of samples from its cells. */
@Internal
public final class Columns {
  private Columns() {}

  /** A column by its exact name, which may hold dots. */
  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Refuses a schema without this column, or with one that the test fails. */
  public static StructField require(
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
  public static void requireSamples(StructType schema, String name) {
    require(
        schema,
        name,
        "a Vector of spark.ml or an array of numbers (VectorAssembler and FrameVectorizer make one)",
        type ->
            type.equals(SQLDataTypes.VectorType())
                || (type instanceof ArrayType array && array.elementType() instanceof NumericType));
  }

  public static void requireImages(StructType schema, String name) {
    require(schema, name, "an image struct", ImageStruct.TYPE::sameType);
  }

  /** Whether a name is in use, in either case. */
  public static boolean has(StructType schema, String name) {
    return List.of(schema.fieldNames()).stream().anyMatch(name::equalsIgnoreCase);
  }

  /** The schema with one more column, or as it is if the name is empty. Refuses a name in use. */
  public static StructType append(StructType schema, String name, DataType type) {
    if (has(schema, name) && !name.isEmpty()) {
      throw new IllegalArgumentException(
          "there is already a column '" + name + "'; give the output column another name");
    }
    return name.isEmpty() ? schema : schema.add(name, type);
  }

  /** The schema with more columns. Refuses a name in use. */
  public static StructType append(StructType schema, StructType added) {
    StructType longer = schema;
    for (StructField field : added.fields()) {
      longer = append(longer, field.name(), field.dataType());
    }
    return longer;
  }

  /** The values in a cell that passed {@link #requireSamples}, not to be changed. Null is NaN. */
  public static double[] values(Object cell) {
    if (cell instanceof Vector vector) {
      // A sparse Vector of a few bytes may claim any length.
      Limits.checkFeatures(vector.size());
      return vector.toArray();
    }
    scala.collection.Seq<?> numbers = (scala.collection.Seq<?>) cell;
    double[] values = new double[numbers.length()];
    scala.collection.Iterator<?> each = numbers.iterator();
    for (int j = 0; j < values.length; j++) {
      values[j] = each.next() instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    return values;
  }

  /** Values that are mostly zero, as a sparse Vector. */
  public static Vector sparseVector(double[] values) {
    return Vectors.dense(values).toSparse();
  }
}
