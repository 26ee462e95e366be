package sparkrpca.batch;

import sparkrpca.Internal;

/** For each value of a row, the range in which it is no anomaly, given the others. */
@Internal
public record Band(double[] lower, double[] upper) {}
