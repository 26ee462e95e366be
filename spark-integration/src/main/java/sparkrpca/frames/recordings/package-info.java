/**
 * Joins a camera's files into one sequence of frames, and puts them on the wall clock. Start with
 * {@link sparkrpca.frames.recordings.Footage}, which does that, and {@link
 * sparkrpca.frames.recordings.Recording}, which is the result.
 */
package sparkrpca.frames.recordings;
