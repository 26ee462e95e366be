/**
 * The events file and the HTML reports, in bounded size. Read {@code VideoReport} first for video,
 * and {@code TableReport} for tables.
 */
package sparkrpca.report;
