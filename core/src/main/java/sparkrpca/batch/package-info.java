/**
 * Robust PCA of a whole matrix: its settings, its result and the fitted model. Read {@code
 * Decomposition} first.
 */
package sparkrpca.batch;
