/**
 * Puts one key's rows in order across micro-batches, and tells late rows from repeated ones. Read
 * {@code ReorderBuffer} first.
 */
package sparkrpca.streaming.order;
