/**
 * The incidents and anomalies of a DataFrame, by the job for tables. Read {@code TableQuery} first.
 */
package sparkrpca.sql.tables;
