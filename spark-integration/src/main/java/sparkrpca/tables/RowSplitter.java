package sparkrpca.tables;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.batch.Split;

/** Splits a table's rows, on the driver or in tasks. */
@Internal
public interface RowSplitter extends Serializable {
  /** Splits a row, counted from 1. A low-rank value is NaN where nothing is known. */
  Split split(long row, double[] values);

  /** Whether one thread must give it all the rows in order. */
  boolean sequential();

  /** Of its model, after the rows so far. */
  double[] singularValues();
}
