/**
 * Turns a table's rows into series: finds the time, the keys and long form, puts each key's rows in
 * order on a grid of time, and takes the increments of running totals. Start with {@link
 * sparkrpca.tables.series.Arrangement}.
 */
package sparkrpca.tables.series;
