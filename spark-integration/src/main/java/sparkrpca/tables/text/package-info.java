/**
 * Makes a table of lines of text cells: finds its rows and numbers, and writes its results. Start
 * with {@link sparkrpca.tables.text.TextTable}.
 */
package sparkrpca.tables.text;
