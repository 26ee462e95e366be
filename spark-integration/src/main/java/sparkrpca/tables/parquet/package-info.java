/** Reads and writes Parquet tables on Spark. It is all in {@code ParquetTable}. */
package sparkrpca.tables.parquet;
