package sparkrpca.streaming;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.streaming.order.Verdict;

/** The rows that leave a {@link KeyedOperator}: one for each that entered, and any epilogues. */
@Internal
public final class Outcomes {
  /** The input row; null in an epilogue. */
  public static final String ROW = "row";

  /** What the model said; null unless it answered. */
  public static final String ANSWER = "answer";

  /** A {@link Verdict#label}; null in an epilogue. */
  public static final String VERDICT = "verdict";

  /** Why the row was not answered, else null. */
  public static final String PROBLEM = "problem";

  private Outcomes() {}

  static StructType schema(StructType row, StructType answer) {
    return new StructType()
        .add(ROW, row)
        .add(ANSWER, answer)
        .add(VERDICT, DataTypes.StringType)
        .add(PROBLEM, DataTypes.StringType);
  }

  static Row answer(
      Processor.Model model, RowNames names, @Nullable String key, long number, Row row) {
    try {
      return outcome(row, model.answer(row), Verdict.ANSWERED, null);
    } catch (InputException e) {
      String problem = names.of(key, number) + ": " + e.getMessage();
      return outcome(row, null, Verdict.INVALID, problem);
    }
  }

  /** For a duplicate or a late row. */
  static Row misplaced(
      Verdict verdict, RowNames names, @Nullable String key, long number, Row row) {
    String fault = verdict == Verdict.LATE ? " came after later rows" : " came more than once";
    String advice =
        names.keyed() ? "" : "; if the rows are of several series, such as hosts, set keyCol";
    return outcome(row, null, verdict, names.of(key, number) + fault + advice);
  }

  static Row unnumbered(@Nullable String key, Row row) {
    return outcome(
        row,
        null,
        Verdict.INVALID,
        name(key, "a row") + " has a null or out-of-range sequence number");
  }

  static Row epilogue(Row answer) {
    return outcome(/* row= */ null, answer, /* verdict= */ null, /* problem= */ null);
  }

  private static Row outcome(
      @Nullable Row row,
      @Nullable Row answer,
      @Nullable Verdict verdict,
      @Nullable String problem) {
    return RowFactory.create(row, answer, verdict == null ? null : verdict.label(), problem);
  }

  private static String name(@Nullable String key, String row) {
    return key == null ? row : row + " of " + key;
  }
}
