/**
 * What Spark jobs need around their tasks: sending values, scratch folders and a progress line.
 * Read {@code BroadcastValue} first.
 */
package sparkrpca.tasks;
