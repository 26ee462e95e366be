package sparkrpca.tables;

import java.io.Serializable;
import sparkrpca.Internal;

/** What was found for one row of a table. Like {@link TableRow}, it travels in RDDs. */
@Internal
public final class Verdict implements Serializable {
  private static final long serialVersionUID = 1;

  private final long row;
  private final double[] lowRank;
  private final double[] sparse;
  private final double score;
  private final boolean flagged;
  private final int incident;

  public Verdict(
      long row, double[] lowRank, double[] sparse, double score, boolean flagged, int incident) {
    this.row = row;
    this.lowRank = lowRank;
    this.sparse = sparse;
    this.score = score;
    this.flagged = flagged;
    this.incident = incident;
  }

  /** The same, as part of the incident of another number. */
  public Verdict inIncident(int number) {
    return new Verdict(row, lowRank, sparse, score, flagged, number);
  }

  /** The row's number, from 1. */
  public long row() {
    return row;
  }

  /** The expected values, with NaN where nothing is known. */
  public double[] lowRank() {
    return lowRank;
  }

  public double[] sparse() {
    return sparse;
  }

  /** NaN if the row could not be judged. */
  public double score() {
    return score;
  }

  public boolean flagged() {
    return flagged;
  }

  /** The number of its incident, or 0 if it is in none. */
  public int incident() {
    return incident;
  }
}
