package sparkrpca.streaming;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The names of the input's columns, and of the fields within them. Held rows are stored by position
 * and Spark compares only their types, so a restart with two columns swapped would swap their
 * cells.
 */
record ColumnOrder(List<String> names) implements Serializable {
  private static final String BETWEEN = "\0";

  static ColumnOrder of(StructType row) {
    List<String> names = new ArrayList<>();
    collect("", row, names);
    return new ColumnOrder(names);
  }

  String save() {
    return String.join(BETWEEN, names);
  }

  /** Refuses more or fewer columns than were saved, and any that moved. A new name is harmless. */
  void requireAs(String saved) {
    List<String> before = List.of(saved.split(BETWEEN, -1));
    boolean fits = before.size() == names.size();
    for (int i = 0; fits && i < names.size(); i++) {
      fits = names.get(i).equals(before.get(i)) || !before.contains(names.get(i));
    }
    if (!fits) {
      throw new IllegalArgumentException(
          "the checkpoint was made when the stage's input had the columns "
              + String.join(", ", before)
              + "; select those in that order before the stage, or start a new checkpoint");
    }
  }

  private static void collect(String path, StructType struct, List<String> names) {
    for (StructField field : struct.fields()) {
      if (field.dataType() instanceof StructType inner) {
        collect(path + field.name() + ".", inner, names);
      } else {
        names.add(path + field.name());
      }
    }
  }
}
