/**
 * A batch model for each key, fitted and kept on the executors. Read {@link
 * sparkrpca.ml.keyed.KeyedFit} first.
 */
package sparkrpca.ml.keyed;
