package sparkrpca.batch;

import java.io.Serializable;

/**
 * How a batch solver ended.
 *
 * @param iterations the passes that it made over the data
 * @param converged false if the iteration limit stopped it
 * @param objective its paper's objective at the result, under the weights below
 * @param lambda as set, or as chosen from the data
 * @param mu as set, or as chosen from the data
 */
public record Convergence(
    int iterations, boolean converged, double objective, double lambda, double mu)
    implements Serializable {}
