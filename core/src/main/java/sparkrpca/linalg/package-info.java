/**
 * Small dense matrices, loops over long vectors, and robust statistics. Read {@code Subspace}
 * first: it is the model that every method produces.
 */
package sparkrpca.linalg;
