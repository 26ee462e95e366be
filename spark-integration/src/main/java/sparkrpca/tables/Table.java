package sparkrpca.tables;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import sparkrpca.Internal;

/**
 * A table with a row for each sample. Its numeric columns are decomposed, and the others are
 * carried through.
 */
@Internal
public interface Table {
  /** The columns of the scores that come before the carried ones. */
  List<String> SCORE_COLUMNS = List.of("row", "score", "flag", "incident");

  /** Where the outputs with a line for each row go. */
  record Outputs(String lowRank, String sparse, String scores) {}

  List<String> numericColumns();

  /**
   * For each numeric column, the unit that its values are in; empty if its cells name none. Where
   * each metric of long form has its own, it names them all.
   */
  List<String> units();

  List<String> carriedColumns();

  /** The carried columns, then the numeric ones. */
  default List<String> columns() {
    return Stream.concat(carriedColumns().stream(), numericColumns().stream()).toList();
  }

  long rows();

  /** How the file was read, for the summary. */
  Map<String, Object> format();

  /** What was assumed or left out in reading it, in words. */
  List<String> notes();

  /** Whether it is best held and judged on the driver. */
  boolean local();

  /** The first rows. */
  List<TableRow> head(int count);

  /** All rows, in any order. */
  JavaRDD<TableRow> distributed();

  /** The ending of an output's name. */
  String extension();

  /** Writes the two parts with this table's columns, and the scores, all in its order of rows. */
  void write(Verdicts verdicts, Outputs outputs);
}
