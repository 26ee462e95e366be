/**
 * From blobs to tracks: which blob continues which, and whether a track is a thing that moves or
 * only a clock, weather or noise. Read {@link sparkrpca.events.tracks.Track} first.
 */
package sparkrpca.events.tracks;
