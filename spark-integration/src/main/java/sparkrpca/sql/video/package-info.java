/**
 * The Spark data source {@code format("separated")}: an archive's masks, tracks and events. Read
 * {@code SeparatedSource} first.
 */
package sparkrpca.sql.video;
