/**
 * How the streaming job sets up its checkpoint, keeps it small and keeps other runs off it. Read
 * {@code StatePartitions} first.
 */
package sparkrpca.jobs.stream.checkpoint;
