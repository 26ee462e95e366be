/**
 * The root of spark-rpca: the exception for unusable input, the size limits, and the mark on types
 * that are public only for the other packages. To use the library, start with {@code ml.RobustPCA}
 * on Spark or {@code batch.Decomposition} without it.
 */
package sparkrpca;
