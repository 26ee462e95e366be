/** Reads delimited text as people and spreadsheets write it. Read {@code TextTable} first. */
package sparkrpca.tables.text;
