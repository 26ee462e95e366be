/**
 * The batch solvers: IRLS, RAIRLS and principal component pursuit. Read {@code IrlsSolver} first.
 */
package sparkrpca.batch.solvers;
