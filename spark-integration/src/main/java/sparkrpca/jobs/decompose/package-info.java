/**
 * {@code rpca decompose}: opens a table, judges each of its series on the driver or on the cluster,
 * and writes the results. Start with {@link sparkrpca.jobs.decompose.DecomposeJob}.
 */
package sparkrpca.jobs.decompose;
