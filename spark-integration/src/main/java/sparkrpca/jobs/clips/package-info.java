/**
 * Cuts each event out of its recording as an MP4 that a browser plays. Start with {@link
 * sparkrpca.jobs.clips.ClipJob}.
 */
package sparkrpca.jobs.clips;
