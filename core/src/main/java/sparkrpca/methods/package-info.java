/**
 * The list of online methods by name, and the tracking of rows whose features have their own units.
 * Read {@code Trackers} first, then {@code RowTracker}.
 */
package sparkrpca.methods;
