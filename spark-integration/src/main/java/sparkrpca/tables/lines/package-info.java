/**
 * Delimited text, workbooks and JSON lines as lines of cells, and where the table is among those.
 * Start with {@link sparkrpca.tables.lines.LineSource}.
 */
package sparkrpca.tables.lines;
