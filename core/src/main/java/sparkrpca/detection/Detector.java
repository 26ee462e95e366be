package sparkrpca.detection;

import java.io.Serializable;
import java.util.function.Function;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.blocks.Samples;

/**
 * Judges a table that fits in memory, cell by cell and row by row. NaN is a missing value, and a
 * row of nothing else holds the place of a gap in time.
 *
 * @param solver how the cells' model is fitted
 * @param period the rows in a season; or {@link #NO_PERIOD}, or {@link #FIND_PERIOD}
 */
@Internal
public record Detector(BatchSettings solver, Order order, int period) implements Serializable {
  public static final int NO_PERIOD = 0;
  public static final int FIND_PERIOD = -1;
  public static final Detector DEFAULTS =
      new Detector(BatchSettings.DEFAULTS, Order.UNKNOWN, FIND_PERIOD);

  /** Whether the rows follow each other in time. */
  public enum Order {
    ORDERED,
    UNORDERED,
    /** They count as ordered if neighbours resemble each other. */
    UNKNOWN
  }

  public Detector {
    if (period < FIND_PERIOD || period == 1) {
      throw new IllegalArgumentException("the period is " + period + "; it must be at least 2");
    }
  }

  /** Judges rows against themselves. */
  public Detection detect(double[][] rows) {
    return detect(rows, rows);
  }

  /** Judges rows against a reference with the same columns, such as rows known to be normal. */
  public Detection detect(double[][] reference, double[][] rows) {
    return judge(reference, rows, timing -> Cells.of(reference, rows, this, timing));
  }

  /** The same, with the rows' cells as another method has judged them. */
  public Detection detect(double[][] reference, double[][] rows, Cells cells) {
    return judge(reference, rows, timing -> cells);
  }

  private Detection judge(double[][] reference, double[][] rows, Function<Timing, Cells> cellsFor) {
    Timing timing = timing(reference);
    for (double[] row : rows) {
      Samples.check("a row", row, reference[0].length);
    }
    if (order == Order.UNKNOWN && !timing.ordered() && reference != rows && rows.length > 0) {
      // Plain noise shows no order, but a lasting fault in it does.
      timing = new Timing(Timing.of(rows, this).ordered(), 0);
    }
    Cells cells = cellsFor.apply(timing);
    Spikes spikes = Spikes.of(cells, rows.length, reference[0].length, timing.ordered());
    RowScorer scorer = RowScorer.fit(reference, timing, reference != rows);
    return new Detection(cells, scorer.score(rows, spikes), timing);
  }

  /** The row score alone, which is cheap, and can be applied to a table piece by piece. */
  public RowScorer scorer(double[][] reference) {
    return RowScorer.fit(reference, timing(reference), true);
  }

  private Timing timing(double[][] reference) {
    if (reference.length == 0) {
      throw new InputException("there are no rows to fit");
    }
    Limits.checkFeatures(reference[0].length);
    for (double[] row : reference) {
      Samples.check("a row", row, reference[0].length);
    }
    return Timing.of(reference, this);
  }
}
