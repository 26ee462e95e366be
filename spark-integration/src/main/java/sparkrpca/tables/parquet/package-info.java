/** Tables on Spark: Parquet files, and any DataFrame. Read {@code DataFrameTable} first. */
package sparkrpca.tables.parquet;
