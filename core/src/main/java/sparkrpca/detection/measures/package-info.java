/**
 * How unusual a row is: the views of a column, a row's distance in each, and the level that makes
 * distances scores. Read {@link sparkrpca.detection.measures.Distance} first.
 */
package sparkrpca.detection.measures;
