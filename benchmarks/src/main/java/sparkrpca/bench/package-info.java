/**
 * The {@code bench} command, and its measurements of accuracy and speed beside peers. Read {@code
 * BenchMain} first: it lists them all.
 */
package sparkrpca.bench;
