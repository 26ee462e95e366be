package sparkrpca.frames.watch;

import java.io.Serializable;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/** A part of a micro-batch. Its paths are relative to the watched folder. */
@Internal
public sealed interface ReadUnit extends Serializable {
  /** No name of a file holds this character. */
  String SEPARATOR = "\0";

  String stream();

  /** The rows that it gives. */
  long size();

  SavedState save();

  /** Consecutive images, with what their masks are called. */
  record Images(String stream, long first, List<String> files, List<String> names)
      implements ReadUnit {
    @Override
    public long size() {
      return files.size();
    }

    @Override
    public SavedState save() {
      return new SavedState("images")
          .put("stream", stream)
          .put("first", first)
          .put("files", String.join(SEPARATOR, files))
          .put("names", String.join(SEPARATOR, names));
    }
  }

  /**
   * Frames {@code from} to {@code to} of a video, the latter excluded.
   *
   * @param first the stream's number for the video's frame 0
   * @param start the stream's time at that frame
   */
  record Video(String stream, String file, long from, long to, long first, double start)
      implements ReadUnit {
    @Override
    public long size() {
      return to - from;
    }

    @Override
    public SavedState save() {
      return new SavedState("video")
          .put("stream", stream)
          .put("file", file)
          .put("from", from)
          .put("to", to)
          .put("first", first)
          .put("start", start);
    }
  }

  /**
   * A file, or its end, that gives no frames.
   *
   * @param fault {@code late}, {@code duplicate} or {@code invalid}
   */
  record Note(String stream, String file, String fault, String problem) implements ReadUnit {
    public static final String LATE = "late";
    public static final String DUPLICATE = "duplicate";
    public static final String INVALID = "invalid";

    @Override
    public long size() {
      return 1;
    }

    @Override
    public SavedState save() {
      return new SavedState("note")
          .put("stream", stream)
          .put("file", file)
          .put("fault", fault)
          .put("problem", problem);
    }
  }

  static ReadUnit restore(SavedState state) {
    String stream = state.getString("stream");
    if (state.kind().equals("images")) {
      List<String> files = List.of(state.getString("files").split(SEPARATOR, -1));
      List<String> names = List.of(state.getString("names").split(SEPARATOR, -1));
      if (files.size() != names.size()) {
        throw state.damaged("its files and names differ in number");
      }
      return new Images(stream, state.getLong("first"), files, names);
    }
    String file = state.getString("file");
    return state.kind().equals("note")
        ? new Note(stream, file, state.getString("fault"), state.getString("problem"))
        : new Video(
            stream,
            file,
            state.expect("video").getLong("from"),
            state.getLong("to"),
            state.getLong("first"),
            state.getDouble("start"));
  }
}
