/**
 * The job that separates archived video, a task for each stretch of frames. Read {@code
 * SeparateJob} first.
 */
package sparkrpca.jobs.separate;
