package sparkrpca.frames.watch;

import sparkrpca.state.SavedState;

/**
 * How far a camera has been read. Its size does not depend on how many files that was.
 *
 * @param stream the camera's name in the rows
 * @param file the last file taken, whole or in part; empty before the first
 * @param length that file's length then, if it is a video and all its frames were taken; else -1
 * @param first the number of that file's first frame
 * @param next the number of the next frame
 * @param start the time of that file's first frame, in seconds
 * @param end the time at which that file ends
 * @param behind how many files came at or before it when last listed
 * @param newest the latest time at which one of those was modified, in milliseconds
 */
record Cursor(
    String stream,
    String file,
    long length,
    long first,
    long next,
    double start,
    double end,
    long behind,
    long newest) {

  static Cursor atStart(String stream) {
    return new Cursor(stream, "", -1, 0, 0, 0, 0, 0, 0);
  }

  Cursor withBehind(long count, long modified) {
    return new Cursor(stream, file, length, first, next, start, end, count, modified);
  }

  SavedState save() {
    return new SavedState("cursor")
        .put("stream", stream)
        .put("file", file)
        .put("length", length)
        .put("first", first)
        .put("next", next)
        .put("start", start)
        .put("end", end)
        .put("behind", behind)
        .put("newest", newest);
  }

  static Cursor restore(SavedState state) {
    return new Cursor(
        state.expect("cursor").getString("stream"),
        state.getString("file"),
        state.getLong("length"),
        state.getLong("first"),
        state.getLong("next"),
        state.getDouble("start"),
        state.getDouble("end"),
        state.getLong("behind"),
        state.getLong("newest"));
  }
}
