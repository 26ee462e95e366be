/**
 * The job that splits a table into expected values and anomalies. Read {@code DecomposeJob} first.
 */
package sparkrpca.jobs.decompose;
