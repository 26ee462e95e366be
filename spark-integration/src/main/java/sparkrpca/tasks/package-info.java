/**
 * What Spark jobs need around their tasks: waves of work, values to send, scratch folders and a
 * progress line. Read {@code Waves} first.
 */
package sparkrpca.tasks;
