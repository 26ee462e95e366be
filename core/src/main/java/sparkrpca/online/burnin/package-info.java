/**
 * The online methods that take their first model from a batch fit. Read {@code BurnInTracker}
 * first; each method is an {@code UpdateRule}.
 */
package sparkrpca.online.burnin;
