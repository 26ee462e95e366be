/**
 * The job that separates live cameras, exactly once through stops and crashes. Read {@code
 * StreamJob} first.
 */
package sparkrpca.jobs.stream;
