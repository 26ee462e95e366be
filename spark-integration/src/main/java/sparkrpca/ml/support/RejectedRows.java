package sparkrpca.ml.support;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.streaming.Outcomes;
import sparkrpca.streaming.order.Verdict;

/** What a {@link sparkrpca.ml.KeyedStage} does with the rows that its models did not answer. */
@Internal
public final class RejectedRows {
  /** A batch can be mended and run again, so it fails. A stream must go on, so it skips. */
  public static final String AUTO = "auto";

  private static final String ERROR = "error";
  private static final String SKIP = "skip";
  private static final String KEEP = "keep";

  public static final List<String> CHOICES = List.of(AUTO, ERROR, SKIP, KEEP);

  private static final Logger LOG = LoggerFactory.getLogger(RejectedRows.class);

  private RejectedRows() {}

  public static Dataset<Row> handle(Dataset<Row> outcomes, String choice) {
    if (choice.equals(KEEP)) {
      return outcomes;
    }
    boolean fail = choice.equals(ERROR) || (choice.equals(AUTO) && !outcomes.isStreaming());
    // As nondeterministic, no later filter is moved ahead of it to hide a row that should fail.
    return outcomes.where(
        functions
            .udf(new Passes(fail), DataTypes.BooleanType)
            .asNondeterministic()
            .apply(functions.col(Outcomes.VERDICT), functions.col(Outcomes.PROBLEM)));
  }

  /** A task's copy logs each unusable row, but only its first late or repeated one. */
  private static final class Passes implements UDF2<String, @Nullable String, Boolean> {
    private static final long serialVersionUID = 1;

    private final boolean fail;
    private boolean warned;

    Passes(boolean fail) {
      this.fail = fail;
    }

    @Override
    public Boolean call(String verdict, @Nullable String problem) {
      if (problem == null) {
        return true;
      } else if (fail) {
        throw new InputException(
            problem + "; mend the input, or set handleInvalid to skip or keep");
      } else if (verdict.equals(Verdict.INVALID.label())) {
        LOG.warn("Skipped: {}", problem);
      } else if (!warned) {
        warned = true;
        LOG.warn("Skipped, perhaps with other late or repeated rows: {}", problem);
      }
      return false;
    }
  }
}
