package sparkrpca.streaming.order;

import java.util.Locale;
import sparkrpca.Internal;

/** What became of a row. */
@Internal
public enum Verdict {
  /** Its key's model answered it. */
  ANSWERED,
  /** Another row had its key and number. */
  DUPLICATE,
  /** Rows after it had been answered. */
  LATE,
  /** It had no number, or the model could not use it. */
  INVALID;

  /** The name in columns and metrics. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
