package sparkrpca.detection;

import java.io.Serializable;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.detection.measures.Autocorrelation;
import sparkrpca.detection.measures.View;

/**
 * How a table's rows lie in time.
 *
 * @param period the rows in a season, or 0 if there is none
 */
@Internal
public record Timing(boolean ordered, int period) implements Serializable {
  static final Timing UNORDERED = new Timing(false, 0);

  List<View> views() {
    return View.of(ordered, period);
  }

  /** Finds from the rows whatever the detector leaves open. */
  static Timing of(double[][] rows, Detector detector) {
    if (detector.period() > 0) {
      return new Timing(true, detector.period());
    }
    if (detector.order() == Detector.Order.UNORDERED) {
      return UNORDERED;
    }
    Autocorrelation correlation = new Autocorrelation(rows);
    int period = detector.period() == Detector.FIND_PERIOD ? correlation.period() : 0;
    boolean ordered = detector.order() == Detector.Order.ORDERED || period > 0;
    return new Timing(ordered || correlation.neighboursResemble(), period);
  }
}
