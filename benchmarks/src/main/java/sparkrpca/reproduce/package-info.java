/**
 * The {@code reproduce} command, with a class for each of the papers' experiments. Read {@code
 * ReproduceMain} first.
 */
package sparkrpca.reproduce;
