/**
 * The versioned byte format in which models, trackers and streaming state are stored. Read {@code
 * SavedState} first; {@code StateFormat} draws the bytes.
 */
package sparkrpca.state;
