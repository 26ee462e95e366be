/**
 * What people read: the events file and the HTML pages. Read {@link sparkrpca.report.VideoReport}
 * first.
 */
package sparkrpca.report;
