package sparkrpca.tables;

import java.io.Serializable;
import sparkrpca.Internal;

/** A row of a table. It is no record, since it travels in RDDs and Kryo cannot take those. */
@Internal
public final class TableRow implements Serializable {
  private static final long serialVersionUID = 1;

  private final long number;
  private final double[] values;
  private final String[] labels;

  public TableRow(long number, double[] values, String[] labels) {
    this.number = number;
    this.values = values;
    this.labels = labels;
  }

  /** Its place among the data rows, from 1. */
  public long number() {
    return number;
  }

  /** Those of the numeric columns, with NaN for an empty cell. */
  public double[] values() {
    return values;
  }

  /** The cells of the carried columns. */
  public String[] labels() {
    return labels;
  }
}
