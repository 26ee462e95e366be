/**
 * Runs a model for each key over that key's rows in order, on batch and streaming DataFrames. Read
 * {@code KeyedOperator} first.
 */
package sparkrpca.streaming;
