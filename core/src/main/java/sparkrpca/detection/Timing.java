package sparkrpca.detection;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * How a table's rows lie in time.
 *
 * @param period the rows in a season, or 0 if there is none
 */
@Internal
public record Timing(boolean ordered, int period) implements Serializable {
  static Timing of(double[][] rows, Detector.Order order, int period) {
    return new Timing(order != Detector.Order.UNORDERED, Math.max(0, period));
  }
}
