/** A user's table as rows of numbers, and what splitting them found. Read {@code Table} first. */
package sparkrpca.tables;
