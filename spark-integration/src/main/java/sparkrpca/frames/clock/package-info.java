/**
 * Puts a camera's files on the wall clock, through time zones and changes of the clocks, and reads
 * the user's range of time. Start with {@link sparkrpca.frames.clock.Schedule}.
 */
package sparkrpca.frames.clock;
