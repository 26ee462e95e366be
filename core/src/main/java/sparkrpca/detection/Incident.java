package sparkrpca.detection;

import java.io.Serializable;
import java.util.List;
import sparkrpca.Internal;

/**
 * A run of flagged rows. Rows and columns count from 0.
 *
 * @param number from 1, in the order of the rows
 * @param lastRow the last flagged row, which is part of it
 * @param score the highest of its rows' scores
 * @param columns those to blame, the most first; at least one
 */
@Internal
public record Incident(int number, int firstRow, int lastRow, double score, List<Integer> columns)
    implements Serializable {}
