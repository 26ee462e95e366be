package sparkrpca.linalg;

import java.io.Serializable;

/**
 * A low-rank model: what a batch solver finds, what a tracker holds, and what either starts from.
 *
 * @param features the length of a sample
 * @param basis orthonormal columns, one array each, strongest first
 * @param singularValues of the low-rank part of the samples seen, one for each column
 * @param samples how many samples the singular values sum over; a tracker's effective window
 * @param noise the standard deviation of the noise on one entry
 */
public record Subspace(
    int features, double[][] basis, double[] singularValues, double samples, double noise)
    implements Serializable {

  /** The number of columns. */
  public int rank() {
    return basis.length;
  }
}
