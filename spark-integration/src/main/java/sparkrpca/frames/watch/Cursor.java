package sparkrpca.frames.watch;

import sparkrpca.state.SavedState;
import sparkrpca.storage.Entry;

/**
 * How far a camera has been read. Its size does not depend on how many files that was.
 *
 * @param stream the camera's name in the rows
 * @param file the last file taken, whole or in part; empty before the first
 * @param length that file's length when the last of its frames was taken; else {@link #UNFINISHED}
 */
record Cursor(String stream, String file, long length, Frames frames, Behind behind) {

  static final long UNFINISHED = -1;

  /**
   * Where the last file lies in the stream.
   *
   * @param first the number of its first frame
   * @param next the number of the next frame to take
   * @param start the time of its first frame, in seconds
   * @param end the time at which it ends
   */
  record Frames(long first, long next, double start, double end) {
    static final Frames NONE = new Frames(0, 0, 0, 0);

    /** Those of an image that follows, which is one frame and takes no time. */
    Frames nextImage() {
      return new Frames(next, next + 1, end, end);
    }
  }

  /**
   * The files at or before the cursor when they were last listed.
   *
   * @param files how many
   * @param newest the latest time at which one was modified, in milliseconds
   */
  record Behind(long files, long newest) {
    static final Behind NONE = new Behind(0, 0);

    Behind and(Entry file) {
      return new Behind(files + 1, Math.max(newest, file.modified()));
    }
  }

  static Cursor atStart(String stream) {
    return new Cursor(stream, "", UNFINISHED, Frames.NONE, Behind.NONE);
  }

  Cursor with(Behind listed) {
    return new Cursor(stream, file, length, frames, listed);
  }

  SavedState save() {
    return new SavedState("cursor")
        .put("stream", stream)
        .put("file", file)
        .put("length", length)
        .put("first", frames.first)
        .put("next", frames.next)
        .put("start", frames.start)
        .put("end", frames.end)
        .put("behind", behind.files)
        .put("newest", behind.newest);
  }

  static Cursor restore(SavedState state) {
    return new Cursor(
        state.expect("cursor").getString("stream"),
        state.getString("file"),
        state.getLong("length"),
        new Frames(
            state.getLong("first"),
            state.getLong("next"),
            state.getDouble("start"),
            state.getDouble("end")),
        new Behind(state.getLong("behind"), state.getLong("newest")));
  }
}
