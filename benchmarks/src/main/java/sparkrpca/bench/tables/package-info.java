/**
 * Real labelled tables, the figures that judge a detector on them, and the Java peer. Read {@link
 * sparkrpca.bench.tables.LabelledTable} first.
 */
package sparkrpca.bench.tables;
