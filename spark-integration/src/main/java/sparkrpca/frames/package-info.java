/**
 * The Spark data source {@code format("frames")}, for batch and streaming reads. Read {@code
 * FramesSource} first.
 */
package sparkrpca.frames;
