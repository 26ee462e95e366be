/**
 * Reads tables whose cells are text: delimited files, workbooks and JSON lines. Start with {@link
 * sparkrpca.tables.text.TextTable}.
 */
package sparkrpca.tables.text;
