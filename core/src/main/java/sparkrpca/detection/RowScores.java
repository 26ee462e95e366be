package sparkrpca.detection;

import java.io.Serializable;
import java.util.List;
import sparkrpca.Internal;

/**
 * How unusual each row is.
 *
 * @param scores for each row; 0 if it has no values
 * @param flags for each row, whether it is far out or has a spike
 * @param incidentOf for each row, the number of the incident that spans it, or 0
 * @param incidents in the order of the rows
 */
@Internal
public record RowScores(
    double[] scores, boolean[] flags, int[] incidentOf, List<Incident> incidents, double threshold)
    implements Serializable {}
