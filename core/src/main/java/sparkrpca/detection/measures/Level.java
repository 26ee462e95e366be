package sparkrpca.detection.measures;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;

/** The centre and spread of ordinary rows' log distances, and the rules that make them flags. */
@Internal
public record Level(double centre, double spread) implements Serializable {
  /** A score that opens an incident. Noise that is anywhere near Gaussian does not reach it. */
  public static final double OPENING = 4.5;

  /** A score that keeps an incident going. */
  public static final double HOLDING = 2.5;

  /**
   * A row takes part in an incident if its own values score this, or half of what the incident
   * does.
   */
  public static final double TAKING_PART = 3;

  /** Flagged rows this far apart or closer are one incident, if the rows are in order. */
  public static final int GAP_ROWS = 10;

  /** A cell whose score is this share of a spike's, or more, is a near miss. */
  public static final double NEAR = 0.75;

  /** Cells' scores are trusted with as many near misses as noise gives, and this many more. */
  public static final int CHANCE_MISSES = 3;

  /** Added to every spread: a distance that is a few hundredths longer means nothing. */
  public static final double LEAST_SPREAD = 0.02;

  /** A spread from n values is widened by this over n, as it may be too small by chance. */
  private static final double DOUBT = 10;

  public static Level of(double[] values) {
    double[] present = Robust.present(values);
    double centre = Robust.median(present);
    return of(centre, Robust.deviation(present, centre), present.length);
  }

  public static Level of(double centre, double deviation, double count) {
    return new Level(centre, deviation * (1 + DOUBT / (1 + count)) + LEAST_SPREAD);
  }

  /** In spreads above the centre. */
  public double excess(double value) {
    return (value - centre) / spread;
  }

  /** An excess as users see it: the same where it is large, in the same order, and above 0. */
  public static double score(double excess) {
    return Math.max(excess, 0) + Math.log1p(Math.exp(-Math.abs(excess)));
  }

  /** What a row's score gains from a cell that is this many times its limit, at least 1. */
  public static double ofSpike(double ratio) {
    return OPENING + Math.log(ratio);
  }
}
