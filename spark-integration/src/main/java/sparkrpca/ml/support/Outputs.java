package sparkrpca.ml.support;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import sparkrpca.Internal;

/** The output columns that a stage was asked for, and how each is read off a result. */
@Internal
public final class Outputs<R> implements Serializable {
  private static final long serialVersionUID = 1;

  /** Gives one column's value. */
  public interface Reading<R> extends Serializable {
    Object of(R result);
  }

  private final List<Reading<R>> readings = new ArrayList<>();
  private StructType schema = new StructType();

  /** Adds a column, unless its name is empty. */
  public Outputs<R> add(String name, DataType type, Reading<R> reading) {
    if (!name.isEmpty()) {
      schema = schema.add(name, type);
      readings.add(reading);
    }
    return this;
  }

  /** Ends with a column that is null for a result, unless its name is empty. */
  public Outputs<R> withProblem(String name) {
    schema = name.isEmpty() ? schema : schema.add(name, DataTypes.StringType);
    return this;
  }

  public StructType schema() {
    return schema;
  }

  public Row read(R result) {
    Object[] cells = new Object[schema.size()];
    for (int c = 0; c < readings.size(); c++) {
      cells[c] = readings.get(c).of(result);
    }
    return RowFactory.create(cells);
  }

  /** Nulls in the place of a result, and the reason if there is a column for it. */
  public Row failed(String problem) {
    Object[] cells = new Object[schema.size()];
    Arrays.fill(cells, readings.size(), cells.length, problem);
    return RowFactory.create(cells);
  }
}
