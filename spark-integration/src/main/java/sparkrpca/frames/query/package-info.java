/**
 * What a query's filters leave to be read, and what need not be opened again. Read {@code
 * Selection} first.
 */
package sparkrpca.frames.query;
