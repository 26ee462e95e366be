/**
 * What every kind of table has in common: rows of numbers and carried text, numbers and units as
 * people write them, and the verdicts that are written back. Start with {@link
 * sparkrpca.tables.Table}.
 */
package sparkrpca.tables;
