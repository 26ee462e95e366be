/**
 * Separates recordings stretch by stretch and finds their events, for the commands and the
 * DataFrames alike. Read {@code StretchRun} first.
 */
package sparkrpca.archive;
